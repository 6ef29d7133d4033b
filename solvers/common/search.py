"""The best plan, the best bound and the rule for stopping, which all methods share."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial

from problems.network import Instance, Solution
from problems.numbers import Number, brief, common_unit
from solvers.common.answer import Answer, solution_of
from solvers.common.clock import UNLIMITED, Clock, Stopped
from solvers.common.indexed import Indexed, indexed

_FIRST_TURN = 100_000
"""A method that ends within this much work is left alone."""
_TURN_SHARE = 1 / 16
"""Each turn comes at twice the work of the last, so a sideline gets about twice this in all."""


class Search(Clock):
    """A method offers it plans and bounds, and calls `check`, which ends the method when the
    question is settled or the time is up. Weights are whole multiples of `unit`.

    A stage is measured in work, never in time, so without a deadline the machine's speed changes
    nothing. A unit of work is about one round of a plain Python loop, or fifty cells of an array.
    """

    def __init__(
        self, instance: Instance, clock: Clock = UNLIMITED, gap: Number = 0, decide: bool = False
    ) -> None:
        super().__init__(clock.deadline, clock.tell)
        self.instance, self.gap = instance, gap
        self.unit = common_unit(instance.weights.values())
        self.target = -(-(instance.threshold or 0) // self.unit) if decide else None
        """The threshold, if only YES or NO is asked."""
        self.weight, self.bound = 0, sum(instance.weights.values()) // self.unit
        self.floats = False
        """Whether the bound rests on floating point."""
        self.finder: str | None = None
        """The method that found the plan, if it was not the solver's own."""
        self.stopped: str | None = None
        """The limit that the last method met, if the question is still open."""
        self.work: float = 0
        self._solution: Callable[[], Solution] = partial(solution_of, instance, (), {})
        self._forgone, self._forgone_by_floats = 0, False
        self._allowed, self._next_turn = math.inf, float(_FIRST_TURN)
        self._sidelines: list[tuple[Callable[[], None], float]] = []
        self.settled = self.settles(self.weight, self.bound)

    @cached_property
    def network(self) -> Indexed:
        """The instance for the methods that use integer upgrades."""
        return indexed(self.instance, integer_upgrades=True)

    @property
    def may_end_early(self) -> bool:
        """Whether less than a proved optimum can end the search."""
        return bool(self.gap) or self.target is not None or self.deadline < math.inf

    def enough(self, weight: int = 0) -> int:
        """The highest bound that would settle the question, given a plan of that weight too."""
        return max(max(weight, self.weight) // (1 - self.gap), (self.target or 0) - 1)

    def settles(self, weight: int, bound: int) -> bool:
        """The rule for stopping: the gap is met, or the threshold is decided."""
        reached = self.target is not None and max(weight, self.weight) >= self.target
        return reached or bound <= self.enough(weight)

    def forgo(self, floats: bool = False) -> int:
        """A weight up to which plans may be overlooked. No later bound falls below it.

        With `floats`, what is overlooked is chosen in floating point, and so are later bounds.
        """
        self._forgone = self.enough()
        self._forgone_by_floats |= floats
        return self._forgone

    def offer(self, weight: int, solution: Callable[[], Solution], by: str | None = None) -> None:
        """A plan that surely covers that weight. It is written out only if it stays the best."""
        if weight > self.weight or (weight == self.weight and not by):
            self.weight, self._solution, self.finder = weight, solution, by
            self._review()

    def limit(self, bound: int, floats: bool = False) -> None:
        """No plan covers more than that, unless it was forgone."""
        offered = (max(bound, self._forgone), floats or self._forgone_by_floats)
        if offered < (self.bound, self.floats):
            self.bound, self.floats = offered
            self._review()

    def _review(self) -> None:
        self.settled = self.settles(self.weight, self.bound)
        self.tell(f"found {brief(self.weight * self.unit)}, bound {brief(self.bound * self.unit)}")

    def check(self, work: float = 1) -> None:
        self.work += work
        if self.settled:
            raise Stopped("the question is settled")
        if self.work > self._allowed:
            raise Stopped("its work was used up")
        if self.deadline < math.inf:
            super().check()
        if self.work > self._next_turn and self._sidelines:
            self._give_way()

    @contextmanager
    def stage(self, work: float = math.inf) -> Iterator[None]:
        """Do the block, until it has done that much work or would pass the memory limit."""
        outer, self._allowed = self._allowed, min(self._allowed, self.work + work)
        try:
            yield
        except Stopped:
            pass
        finally:
            self._allowed = outer
        self.check(0)

    @contextmanager
    def meanwhile(self, sideline: Callable[[], None], first: float = 0) -> Iterator[None]:
        """While the block runs, give a share of the work to a method that can be taken up again.

        An exact method has nothing to show until it ends. The sideline has, in case it never does.
        Its first turn is longer by the work `first`.
        """
        self._sidelines.append((sideline, first))
        try:
            yield
        finally:
            self._sidelines.pop()

    def _give_way(self) -> None:
        done, allowed = self.work, self._allowed
        self._next_turn = self._allowed = math.inf  # A turn takes nothing from the stage.
        try:
            for i, (sideline, first) in enumerate(self._sidelines):
                self._sidelines[i] = (sideline, 0)
                with self.stage(_TURN_SHARE * done + first):
                    sideline()
        finally:
            self.work, self._allowed, self._next_turn = done, allowed, 2 * done

    def answer(self) -> Answer:
        return Answer(self._solution(), self.bound * self.unit, self.stopped)

    def run(self, method: Callable[["Search"], None]) -> "Search":
        """Run a method until it ends, settles the question, or meets a limit."""
        try:
            self.stopped = None
            method(self)
        except Stopped as stop:
            self.stopped = None if self.settled else str(stop)
        return self
