"""Searches inside a search, by which one method hands a piece of its problem to another."""

from collections.abc import Callable

from problems.clock import Clock, Stopped
from problems.network import Instance, Solution
from solvers.common.search import Search

_COUNTED_AT_ONCE = 200
"""To tell the outer search of every unit of work would take a fifth of the time."""


class Subsearch(Search):
    """A search on an instance of its own. It keeps the outer search's deadline and gap, and its
    work counts there too."""

    def __init__(self, outer: Search, instance: Instance) -> None:
        clock = Clock(deadline=outer.deadline, now=outer.now)
        super().__init__(instance, clock, outer.gap, tuning=outer.tuning)
        self.outer = outer
        self.count_outside: Callable[[float], None] = outer.check
        """Takes each amount of work, and raises Stopped if the outer search should end."""
        self._uncounted: float = 0

    def check(self, work: float = 1) -> None:
        self._uncounted += work
        if self._uncounted >= _COUNTED_AT_ONCE or not work:
            uncounted = self._uncounted
            self._uncounted = 0
            self.count_outside(uncounted)
        super().check(work)

    def want_more_than(self, weight: int) -> None:
        """Go on as if a solution of that weight were known. Only a better one will be kept."""
        self.weight = max(self.weight, weight)
        self.settled = self.settles(self.weight, self.bound)

    def finish(self, method: Callable[[Search], object]) -> None:
        """Run the method. Raises Stopped if it meets a limit, or if the outer search should end."""
        if not self.settled:
            self.run(method)
        self.count_outside(self._uncounted)
        if not self.settled:
            raise Stopped(self.stopped or "a part of its search was left open")


class Branch(Subsearch):
    """A search among some of the outer search's solutions, such as those that leave an edge unused.

    The outer search gets each solution at once. But `bound` is true of this branch alone.
    """

    def __init__(self, outer: Search, instance: Instance | None = None) -> None:
        """An `instance` must have the same nodes and weights, and may lack some edges."""
        super().__init__(outer, instance or outer.instance)
        if instance is None:
            self.network = outer.network
        self.target = outer.target
        self.want_more_than(outer.weight)

    def offer(self, weight: int, solution: Callable[[], Solution], by: str | None = None) -> None:
        self.outer.offer(weight, solution, by)
        self.want_more_than(self.outer.weight)
