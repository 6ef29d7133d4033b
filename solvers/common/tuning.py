"""The tuning constants that a caller may set. None of them changes an optimum.

Most constants stand in the module that reads them. These are the ones that decide which method
runs, so the claims set them to send a small instance down the branches that large ones take.
"""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """Amounts of work are in the units that `Search` defines."""

    first_turn: float = 100_000
    """A method that ends within this much work is never interrupted by a background method."""
    last_resort: float = 2e6
    """The work that the heuristic gets if no solver finishes, or for its walks if it runs alone."""

    lead: float = 120_000
    """The first solver gets at least this much work before `milp` may take turns with it."""
    lead_for_a_node: float = 1_500
    """It also gets this much for each node. On an ordinary tree it needs about half of that."""

    most_openings: int = 20_000
    """A component with more ways to open its cycles is left to `milp`. To bound so many takes
    about a minute."""
    unroll_rings: bool = True
    """Whether a ring is first solved as one longer path, which holds all its openings."""
    always_bound: bool = False
    """Whether those ways get bounds even where it would be quicker to solve them all."""
    long_path: int = 100
    """A path or a ring of so many nodes is solved apart from components of other shapes."""
    share_of_paths: float = 0.8
    """But paths and rings must hold this share of the nodes, since each part is solved often."""
    wide_hub: int = 150
    """So many leaves on one node are combined apart, unless its tables would stay narrow."""

    list_levels: bool = True
    """Whether the tree solver tries a list of levels before it turns to a table of pieces."""
    worth_listing: float = 256
    """Levels at a node, as a root mean square. With unit weights, a table of pieces was quicker
    beyond about this many. It suffers more from large weights than a list does, so they raise
    the limit."""

    few_paths: float = 2_000
    """If the paths of a network can be listed with this much work, a second bound does not pay."""
    first_steps: int = 300
    """The first model of steps gets this many. It is quick, and often holds the optimum."""
    float_margin: float = 1 + 1e-9
    """The bound over sites is multiplied by this, to cover its rounding. Below 1, that bound is
    false, and a claim uses this to see that a false bound is never called exact."""


DEFAULT_TUNING = Tuning()
