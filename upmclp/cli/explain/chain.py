"""The walkthrough from 3-SAT down to Up-MCLP, and back."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from typing import Any

import z3

from problems.clock import UNLIMITED, Stopped
from problems.knapsack import Knapsack
from problems.network import Instance
from problems.textbook import Formula, SetCover, SubsetSum, VertexCover
from reductions import Reduction
from reductions.gadget import GADGETS
from reductions.set_cover_bipartite import ROOT
from upmclp.cli.explain.prose import MOST_ROWS, Prose, listing, solution_words
from upmclp.cli.output import progress
from verify import decision

_Z3_SECONDS, _STEP_SECONDS = 120, 3
_QUICK = {Formula: 50, SubsetSum: 28, Knapsack: 18, VertexCover: 40, SetCover: 30, Instance: 19}
"""Up to so many variables, numbers, items, vertices, sets or nodes, a solver is quick."""
_QUICK_BIPARTITE = 60
_EXAMPLE = Formula(3, [(1, 2, 3), (-1, -2, 3), (-1, 2, -3), (1, -2, -3)])
_WEAK = [decision.SAT_TO_SUBSET_SUM, decision.SUBSET_SUM_TO_KNAPSACK, GADGETS["star"]]
_STRONG = [decision.SAT_TO_VERTEX_COVER, decision.VERTEX_COVER_TO_SET_COVER, decision.BIPARTITE]
_FOUND = {
    "YES": "An assignment satisfies it. That witness is now carried down each chain, and back.",
    "NO": "No assignment satisfies it. A witness at any step could be carried back to one, so the "
    "other answers follow by the reductions.",
    "undecided": f"It is undecided after {_Z3_SECONDS} s, and so is each question below.",
}
_SOLVERS = dict(decision.READY.values())
_PROBLEMS = {
    decision.READY[id(problem)][0]: problem
    for step in _WEAK + _STRONG
    for problem in (step.source or decision.KNAPSACK, step.target or decision.UP_MCLP)
}


def walkthrough(formula: Formula | None) -> str:
    with progress("solving the formula with Z3") as update:
        return _walk(formula or _EXAMPLE, update)


def _walk(formula: Formula, update: Callable[..., None]) -> str:
    answer, true = _by_z3(formula)
    out = Prose("From 3-SAT to Up-MCLP, by two chains of reductions")
    out.say(
        "3-SAT asks whether the variables of a formula can be set so that every clause has a true "
        "literal. It is NP-hard, by Cook's theorem. Each step below turns a question into another "
        "with the same answer, and so passes the hardness on. Positions are counted from 0."
    )
    out.section("The formula")
    clauses = [" or ".join(map(_literal, c)) or "(empty: never true)" for c in formula.clauses]
    out.table(["clause", "literals"], [[f"c{j}", words] for j, words in enumerate(clauses, 1)])

    out.say(f"The formula is solved once, by Z3. {_FOUND[answer]}")
    sizes = []
    for title, steps, describe in (
        ("The first chain: through large numbers", _WEAK, _describe_weak),
        ("The second chain: through small numbers", _STRONG, _describe_strong),
    ):
        update(description=title.lower())
        instances: list[Any] = [*accumulate(steps, lambda x, step: step.build(x), initial=formula)]
        out.section(title)
        describe(out, *instances)
        names = ["3-SAT", *(step.ends[1] for step in steps[:-1]), f"Up-MCLP, {steps[-1].name}"]
        if answer != "undecided":
            _there_and_back(out, steps, dict(zip(names, instances, strict=True)), true)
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


def _by_z3(formula: Formula) -> tuple[str, list[int] | None]:
    """The answer, and for a YES the true variables."""
    solver, names = z3.SolverFor("QF_FD"), range(1, formula.variables + 1)
    solver.set(timeout=1000 * _Z3_SECONDS)
    for clause in formula.clauses:
        solver.add(z3.Or([z3.Bool(x) if x > 0 else z3.Not(z3.Bool(-x)) for x in clause]))
    if (verdict := solver.check()) == z3.sat:
        model = solver.model()
        return "YES", [x for x in names if z3.is_true(model[z3.Bool(x)])]
    if verdict == z3.unknown and "interrupt" in solver.reason_unknown():  # Z3 hears Ctrl-C itself.
        raise KeyboardInterrupt
    return "NO" if verdict == z3.unsat else "undecided", None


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
    rows.insert(0, ["", "the target", sums.target])
    out.table(["position", "stands for", "number"], rows, 25 if len(rows) <= 25 else MOST_ROWS)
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


def _there_and_back(out: Prose, steps: list[Reduction], chain: dict[str, Any], true: Any) -> None:
    """`true` lists the true variables, or is None for a NO."""
    names, instances = list(chain), list(chain.values())
    own = {name: answer for name in names if (answer := _solved(chain[name]))}
    if differing := [name for name, (x,) in own.items() if (x is None) != (true is None)]:
        raise AssertionError(f"Z3 and the solver of {differing[0]} give different answers")
    verdict, how = ("NO", "the reductions") if true is None else ("YES", "a checked witness")
    rows = [[x, verdict, how, "agrees" if x in own else "-"] for x in names]
    rows[0][2] = "Z3"
    out.say(
        "Where that is quick, a question also goes to a solver of its own, which knows nothing "
        "of the others. A dash means that the question is too large for that."
    )
    out.table(["problem", "answer", "known by", "own solver"], rows)
    if true is None:
        return
    witness = _checked(instances[0], true)
    for step, source, target in zip(steps, instances, instances[1:], strict=False):
        witness = _checked(target, step.forward(source, witness))
    origin = "Z3's assignment, carried down,"
    if names[-1] in own:
        origin, witness = "The solver's solution", _checked(instances[-1], *own[names[-1]])
    out.say(f"{origin} passes the checker: {solution_words(witness)}. Carried back, it gives:")
    found = {}
    for step, name in reversed(list(zip(steps, names, strict=False))):
        witness = _checked(chain[name], step.backward(chain[name], witness))
        found[name] = f"choose {listing(witness)}"
    variables = range(1, instances[0].variables + 1)
    values = ", ".join(f"x{x} {str(x in witness).lower()}" for x in variables)
    if len(variables) > MOST_ROWS:
        values = f"true are {', '.join(f'x{x}' for x in witness) or 'none'}; the others are false"
    out.terms(found | {"3-SAT": f"{values}. This satisfies every clause."})


def _checked(instance: Any, witness: Any) -> Any:
    if not (problem := _PROBLEMS[type(instance)]).check(instance, witness):
        raise AssertionError(f"the checker of {problem.name} rejects the witness that reached it")
    return witness


def _solved(instance: Any) -> tuple[Any] | None:
    """The own solver's witness, or None for NO, in a tuple; or nothing, if that is not quick."""
    most, (size, _) = _QUICK[type(instance)], _counts(instance)
    if ROOT in getattr(instance, "weights", ()):
        # The anchor forces this, and knowing it saves the solver minutes.
        instance, most = replace(instance, existing=[ROOT]), _QUICK_BIPARTITE
    if next(iter(size.values())) <= most:
        with suppress(Stopped):
            return (_SOLVERS[type(instance)].solve(instance, UNLIMITED.within(_STEP_SECONDS)),)
    return None


def _size(instance: Any) -> tuple[str, int]:
    size, numbers = _counts(instance)
    return ", ".join(f"{count} {what}" for what, count in size.items()), len(str(max(numbers)))


def _counts(x: Any) -> tuple[dict[str, int], list[Any]]:
    """How many of each part an instance has, and its largest numbers."""
    match x:
        case Formula():
            return {"variables": x.variables, "clauses": len(x.clauses)}, [x.variables]
        case SubsetSum():
            return {"numbers": len(x.numbers)}, [*x.numbers, x.target]
        case Knapsack():
            return {"items": len(x.items)}, [x.capacity, *(item.weight for item in x.items)]
        case VertexCover():
            return {"vertices": x.vertices, "edges": len(x.edges)}, [x.size]
        case SetCover():
            return {"sets": len(x.sets), "elements": x.elements}, [x.size]
    numbers = [x.budget, x.threshold, *(edge.length for edge in x.edges)]
    return {"nodes": len(x.weights), "edges": len(x.edges)}, numbers
