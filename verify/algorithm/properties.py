"""The properties that say that an algorithm is optimal."""

from collections.abc import Callable

from problems.network import Instance
from solvers.common.answer import Answer
from solvers.common.tuning import DEFAULT_TUNING, Tuning
from verify.algorithm.answers import optimum, require_optimal
from verify.algorithm.magnified import Magnified
from verify.algorithm.solving import agreed_answers, answer_by
from verify.algorithm.tags import tags_of
from verify.engine.tally import Cases, Property


def solvers_agree(*names: str, tuning: Tuning = DEFAULT_TUNING) -> Property:
    def holds(instance: Instance) -> Cases:
        first, *_ = agreed_answers(instance, names, tuning)
        yield tags_of(instance, first.solution)

    return holds


def finds_the_optimum(solver: str, tuning: Tuning = DEFAULT_TUNING) -> Property:
    """On instances that are too large for the oracle, and whose optimum is known."""

    def holds(case: Magnified) -> Cases:
        answer = answer_by(solver, case.instance, tuning)
        yield require_optimal(solver, case.instance, answer, case.optimum)

    return holds


def matches_oracle(run: Callable[[Instance], Answer]) -> Property:
    """For an algorithm that is not in the catalogue, such as a broken one."""

    def holds(instance: Instance) -> Cases:
        yield require_optimal("the algorithm", instance, run(instance), optimum(instance))

    return holds
