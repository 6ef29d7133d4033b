"""Test an algorithm or a conjecture on one instance."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

from problems.checker import check
from problems.errors import Undecided, clipped, quoted
from problems.formats.one_line import written
from problems.network import Instance, Solution
from problems.numbers import Number, brief, ratio, show
from solvers.common.answer import Answer
from verify.algorithm.answers import WRONG_SOLUTION, require_equal
from verify.algorithm.subjects import Algorithm, Conjecture, Subject
from verify.algorithm.tags import tags_of
from verify.engine.failure import CRASH, Failure, Skipped
from verify.engine.tally import Cases, Worst
from verify.sandbox.origin import raised_at

Judge: TypeAlias = Callable[[Instance], Answer]
"""Gives an optimal solution that has passed the checker, with its weight as the bound."""
NOT_OPTIMAL = "not optimal"
BELOW_THE_RATIO = "below the ratio"
FALSE = "false"
_VERDICTS_OF_OUR_OWN = (Failure, Skipped, Undecided)
"""A limit raises the last two. A solver of ours, which checks its own bound, raises the first."""


class Tester:
    """It serves one run of one check, and remembers what that has met."""

    def __init__(self, subject: Subject, judge: Judge) -> None:
        self.subject = subject
        self._judge = judge
        self.offered = 0
        """The instances that `where` was asked about, or would have been if there were one."""
        self.admitted = 0
        self.tried: set[Hashable] = set()
        """Each instance that was seen through, so that a repeat counts once."""
        self.most_nodes = 0
        self.last_ratio: Number | None = None
        """The share of the optimum that an algorithm covered in the last test, if it got so far."""
        self.worst: Worst | None = None

    def holds(self, instance: Instance) -> Cases:
        """The property. An instance is first fitted to the family, and one outside is no case."""
        return self.holds_of_the_first([instance])

    def holds_of_the_first(self, instances: Iterable[Instance]) -> Cases:
        """The same, for the first of some instances that belongs to the family."""
        self.last_ratio = None
        fitted = filter(None, map(self.subject.on.fitted, instances))
        instance = next(filter(self._passes_where, fitted), None)
        if instance is None:
            return
        if isinstance(self.subject, Algorithm):
            tags = self._test_algorithm(self.subject, instance)
        else:
            tags = self._test_conjecture(self.subject, instance)
        limits = (instance.radius, instance.budget, instance.facilities)
        self.tried.add((*instance.weights.values(), *instance.edges, *limits))
        self.most_nodes = max(self.most_nodes, len(instance.weights))
        yield tags

    def _passes_where(self, instance: Instance) -> bool:
        where = self.subject.on.where
        passes = where is None or _truth_of(where, "where", instance)
        self.offered += 1
        self.admitted += passes
        return passes

    def _test_conjecture(self, conjecture: Conjecture, instance: Instance) -> set[str]:
        if not _truth_of(conjecture.holds, "holds", instance):
            raise Failure(FALSE, "the conjecture fails on this network", instance=instance)
        return set()

    def _test_algorithm(self, algorithm: Algorithm, instance: Instance) -> set[str]:
        solution = _solution_by(algorithm, instance)
        found = check(instance, solution)
        weight = found.covered_weight
        if weight is None:
            message = f"the solution is not valid, as {found.violations[0]}"
            raise Failure(WRONG_SOLUTION, message, instance=instance, solution=solution)

        best = self._judge(instance)
        if weight >= best.bound:
            require_equal(instance, the_algorithm=weight, the_judge=best.bound)
        share = ratio(weight, best.bound) if best.bound else 1
        self.last_ratio = share

        def described(kind: str) -> Failure:
            message = f"it covers {show(weight)}, and the optimum is {show(best.bound)}"
            message += f": a ratio of {brief(share, 4)}"
            shown = {"solution": solution, "optimal_solution": best.solution}
            return Failure(kind, message, instance=instance, **shown)

        if self.worst is None or share < self.worst.ratio:
            self.worst = Worst(share, described("the worst case found").counterexample)
        if share < algorithm.ratio:
            raise described(NOT_OPTIMAL if algorithm.ratio == 1 else BELOW_THE_RATIO)
        return tags_of(instance, solution if share == 1 else best.solution)


def _solution_by(algorithm: Algorithm, instance: Instance) -> Solution:
    """An algorithm promises a solution, so an error refutes it."""
    try:
        given = algorithm.solve(replace(instance))  # A copy, in case it changes the weights.
    except _VERDICTS_OF_OUR_OWN:
        raise
    except Exception as error:
        raise Failure(CRASH, _raised("solve", error), instance=instance) from None
    solution = getattr(given, "solution", given)
    if not isinstance(solution, Solution):
        message = f"solve returned {quoted(given)}, which is not a Solution or a Result"
        raise Failure(WRONG_SOLUTION, message, instance=instance)
    return solution


def _truth_of(test: Callable[[Instance], Any], name: str, instance: Instance) -> bool:
    """An error in a test does not show that its answer is False, and so leaves it undecided.

    Nor is any other object taken for an answer. A forgotten `return` or `all` would pass for one.
    """
    try:
        answer = test(replace(instance))
    except _VERDICTS_OF_OUR_OWN:
        raise
    except Exception as error:
        trouble = _raised(name, error)
    else:
        is_numpys_truth = getattr(answer, "shape", None) == () and answer.dtype == bool
        if isinstance(answer, int) or is_numpys_truth:
            return bool(answer)
        trouble = f"{name} returned {quoted(answer)}, which is not True or False"
    raise Undecided(f"{trouble}, on {clipped(written(instance).text, 400)}")


def _raised(name: str, error: Exception) -> str:
    """Code for whole numbers fails in `range`, or at an index, and its author may not see why."""
    words = f"{raised_at(error)}{name} raised {type(error).__name__}: {clipped(error, 300)}"
    if isinstance(error, TypeError) and "Fraction" in str(error):
        words += " (a network's numbers may be fractions, unless `where` leaves those out)"
    return words
