"""Two ways to do less than fill a whole table: aim high first, and count weights coarsely."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from problems.checker import check
from problems.numbers import Number
from solvers.common.answer import Answer
from solvers.common.clock import Clock, Stopped
from solvers.common.indexed import Indexed
from solvers.trees.tables import Tables

T = TypeVar("T")
_FIRST_WIDTH, _WIDEST_AT_A_LIMIT = 2**9, 2**17


@dataclass(frozen=True)
class Choice(Generic[T]):
    picks: list[T]
    weight: int
    bound: int
    stopped: str | None = None


def lower_the_aim(
    best_reaching: Callable[[int], tuple[list[T], int] | None], ceiling: int, tables: Tables
) -> Choice[T]:
    """Ask for nearly the ceiling, and then for less and less, until the aim is met.

    `best_reaching(aim)` gives the best picks and their weight if that is at least the aim;
    otherwise lighter ones, or None. A high aim lets it prune nearly everything.
    """
    picks: list[T] = []
    stored, lost = tables.stored, tables.lost
    weight, unseen, bound = -1, ceiling, min(tables.total, ceiling + lost)
    step = 1 + max(ceiling >> 40, int(tables.clock.gap * ceiling))
    try:
        while weight < unseen and not tables.clock.settles(weight, bound):
            aim = max(weight + 1, unseen - step + 1)
            if (found := best_reaching(aim)) and found[1] > weight:
                picks, weight = found
            unseen, step = max(weight, aim - 1), 3 * step
            bound = min(bound, unseen + tables.lost)
            tables.stored, tables.lost = stored, lost
    except Stopped as stop:
        return Choice(picks, max(weight, 0), bound, str(stop))
    return Choice(picks, weight, bound)


def coarse_to_fine(network: Indexed, clock: Clock, solve: Callable[[Tables], Answer]) -> Answer:
    """The approximation scheme of docs/approximation.md: refine the grain until the gap is met.

    With no gap the exact tables come first, and coarse ones only rescue a run that meets a limit.
    """
    best: tuple[Number, Answer] | None = None
    bound, stopped = sum(network.weights) * network.weight_unit, None

    def attempt(grain: int, within: Clock) -> bool:
        """Whether the tables were finished."""
        nonlocal best, bound, stopped
        try:
            within.check()
            answer = solve(Tables(network, within, grain))
        except Stopped as stop:
            stopped = stopped or str(stop)
            return False
        exact = grain == 1 and not answer.stopped and not clock.gap
        weight = answer.bound if exact else check(network.instance, answer.solution).covered_weight
        if best is None or (weight or 0) > best[0]:
            best = (weight or 0, answer)
        bound, stopped = min(bound, answer.bound), stopped or answer.stopped
        return not answer.stopped

    total, width = sum(network.weights), _FIRST_WIDTH
    if clock.gap or not attempt(1, clock.share(0.85 if total > width else 1)):
        while clock.gap or width < min(total, _WIDEST_AT_A_LIMIT + 1):
            grain = total // width + 1
            if not attempt(grain, clock) or grain == 1 or (best and clock.settles(best[0], bound)):
                break
            width *= 4
    if best is None:
        raise Stopped(stopped)
    return Answer(best[1].solution, bound, None if clock.settles(best[0], bound) else stopped)
