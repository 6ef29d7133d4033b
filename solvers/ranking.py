"""Which solvers suit an instance, and in what order. No optimum depends on it."""

from contextlib import suppress
from dataclasses import replace

from problems.clock import Stopped
from problems.network import Edge, Instance
from problems.numbers import ratio
from problems.shape import Shape, closing_edges
from solvers.catalogue import SOLVERS
from solvers.common.indexed import Indexed, ends
from solvers.common.search import Search
from solvers.components.split import easy_part
from solvers.cycles.layout import components_of
from solvers.paths.estimates import estimated_seconds, is_made_of_paths
from solvers.solver import Solver

_FEW_CHOICES = 2**14
"""Among so few sets of nodes and of edges, the oracle is quicker than loading HiGHS."""
_LONGEST_LOOK = 3e6
"""If it takes more work to list the ways to open the cycles, it would take too long to try them."""
_MOST_NODES_FOR_TURNS = 2_000
"""On a larger network, the distances of `milp` would take too much memory beside the tables."""
_SIZES_FOR_THE_SHORT_CUT = range(30, 2_001)
"""In nodes. A smaller network is quick anyway, and on a larger one plain covering is not."""
_PARTS_OF_THE_UPGRADES = 4
"""Of the full upgrades on a forest of routes, its nodes seldom need more than one such part."""
_SMALL_MEAN_WEIGHT = 3
"""Up to this mean weight, a table has hardly more outcomes than nodes for each level."""


def without_useless_cycles(instance: Instance) -> Instance:
    """A forest with the same solutions, if every cycle has an edge that can never be crossed.

    Such an edge stays if it closes no cycle, so that a star or a path keeps its shape.
    """
    useful: list[Edge] = []
    useless: list[Edge] = []
    for edge in instance.edges:
        (useful if _can_be_crossed(edge, instance) else useless).append(edge)
        if len(useful) == len(instance.weights):
            return instance  # So many edges hold a cycle.
    dropped = set()
    for edge in closing_edges([*useful, *useless]):
        if _can_be_crossed(edge, instance):
            return instance
        dropped.add(edge)
    return replace(instance, edges=[edge for edge in instance.edges if edge not in dropped])


def _can_be_crossed(edge: Edge, instance: Instance) -> bool:
    """Whether its bound and the budget let it be shortened to R."""
    excess = edge.length - instance.radius
    return excess <= edge.max_upgrade and excess * edge.cost <= instance.budget


def has_an_ample_budget(search: Search, shape: Shape) -> bool:
    """Whether it is likely to pay for all that the best sites can use. A forest needs no help."""
    nodes = len(search.instance.weights)
    if shape.forest or not search.instance.budget or nodes not in _SIZES_FOR_THE_SHORT_CUT:
        return False
    edges = search.network.edges
    all_upgrades = sum(edge.cost * edge.max_upgrade for edge in edges)
    # The routes form a forest, which has fewer edges than there are nodes.
    on_a_forest = ratio(all_upgrades * nodes, max(nodes, len(edges)))
    return 0 < on_a_forest <= _PARTS_OF_THE_UPGRADES * search.network.budget


def ranked(search: Search, shape: Shape) -> list[Solver]:
    """The solvers to try, the likely quickest first."""
    return [SOLVERS[name] for name in _names(search, shape)]


def _names(search: Search, shape: Shape) -> list[str]:
    instance = search.instance
    if not SOLVERS["star-greedy"].unmet(instance, shape):
        return ["star-greedy"]
    if shape.forest and is_made_of_paths(instance):
        seconds = estimated_seconds(instance)
        return [*sorted(seconds, key=seconds.__getitem__), "milp"]
    if shape.tree:
        return ["tree", "milp"]
    if not shape.forest and 2 ** (len(instance.weights) + len(instance.edges)) <= _FEW_CHOICES:
        return ["brute-force"]
    if not shape.forest and not instance.budget:
        return ["milp"]  # Plain covering is what it does best.
    return _by_components(search, shape)


def _by_components(search: Search, shape: Shape) -> list[str]:
    for_the_whole = ["tree", "milp"] if shape.forest else ["milp"]
    found = None
    with suppress(Stopped), search.stage(_LONGEST_LOOK):
        found = components_of(search.network, search, search.tuning.most_openings)
    if found is None:
        return for_the_whole
    if len(easy_part(search, found)) < len(search.instance.weights):
        return ["components", *for_the_whole]
    if not shape.forest and all(component.has_few_cycles for component in found):
        return ["cycles", *for_the_whole]
    return for_the_whole


def lead_before_milp(search: Search, first: Solver, shape: Shape) -> float | None:
    """The work after which `milp` should take turns with the first solver; or None for never.

    Neither the time of a table nor that of a MILP can be foreseen, and either may be far shorter.
    """
    nodes = len(search.instance.weights)
    if not first.makes_tables or nodes > _MOST_NODES_FOR_TURNS:
        return None
    if shape.forest and _tables_stay_ahead(search.network):
        return None
    return max(search.tuning.lead, search.tuning.lead_for_a_node * nodes)


def _tables_stay_ahead(forest: Indexed) -> bool:
    """Small weights keep the tables narrow. And stars are combined under bounds of their own."""
    is_light = forest.total <= _SMALL_MEAN_WEIGHT * len(forest.weights)
    only_stars = not any(all(map(forest.is_hub, ends(edge))) for edge in forest.edges)
    return is_light or only_stars
