"""The scheme of docs/paper/approximation.md: count weights coarsely, and then refine."""

import gc
import math
from collections.abc import Callable

from problems.clock import Stopped
from solvers.common.search import Search
from solvers.pareto.tables import Tables

_FIRST_WIDTH = 2**9
"""How many different weights the coarsest tables tell apart."""
_WIDEST_AT_A_LIMIT = 2**17
"""The same for the finest that are tried once the exact tables have run out of memory."""
_WIDTH_GROWTH = 4
"""From one grain to the next. All the coarser runs then cost less than the last one."""


def coarse_to_fine(search: Search, solve: Callable[[Tables], None]) -> None:
    """Call `solve` with ever finer tables, until the search is settled.

    With no gap the exact tables come first, and coarse ones only rescue a run that meets a limit.
    They are worth making meanwhile once the exact ones have grown wider than they would be.
    """
    network = search.network
    width = _FIRST_WIDTH

    def refine(widest: float, taken: int = 0) -> None:
        nonlocal width
        while width < min(network.total, widest):
            solve(Tables(network, search, grain=network.total // width + 1, taken=taken))
            width *= _WIDTH_GROWTH

    def keep_up_with_the_exact() -> None:
        if search.may_end_early:
            refine(exact.widest, exact.stored)

    if search.gap:
        refine(math.inf)
    exact = Tables(network, search)
    try:
        with search.meanwhile(keep_up_with_the_exact):
            solve(exact)
        return
    except Stopped as stop:
        limit = str(stop)  # The exception itself would keep the exact tables in memory.
    search.check(0)  # Only the memory limit leaves anything to do.
    gc.collect()
    with search.stage():
        refine(_WIDEST_AT_A_LIMIT + 1)
    raise Stopped(limit)
