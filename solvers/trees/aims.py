"""Two ways to do less than fill a whole table: aim high first, and count weights coarsely."""

import math
from collections.abc import Callable

from solvers.common.clock import Stopped
from solvers.common.search import Search
from solvers.trees.tables import Tables

_FIRST_WIDTH, _WIDEST_AT_A_LIMIT = 2**9, 2**17
"""How many different weights the coarse tables tell apart."""
_FINEST_AIM = 2**40
"""The ceiling comes from floats, so the first aim need be no nearer than this part of it."""


def lower_the_aim(
    best_reaching: Callable[[int], int],
    ceiling: int,
    tables: Tables,
    limit: Callable[[int], object],
) -> None:
    """Ask for nearly the ceiling, and then for less and less, until the aim is met.

    `best_reaching(aim)` offers the best plan and gives its weight, if that is at least the aim;
    otherwise a lower weight. A high aim lets it prune nearly everything. `limit` gets each bound.
    """
    search, stored, lost = tables.search, tables.stored, tables.lost
    unseen, step = ceiling, 1 + max(ceiling // _FINEST_AIM, int(search.gap * ceiling))
    limit(ceiling + lost)
    while unseen > search.weight and unseen + lost > search.enough():
        aim = max(search.weight + 1, unseen - step + 1, search.target or 0)
        aim = min(aim, unseen)
        unseen, step = max(best_reaching(aim), aim - 1), 3 * step
        limit(unseen + tables.lost)
        tables.stored, tables.lost = stored, lost


def coarse_to_fine(search: Search, solve: Callable[[Tables], None]) -> None:
    """The approximation scheme of docs/approximation.md: refine the grain until the gap is met.

    With no gap the exact tables come first, and coarse ones only rescue a run that meets a limit.
    They are worth making meanwhile once the exact ones have grown wider than they would be.
    """
    network, width = search.network, _FIRST_WIDTH

    def refine(widest: float) -> None:
        nonlocal width
        while width < min(network.total, widest):
            solve(Tables(network, search, network.total // width + 1))
            width *= 4

    if search.gap:
        refine(math.inf)
    exact = Tables(network, search)
    try:
        with search.meanwhile(lambda: refine(exact.widest * search.may_end_early)):
            solve(exact)
    except Stopped:
        search.check(0)  # Only the memory limit leaves anything to do.
        with search.stage():
            refine(_WIDEST_AT_A_LIMIT + 1)
        raise
