"""Aspiration search: ask for nearly the upper bound first, since a high aim prunes the most."""

from collections.abc import Callable

from solvers.pareto.tables import Tables

_FINEST_AIM = 2**40
"""The upper bound comes from floats, so the first aim need be no nearer than this part of it."""
_STRIDE_GROWTH = 3
"""Each aim lies so many times further down than the last, so that few are tried."""


def lower_the_aim(
    best_reaching: Callable[[int], int],
    upper_bound: int,
    tables: Tables,
    offer_bound: Callable[[int], object],
) -> None:
    """Ask for nearly the upper bound, and then for less and less, until the aim is met.

    `best_reaching(aim)` offers the best solution and gives its weight, if that is at least the
    aim. Otherwise it gives a lower weight.
    """
    search = tables.search
    stored_before = tables.stored
    lost_before = tables.lost
    stride = 1 + max(upper_bound // _FINEST_AIM, int(search.gap * upper_bound))

    # Invariant: no outcome of the tables weighs more than `possible`.
    possible = upper_bound
    offer_bound(possible + lost_before)
    while possible > search.weight and possible + lost_before > search.cutoff():
        aim = max(search.weight + 1, possible - stride + 1, search.target or 0)
        aim = min(aim, possible)
        possible = max(best_reaching(aim), aim - 1)
        offer_bound(possible + tables.lost)
        stride *= _STRIDE_GROWTH
        # The tables of this attempt are dropped, and with them their memory and their loss.
        tables.stored = stored_before
        tables.lost = lost_before
