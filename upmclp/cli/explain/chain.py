"""The walkthrough from 3-SAT down to Up-MCLP, and back."""

from dataclasses import replace
from itertools import accumulate
from typing import Any

from problems.checker import check
from problems.knapsack import Knapsack
from problems.network import Instance
from problems.textbook import Formula, SetCover, SubsetSum, VertexCover
from reductions import Reduction
from reductions.gadget import GADGETS
from reductions.set_cover_bipartite import ROOT
from solvers.common.clock import UNLIMITED, Stopped
from upmclp.cli.explain.prose import Prose, listing, solution_words
from verify import decision

_SECONDS = 10
_EXAMPLE = Formula(3, [(1, 2, 3), (-1, -2, 3), (-1, 2, -3), (1, -2, -3)])
_WEAK = [decision.SAT_TO_SUBSET_SUM, decision.SUBSET_SUM_TO_KNAPSACK, GADGETS["star"]]
_STRONG = [decision.SAT_TO_VERTEX_COVER, decision.VERTEX_COVER_TO_SET_COVER, decision.BIPARTITE]
_SOLVERS = dict(decision.READY.values())


def walkthrough(formula: Formula | None) -> str:
    formula = formula or _EXAMPLE
    out = Prose("From 3-SAT to Up-MCLP, by two chains of reductions")
    out.say(
        "3-SAT asks whether the variables of a formula can be set so that every clause has a true "
        "literal. It is NP-hard, by Cook's theorem. Each step below turns a question into another "
        "with the same answer, and so passes the hardness on. Positions are counted from 0."
    )
    out.section("The formula")
    clauses = [" or ".join(map(_literal, c)) or "(empty: never true)" for c in formula.clauses]
    out.table(["clause", "literals"], [[f"c{j}", words] for j, words in enumerate(clauses, 1)])

    sizes = []
    for title, steps, describe in (
        ("The first chain: through large numbers", _WEAK, _describe_weak),
        ("The second chain: through small numbers", _STRONG, _describe_strong),
    ):
        instances: list[Any] = [*accumulate(steps, lambda x, step: step.build(x), initial=formula)]
        out.section(title)
        describe(out, *instances)
        names = ["3-SAT", *(step.ends[1] for step in steps[:-1]), f"Up-MCLP, {steps[-1].name}"]
        _there_and_back(out, steps, names, instances)
        sizes += [[name, *_size(x)] for name, x in zip(names, instances, strict=True)]
        for name in ("path", "triangles") if steps is _WEAK else ():
            sizes.append([f"Up-MCLP, {name}", *_size(GADGETS[name].build(instances[2]))])

    out.section("Weak and strong hardness")
    out.table(["problem", "size", "digits of its largest number"], sizes)
    out.say(
        "Both chains grow only polynomially. But the first needs a digit for each variable and "
        "each clause, so its numbers are exponential in the formula. A method whose time grows "
        "with the numbers themselves, such as Algorithm 2, is slow on them and fast on small ones: "
        "the hardness is weak. In the second chain no number exceeds the size of the instance. "
        "Small numbers do not help there: the hardness is strong."
    )
    return str(out)


