"""The best solution, the best bound and the rule for stopping, which all methods share."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial

from problems.clock import UNLIMITED, Clock, Stopped
from problems.network import Instance, Solution
from problems.numbers import Number, brief, common_unit, divide_up
from solvers.common.answer import Answer, solution_of
from solvers.common.indexed import Indexed, indexed
from solvers.common.tuning import DEFAULT_TUNING, Tuning

_TURN_SHARE = 1 / 16
"""Each turn comes at twice the work of the last, so a background method gets about twice this
share in all."""


class Search(Clock):
    """A method offers it solutions and upper bounds, and calls `check`, which ends the method when
    the question is settled or the time is up. Weights are whole multiples of `unit`.

    Invariant: some solution covers at least `weight`, and none covers more than `bound`.

    A stage is measured in work, never in time, so without a deadline the machine's speed changes
    nothing. A unit of work is about one round of a plain Python loop, or fifty cells of an array.
    """

    def __init__(
        self,
        instance: Instance,
        clock: Clock = UNLIMITED,
        gap: Number = 0,
        decide: bool = False,
        tuning: Tuning = DEFAULT_TUNING,
    ) -> None:
        super().__init__(clock.deadline, clock.tell, clock.now, clock.interrupt)
        self.instance = instance
        self.gap = gap
        self.tuning = tuning
        self.unit = common_unit(instance.weights.values())
        self.target = divide_up(instance.threshold or 0, self.unit) if decide else None
        """The threshold, if only YES or NO is asked."""

        self.weight = 0
        self._solution: Callable[[], Solution] = partial(solution_of, instance, (), {})
        self.finder: str | None = None
        """The method that found the solution, if it was not the solver's own."""

        self.bound = sum(instance.weights.values()) // self.unit
        self.floating_point = False
        """Whether the bound rests on floating point."""
        self._pruned = 0
        """Solutions up to this weight may have been overlooked; see `prune`."""
        self._pruned_by_floats = False

        self.settled = self.settles(self.weight, self.bound)
        self.stopped: str | None = None
        """The limit that the last method met, if the question is still open."""

        self.work: float = 0
        self._end_of_stage = math.inf
        self._next_turn = float(tuning.first_turn)
        self._background: list[tuple[Callable[[], None], float]] = []
        """Each method that waits for a turn, with the extra work that its next turn gets."""

    @cached_property
    def network(self) -> Indexed:
        """The instance for the methods that use integer upgrades."""
        return indexed(self.instance, integer_upgrades=True)

    @property
    def may_end_early(self) -> bool:
        """Whether less than a proved optimum can end the search."""
        return bool(self.gap) or self.target is not None or self.deadline < math.inf

    def cutoff(self, weight: int = 0) -> int:
        """The highest bound that would settle the question, given a solution of that weight too."""
        within_gap = max(weight, self.weight) // (1 - self.gap)
        below_target = (self.target or 0) - 1
        return max(within_gap, below_target)

    def settles(self, weight: int, bound: int) -> bool:
        """The rule for stopping: the gap is met, or the threshold is decided."""
        reached = self.target is not None and max(weight, self.weight) >= self.target
        return reached or bound <= self.cutoff(weight)

    def prune(self, floating_point: bool = False) -> int:
        """Leave to overlook every solution up to the cutoff, which is returned.

        A method's later bounds say nothing of those solutions, so `bound` never falls below this.
        If floating point chooses what is overlooked, every later bound rests on it too.
        """
        self._pruned = self.cutoff()
        self._pruned_by_floats |= floating_point
        return self._pruned

    def offer(self, weight: int, solution: Callable[[], Solution], by: str | None = None) -> None:
        """A solution that surely covers that weight. It is built only if it stays the best.

        A tie goes to the solver's own solution, and not to one that was found `by` a helper.
        """
        if weight > self.weight or (weight == self.weight and not by):
            self.weight = weight
            self._solution = solution
            self.finder = by
            self._review()

    def offer_bound(self, bound: int, floating_point: bool = False) -> None:
        """No solution covers more than that, unless it was pruned."""
        bound = max(bound, self._pruned)
        floating_point = floating_point or self._pruned_by_floats
        # Of two equal bounds, the exact one is better.
        if (bound, floating_point) < (self.bound, self.floating_point):
            self.bound = bound
            self.floating_point = floating_point
            self._review()

    def _review(self) -> None:
        self.settled = self.settles(self.weight, self.bound)
        self.tell(f"found {brief(self.weight * self.unit)}, bound {brief(self.bound * self.unit)}")

    def check(self, work: float = 1) -> None:
        """Count that work. Raises Stopped if the method, or its present stage, should end."""
        self.work += work
        if self.settled:
            raise Stopped("the question is settled")
        if self.work > self._end_of_stage:
            raise Stopped("its work was used up")
        if self.deadline < math.inf:
            super().check()
        if self.work > self._next_turn and self._background:
            self._run_background()

    @contextmanager
    def stage(self, work: float = math.inf) -> Iterator[None]:
        """Do the block, until it has done that much work or would pass the memory limit."""
        outer_end = self._end_of_stage
        self._end_of_stage = min(outer_end, self.work + work)
        try:
            yield
        except Stopped:
            pass
        finally:
            self._end_of_stage = outer_end
        self.check(0)  # If what stopped the block applies beyond it, this stops the caller too.

    @contextmanager
    def meanwhile(self, method: Callable[[], None], head_start: float = 0) -> Iterator[None]:
        """While the block runs, give a share of the work to a method that can be taken up again.

        An exact method has nothing to show until it ends. The background method has, in case it
        never does. Its first turn is longer by the `head_start`.
        """
        self._background.append((method, head_start))
        try:
            yield
        finally:
            self._background.pop()

    def _run_background(self) -> None:
        """Give each background method a turn. It takes nothing from the stage that it pauses."""
        work_done = self.work
        end_of_stage = self._end_of_stage
        self._next_turn = math.inf
        self._end_of_stage = math.inf
        try:
            for i, (method, head_start) in enumerate(self._background):
                self._background[i] = (method, 0)
                with self.stage(_TURN_SHARE * work_done + head_start):
                    method()
        finally:
            self.work = work_done
            self._end_of_stage = end_of_stage
            self._next_turn = 2 * work_done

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
