"""Solvers against the oracle, and against each other."""

from collections.abc import Callable, Sequence

from problems.checker import check
from problems.network import Instance, Solution, shape_of
from problems.numbers import Number, show
from solvers.catalogue import SOLVERS
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED, Stopped
from solvers.common.walks import as_built, fully_upgraded, nearest_site_forest, neighbours
from solvers.oracles.brute_force import brute_force
from verify.engine.claim import Cases, Failure, Property, Undecided

HELP = "upgrades help"
BINDS = "the budget binds"
EXACT_RADIUS = "a node at exactly R"
EXACT_BUDGET = "spends exactly B"
BEYOND_64_BITS = "numbers beyond 2^63"


def checked(name: str, instance: Instance, answer: Answer) -> Number:
    """The answer's weight, once the checker has confirmed it."""
    if answer.stopped:
        raise Undecided(f"{name} stopped: {answer.stopped}")
    found = check(instance, answer.solution)
    if found.covered_weight is None:
        message = f"{name}: {found.violations[0]}"
    elif found.covered_weight != answer.bound:
        message = f"{name} claims {show(answer.bound)}, but covers {show(found.covered_weight)}"
    else:
        return answer.bound
    raise Failure("wrong solution", message, instance=instance, solution=answer.solution)


def optimum(instance: Instance) -> Number:
    return checked("the oracle", instance, brute_force(instance))


def require_equal(instance: Instance, **optima: Number) -> None:
    if len(set(optima.values())) > 1:
        listed = ", ".join(f"{show(v)} with {name.replace('_', ' ')}" for name, v in optima.items())
        raise Failure("optima differ", listed, instance=instance)


def agreed_answers(instance: Instance, names: Sequence[str]) -> list[Answer]:
    """Run the named solvers. All must give checked answers of one weight."""
    try:
        answers = {name: SOLVERS[name].run(instance, UNLIMITED) for name in names}
    except Stopped as stop:
        raise Undecided(f"a solver stopped: {stop}") from None
    require_equal(instance, **{name: checked(name, instance, a) for name, a in answers.items()})
    return list(answers.values())


def solvers_agree(*names: str) -> Property:
    def holds(instance: Instance) -> Cases:
        yield tags_of(instance, agreed_answers(instance, names)[0].solution)

    return holds


def all_solvers_agree(instance: Instance) -> Cases:
    shape = shape_of(instance)
    names = [name for name, solver in SOLVERS.items() if not solver.unmet(instance, shape)]
    if max(instance.radius, instance.budget) > 20:  # Its table has R × B cells for each node.
        names = [name for name in names if name != "algorithm2"]
    yield tags_of(instance, agreed_answers(instance, names)[0].solution)


def matches_oracle(run: Callable[[Instance], Answer]) -> Property:
    """For an algorithm that is not in the catalogue, such as a broken one."""

    def holds(instance: Instance) -> Cases:
        answer = run(instance)
        require_equal(
            instance,
            the_algorithm=checked("the algorithm", instance, answer),
            the_oracle=optimum(instance),
        )
        yield tags_of(instance, answer.solution)

    return holds


def tags_of(instance: Instance, solution: Solution) -> set[str]:
    """In what ways an optimal solution put a solver to the test."""
    around, radius = neighbours(instance), instance.radius
    none, bought, every = (
        nearest_site_forest(around, solution.facilities, length, radius)[1]
        for length in (as_built, lambda e: e.length - solution.upgrade(*e.id), fully_upgraded)
    )
    spent = sum(edge.cost * solution.upgrade(*edge.id) for edge in instance.edges)
    facts = {
        HELP: any(instance.weights[v] for v in bought if v not in none),
        BINDS: any(instance.weights[v] for v in every if v not in bought),
        EXACT_RADIUS: radius in bought.values(),
        EXACT_BUDGET: 0 < spent == instance.budget,
        BEYOND_64_BITS: max(radius, instance.budget) > 2**63,
        "a node out of reach": len(every) < len(around),
        "a zero weight": 0 in instance.weights.values(),
        "one node": len(around) == 1,
        "p = n": instance.facilities == len(around),
        "fractional B": instance.budget.denominator > 1,
    }
    return {tag for tag, true in facts.items() if true}
