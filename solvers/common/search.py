"""The best solution, the best bound and the rule for stopping, which all methods share."""

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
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


@dataclass(eq=False)
class Turns:
    """When a background method runs, and for how long. It is paused by raising Stopped."""

    method: Callable[[], None]
    due: float
    """The work after which its next turn comes."""
    share: float
    """A turn is this share of the work so far."""
    growth: float
    """The next one comes at so many times that work."""
    extra: float = 0
    """Its next turn is longer by this."""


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
        self.best_solution: Callable[[], Solution] = partial(solution_of, instance, (), {})
        """Builds the solution that has that weight."""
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
        self._background: list[Turns] = []
        self._next_turn = math.inf
        """When the first of those is due."""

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
            self.best_solution = solution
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
        if self.work > self._next_turn:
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

    def meanwhile(
        self, method: Callable[[], None], head_start: float = 0
    ) -> AbstractContextManager[None]:
        """While the block runs, give a small share of the work to a method that can go on later.

        An exact method has nothing to show until it ends. The background method has, in case it
        never does. Its first turn is longer by the `head_start`.
        """
        due = self.tuning.first_turn
        return self.with_turns(Turns(method, due, _TURN_SHARE, growth=2, extra=head_start))

    @contextmanager
    def with_turns(self, turns: Turns) -> Iterator[None]:
        """While the block runs, a background method gets those turns."""
        self._background.append(turns)
        self._next_turn = min(self._next_turn, turns.due)
        try:
            yield
        finally:
            self._background.pop()

    def _run_background(self) -> None:
        """Give each method that is due its turn. It takes nothing from the stage that it pauses."""
        work_done = self.work
        end_of_stage = self._end_of_stage
        waiting = self._background
        self._background = []  # A turn is not paused for the others.
        self._next_turn = math.inf
        self._end_of_stage = math.inf
        try:
            for turns in waiting:
                if turns.due < work_done:
                    allowed = turns.share * work_done + turns.extra
                    turns.due = turns.growth * work_done
                    turns.extra = 0
                    with self.stage(allowed):
                        turns.method()
        finally:
            self.work = work_done
            self._end_of_stage = end_of_stage
            self._background = waiting
            self._next_turn = min((turns.due for turns in waiting), default=math.inf)

    def answer(self) -> Answer:
        return Answer(self.best_solution(), self.bound * self.unit, self.stopped)

    def run(self, method: Callable[["Search"], object]) -> "Search":
        """Run a method until it ends, settles the question, or meets a limit."""
        try:
            self.stopped = None
            method(self)
        except Stopped as stop:
            self.stopped = None if self.settled else str(stop)
        return self
