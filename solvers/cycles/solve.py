"""Try the ways to open the cycles, and give each forest that could win to the path or tree solver.

docs/solving/algorithms.md has the argument.
"""

import math
from typing import NamedTuple

from problems.network import Instance
from solvers.common.search import Search
from solvers.common.subsearch import Branch
from solvers.cycles.bounds import OpeningBounds, bounds_for, forest_bound
from solvers.cycles.forests import forest_of, quickest_method
from solvers.cycles.layout import Choice, layout_of
from solvers.cycles.openings import Opening
from solvers.cycles.rings import bound_by_unrolling, has_only_rings_and_paths
from solvers.paths.estimates import estimated_seconds, is_made_of_paths

_SECONDS_TO_BOUND_AN_EDGE = 1.5e-4
"""On the scale of `estimated_seconds`."""


class _Partial(NamedTuple):
    """The solutions that fit the openings of the first few blocks that have a choice."""

    bound: int
    chosen: dict[int, Opening]
    """By the number of the block."""


def solve_few_cycles(search: Search) -> None:
    """Branch and bound, depth first. It is exact for any rational data.

    >>> from problems.network import Edge
    >>> ring = [Edge(v, (v + 1) % 9, 3, 1) for v in range(9)]
    >>> instance = Instance(dict.fromkeys(range(9), 1), ring, 2, budget=3, facilities=2)
    >>> Search(instance).run(solve_few_cycles).bound
    5
    """
    network = search.network
    roots, blocks = layout_of(search)
    with_a_choice = [number for number, (_, ways) in enumerate(blocks) if len(ways) > 1]
    first_bound = network.total
    if with_a_choice and search.tuning.unroll_rings and has_only_rings_and_paths(network):
        first_bound = bound_by_unrolling(search, blocks)
        search.check(0)  # That has usually settled it.

    bounds: OpeningBounds | None = None
    if with_a_choice and _bounds_pay(search, blocks):
        search.tell("bounding the ways to open the cycles")
        bounds = bounds_for(network, roots, blocks, search)
    elif search.weight and not with_a_choice and not is_made_of_paths(search.instance):
        # There is one forest, and a weight to beat. Its bound may save solving it.
        search.offer_bound(forest_bound(network, roots, blocks, search))

    # Invariant: a solution covers at most `behind`, or fits a pending choice and keeps its bound.
    behind = 0
    pending = [_Partial(first_bound, {})]
    while pending:
        bound, chosen = pending.pop()
        if bound <= search.cutoff():
            behind = max(behind, bound)
            continue
        search.offer_bound(max(behind, bound, *(other.bound for other in pending)))
        search.check(10 + len(pending) / 20)

        if len(chosen) == len(with_a_choice):
            every = (chosen.get(number, ways[0]) for number, (_, ways) in enumerate(blocks))
            behind = max(behind, _solve_forest(search, forest_of(network, every), bound))
            continue
        number = with_a_choice[len(chosen)]
        ways = blocks[number].openings
        limits = bounds.of_each_opening(number, chosen) if bounds else [bound] * len(ways)
        options = [
            _Partial(min(bound, limit), chosen | {number: opening})
            for limit, opening in zip(limits, ways, strict=True)
        ]
        pending += sorted(options, key=lambda option: option.bound)  # The best is taken first.
    search.offer_bound(behind)


def _bounds_pay(search: Search, blocks: list[Choice]) -> bool:
    """A ring opens into a few paths, and the path solver can be as quick as a bound."""
    forest = forest_of(search.network, (ways[0] for _, ways in blocks))
    if search.tuning.always_bound or not is_made_of_paths(forest):
        return True
    forests = math.prod(len(ways) for _, ways in blocks)
    edges_bounded = sum(len(block.edges) * (1 + len(ways)) for block, ways in blocks)
    seconds_for_a_forest = min(estimated_seconds(forest).values())
    # With the bounds, about two forests are still solved.
    return forests - 2 > edges_bounded * _SECONDS_TO_BOUND_AN_EDGE / seconds_for_a_forest


def _solve_forest(search: Search, forest: Instance, known_bound: int) -> int:
    """Offer the forest's best solution, if it is better. Gives the forest's bound."""
    branch = Branch(search, forest)
    branch.offer_bound(known_bound)
    branch.finish(quickest_method(forest))
    return branch.bound
