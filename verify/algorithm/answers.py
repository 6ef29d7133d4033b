"""What must be true of a solver's answer. Each function raises Failure if it is not."""

from problems.checker import check
from problems.errors import Undecided
from problems.network import Instance
from problems.numbers import Number, show
from solvers.common.answer import Answer
from solvers.common.indexed import Indexed
from solvers.oracles.brute_force import brute_force
from verify.algorithm.tags import BELOW_TOTAL, tags_of
from verify.engine.failure import Failure

OPTIMA_DIFFER = "optima differ"
WRONG_SOLUTION = "wrong solution"


def checked(name: str, instance: Instance, answer: Answer) -> Number:
    """The answer's weight, once the checker has confirmed it."""
    if answer.stopped:
        raise Undecided(f"{name} stopped: {answer.stopped}")
    weight = _covered(name, instance, answer)
    if weight != answer.bound:
        message = f"{name} claims {show(answer.bound)}, but covers {show(weight)}"
        raise Failure(WRONG_SOLUTION, message, instance=instance, solution=answer.solution)
    return weight


def _covered(name: str, instance: Instance, answer: Answer) -> Number:
    found = check(instance, answer.solution)
    if found.covered_weight is None:
        message = f"the solution of {name} is not valid, as {found.violations[0]}"
        raise Failure(WRONG_SOLUTION, message, instance=instance, solution=answer.solution)
    return found.covered_weight


def optimum(instance: Instance) -> Number:
    """By the oracle, and so only for a few nodes."""
    return oracles_answer(instance).bound


def oracles_answer(instance: Instance) -> Answer:
    answer = brute_force(instance)
    checked("the oracle", instance, answer)
    return answer


def require_equal(instance: Instance, **optima: Number) -> None:
    """Each keyword says how its optimum was found."""
    if len(set(optima.values())) > 1:
        listed = ", ".join(f"{show(v)} with {name.replace('_', ' ')}" for name, v in optima.items())
        raise Failure(OPTIMA_DIFFER, listed, instance=instance)


def require_optimal(name: str, instance: Instance, answer: Answer, best: Number) -> set[str]:
    """The answer must be right, and reach what an oracle found. Gives its tags."""
    require_equal(instance, **{name: checked(name, instance, answer)}, the_oracle=best)
    return tags_of(instance, answer.solution)


def require_bracket(name: str, instance: Instance, answer: Answer, optimum: Number) -> Number:
    """The solution must be valid, and the bound at least the optimum. Gives the covered weight."""
    weight = _covered(name, instance, answer)
    if not weight <= optimum <= answer.bound:
        message = f"{name} covers {show(weight)} and bounds {show(answer.bound)}"
        raise Failure("wrong bound", f"{message}, but the optimum is {optimum}", instance=instance)
    return weight


def require_bound(name: str, network: Indexed, bound: int, best: Number) -> set[str]:
    """A solver's bound, in its own units, must be at least the optimum."""
    if bound * network.weight_unit < best:
        message = f"{name} is {bound * network.weight_unit}, but {best} can be covered"
        raise Failure("wrong bound", message, instance=network.instance)
    return {BELOW_TOTAL} if bound < network.total else set()