def _literal(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"not x{-literal}"


def _describe_weak(
    out: Prose, formula: Formula, sums: SubsetSum, sack: Knapsack, star: Instance
) -> None:
    out.say(
        "To SUBSET SUM. Each number has a digit for each variable, then one for each clause. A "
        "literal's number has a 1 for its variable, and a 1 for each clause that holds it. The "
        "target's 1s force one literal of each variable. Its 4s force a true literal in each "
        "clause, since that clause's two spare numbers add only 3."
    )
    labels = [_literal(sign * x) for x in range(1, formula.variables + 1) for sign in (1, -1)]
    labels += [f"spare for c{j // 2 + 1}" for j in range(2 * len(formula.clauses))]
    width = formula.variables + len(formula.clauses)
    rows = [[i, labels[i], f"{x:0{width}}"] for i, x in enumerate(sums.numbers)]
    out.table(["position", "stands for", "number"], [["", "the target", sums.target], *rows], 25)
    out.say(
        "To KNAPSACK. Each number becomes an item with that weight and that value. The capacity K "
        "and the value to reach, U, are both the target, so a packing must hit it exactly."
    )
    out.say(
        f"To Up-MCLP. Each of the {len(sack.items)} items becomes a satellite of a star of "
        f"{len(star.weights)} nodes, as 'upmclp explain star' shows. The path or the triangles "
        "would serve as well."
    )


def _describe_strong(
    out: Prose, formula: Formula, graph: VertexCover, family: SetCover, gadget: Instance
) -> None:
    out.say(
        f"To VERTEX COVER. The first {2 * formula.variables} vertices stand for x1, not x1, and "
        "so on, and each pair is joined. Each clause gets a vertex for each of its literals. Those "
        "are joined to each other, and each to its literal's own vertex. A cover of size "
        f"{graph.size} has room for just one vertex of each pair, and all but one of each clause. "
        "The vertex that a clause leaves out needs its literal in the cover, and that one is true."
    )
    out.say(
        f"To SET COVER. The {family.elements} edges become the elements. Each of the "
        f"{len(family.sets)} vertices becomes the set of its edges."
    )
    out.say(
        "To Up-MCLP. A root is joined to each set, and each set to its elements, by edges of "
        f"length 2. With R = {gadget.radius}, every element is 1 too far. Spending 1 on a set's "
        "edge to the root brings in all of its elements. An anchor at length 4 takes another 1, "
        f"and pins the facility to the root. Can B = {gadget.budget} cover all "
        f"{len(gadget.weights)} nodes? Its solver is told that the facility is on the root."
    )


def _there_and_back(
    out: Prose, steps: list[Reduction], names: list[str], instances: list[Any]
) -> None:
    answers = [_answer(instance) for instance in instances]
    verdicts = [verdict for verdict, _ in answers]
    if {"YES", "NO"} <= set(verdicts):
        raise AssertionError(f"the answers along the chain differ: {verdicts}")
    out.say("Each question now goes to a solver of its own, which knows nothing of the others.")
    out.table(["problem", "answer"], list(zip(names, verdicts, strict=True)))
    if "YES" not in verdicts:
        out.say(
            "No assignment satisfies the formula, so every step is a NO. A solution at any step "
            "could be carried back to an assignment."
            if "NO" in verdicts
            else "The formula is too large for these solvers to decide within their limit."
        )
        return

    deepest = max(i for i, verdict in enumerate(verdicts) if verdict == "YES")
    witness = answers[deepest][1]
    for step, instance in zip(steps[deepest:], instances[deepest:], strict=False):
        witness = step.forward(instance, witness)
    if not check(instances[-1], witness).meets_threshold:
        raise AssertionError("the checker rejects the solution at the end of the chain")
    carried = deepest < len(steps)
    origin = f"witness of {names[deepest]}, carried down," if carried else "solver's solution"
    out.say(f"The {origin} passes the checker: {solution_words(witness)}. Carried back, it gives:")
    found = {}
    for i in reversed(range(len(steps))):
        witness = steps[i].backward(instances[i], witness)
        found[names[i]] = f"choose {listing(witness)}"
    formula = instances[0]
    if not formula.accepts(witness):
        raise AssertionError("the assignment that came back does not satisfy the formula")
    values = (f"x{x} {str(x in witness).lower()}" for x in range(1, formula.variables + 1))
    out.terms(found | {"3-SAT": f"{', '.join(values)}. This satisfies every clause."})


def _answer(instance: Any) -> tuple[str, Any]:
    if ROOT in getattr(instance, "weights", ()):
        # The anchor forces this, and knowing it saves the solver minutes.
        instance = replace(instance, existing=[ROOT])
    try:
        witness = _SOLVERS[type(instance)].solve(instance, UNLIMITED.within(_SECONDS))
    except Stopped:
        return f"undecided within {_SECONDS} s", None
    return "NO" if witness is None else "YES", witness


def _size(instance: Any) -> tuple[str, int]:
    match instance:
        case Formula():
            size = f"{instance.variables} variables, {len(instance.clauses)} clauses"
            numbers = [instance.variables]
        case SubsetSum():
            size, numbers = f"{len(instance.numbers)} numbers", [*instance.numbers, instance.target]
        case Knapsack():
            size = f"{len(instance.items)} items"
            numbers = [int(instance.capacity), *(int(item.weight) for item in instance.items)]
        case VertexCover():
            size = f"{instance.vertices} vertices, {len(instance.edges)} edges"
            numbers = [instance.size]
        case SetCover():
            size = f"{len(instance.sets)} sets, {instance.elements} elements"
            numbers = [instance.size]
        case _:
            size = f"{len(instance.weights)} nodes, {len(instance.edges)} edges"
            numbers = [instance.budget, instance.threshold, *(e.length for e in instance.edges)]
    return size, len(str(max(numbers)))
