"""The walkthrough of Theorems 6 and 7."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

from problems.checker import check
from problems.errors import InputError
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number, show
from solvers.common.answer import solution_of
from solvers.common.walks import nearest_site_forest, neighbours
from solvers.paper.rounding import (
    CASE_1,
    CASE_2_UP,
    UNUSED,
    RoundingStep,
    is_fractional,
    rounding_steps,
)
from upmclp.explain.prose import MOST_ROWS, Prose, listing, solved

_TRIALS = 40


def _example() -> tuple[Instance, Solution]:
    """Made so that every case of the proof comes up."""
    upgrades: dict[Edge, Number] = {
        Edge("x", "a", 3, 2): Fraction(1, 2),
        Edge("a", "b", 3, 2, 2): Fraction(3, 2),
        Edge("x", "c", 3, 2, 3): Fraction(5, 4),
        Edge("c", "d", 3, 2): Fraction(3, 4),
        Edge("x", "e", 5, 2): Fraction(3, 2),
        Edge("b", "d", 4, 1): Fraction(1, 2),
    }
    instance = Instance(dict.fromkeys("xabcde", 1), [*upgrades], radius=4, budget=10)
    return instance, solution_of(instance, "x", upgrades)


def walkthrough(instance: Instance | None, solution: Solution | None) -> str:
    out = Prose("Theorems 6 and 7: integer upgrades suffice")
    out.say(
        "When lengths, bounds and R are integers, any solution can be made integer without "
        "uncovering a node or spending more. Give each covered node its shortest path to the "
        "nearest facility. In that forest, mend the fractional edges from the facilities "
        "downwards."
    )
    out.section("The start")
    if instance is None:
        instance, solution = _example()
    lengths = (x for edge in instance.edges for x in (edge.length, edge.max_upgrade))
    if odd := [number for number in (instance.radius, *lengths) if is_fractional(number)]:
        needs = "rounding needs integer lengths, max upgrades and radius"
        raise InputError(f"{needs}, and {show(odd[0])} is not one")
    if solution is None:
        best = solved(instance).solution
        solution = _blurred(instance, best)
        out.say("This is a solver's solution, made fractional where that loses no node.")
        if solution == best and instance.edges:
            spare = max(edge.cost for edge in instance.edges)
            instance = replace(instance, budget=instance.budget + spare)
            solution = _blurred(instance, best)
            out.say(f"The budget left no room for that, so here it is {show(spare)} larger.")
    solution = solution.without_merged_keys(instance)
    if violations := check(instance, solution).violations:
        raise InputError(f"the solution to round is not valid: {violations[0]}")
    _state(out, instance, solution)

    out.section("The steps")
    steps, before = 0, solution
    for steps, step in enumerate(rounding_steps(instance, solution), 1):
        if steps <= MOST_ROWS:
            changes = [
                f"{_name(e)} {show(before.upgrade(*e.id))} -> {show(step.solution.upgrade(*e.id))}"
                for e in [step.edge, *step.below]
            ]
            out.say(f"Step {steps} ({step.case}). {_reason(step)}")
            moves, now = _moves(instance, before, step.solution), _figures(instance, step.solution)
            out.terms({"upgrades": ", ".join(changes[:MOST_ROWS]), "distances": moves, "now": now})
        before = step.solution
    if steps > MOST_ROWS:
        out.say(f"{steps - MOST_ROWS} more steps follow.")
    if not steps:
        out.say("No upgrade is fractional, so there is nothing to do.")
    out.section("The end")
    _state(out, instance, before)
    return str(out)


def _name(edge: Edge) -> str:
    return f"{edge.source}-{edge.target}"


def _distances(instance: Instance, solution: Solution) -> dict[Node, Number]:
    """From each node that can be reached to its nearest facility."""
    everything = sum(edge.length for edge in instance.edges)
    around, length = neighbours(instance), lambda e: e.length - solution.upgrade(*e.id)
    return nearest_site_forest(around, solution.facilities, length, everything)[1]


def _moves(instance: Instance, before: Solution, after: Solution) -> str:
    old, new = _distances(instance, before), _distances(instance, after)
    moves = [
        f"{node} {show(far)} -> {show(new[node])}" + " (was not covered)" * (far > instance.radius)
        for node, far in old.items()
        if new[node] != far
    ]
    return f"{listing(moves, 60)}; R is {show(instance.radius)}" if moves else "none changes"


def _reason(step: RoundingStep) -> str:
    edge, below = _name(step.edge), listing(map(_name, step.below))
    if step.case == UNUSED:
        return (
            f"No covered node reaches its nearest facility over {edge}, so round it down "
            "(Theorem 7)."
        )
    if step.case == CASE_1:
        return (
            f"Every edge above and below {edge} is integer, and so is R. Its fraction cannot be "
            "what covers a node, so round it down."
        )
    costs = (
        f"A unit costs {show(step.edge.cost)} on {edge}, and "
        f"{show(sum(e.cost for e in step.below))} on the first fractional edges below it "
        f"({below})."
    )
    if step.case == CASE_2_UP:
        return (
            f"{costs} Above is no dearer, so shift upgrade upwards until one of them is integer. "
            "No distance grows."
        )
    return (
        f"{costs} Below is cheaper, so shift upgrade downwards. The nodes between move away, but "
        "never past the next integer, so not past R."
    )


def _figures(instance: Instance, solution: Solution) -> str:
    found = check(instance, solution)
    fractional = sum(map(is_fractional, solution.upgrades.values()))
    return (
        f"covered weight {show(found.covered_weight or 0)}, spend {show(found.spent)}, "
        f"fractional edges {fractional}"
    )


def _state(out: Prose, instance: Instance, solution: Solution) -> None:
    upgrades = [(edge, solution.upgrade(*edge.id)) for edge in instance.edges]
    if len(upgrades) > MOST_ROWS:
        upgrades.sort(key=lambda pair: (not is_fractional(pair[1]), not pair[1]))
    rows = [[_name(e), *map(show, (e.length, e.max_upgrade, e.cost, by))] for e, by in upgrades]
    out.table(["edge", "length", "max upgrade", "cost", "upgrade"], rows)
    distances = _distances(instance, solution).items()
    out.table(
        ["node", "distance to a facility", "covered"],
        [[node, show(far), "yes" if far <= instance.radius else "no"] for node, far in distances],
    )
    out.say(
        f"Facilities: {listing(solution.facilities)}. R = {show(instance.radius)}, B = "
        f"{show(instance.budget)}; {_figures(instance, solution)}."
    )


def _blurred(instance: Instance, solution: Solution) -> Solution:
    """Shift a third of a unit between neighbouring edges, or waste it, wherever nothing is lost."""
    around, third = neighbours(instance), Fraction(1, 3)
    upgrades = {edge: solution.upgrade(*edge.id) for edge in instance.edges}
    covered = set(check(instance, solution).covered)
    trials: list[dict[Edge, Number]] = [
        {edge: -third, other: third}
        for edge in islice((e for e in instance.edges if upgrades[e]), _TRIALS)
        for end in (edge.source, edge.target)
        for _, other in around[end][:4]
        if other != edge and other.max_upgrade > upgrades[other]
    ]
    trials = trials[:_TRIALS] + [{edge: third} for edge in instance.edges[:_TRIALS]]
    for trial in trials[: max(2, 200_000 // (len(instance.edges) + 1))]:
        if not any(is_fractional(upgrades[edge]) for edge in trial):
            changed = upgrades | {edge: upgrades[edge] + by for edge, by in trial.items()}
            found = check(instance, solution_of(instance, solution.facilities, changed))
            if covered <= set(found.covered):
                upgrades = changed
    return solution_of(instance, solution.facilities, upgrades)
