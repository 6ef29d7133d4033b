"""The walkthrough from 3-SAT down to Up-MCLP, and back."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import z3

from problems.classic.formulas import Formula, clause_in_words
from problems.classic.set_cover import SetCover
from problems.classic.subset_sum import SubsetSum
from problems.classic.three_sat import THREE_SAT
from problems.classic.vertex_cover import VertexCover
from problems.clock import UNLIMITED, Stopped
from problems.knapsack import Knapsack
from problems.network import Instance
from problems.problem import Problem, Size
from problems.views.formulas import literal_in_words
from problems.views.view import Drawing
from reductions.knapsack_path import PATH
from reductions.knapsack_star import STAR
from reductions.knapsack_triangles import TRIANGLES
from reductions.reduction import Reduction
from reductions.sat_subset_sum import SAT_TO_SUBSET_SUM
from reductions.sat_vertex_cover import SAT_TO_VERTEX_COVER
from reductions.set_cover_bipartite import BIPARTITE, ROOT
from reductions.subset_sum_knapsack import SUBSET_SUM_TO_KNAPSACK
from reductions.vertex_cover_set_cover import VERTEX_COVER_TO_SET_COVER
from upmclp.documents.blocks import Document
from upmclp.explain.example import run_example
from upmclp.explain.lesson import Case
from upmclp.explain.lessons.catalogue import lesson_named
from upmclp.explain.prose import MOST_ROWS, Prose, listing, solution_words
from upmclp.terminal import progress
from verify.paper_problems.ends import target_of

_Z3_SECONDS = 120
_OWN_SOLVER_SECONDS = 3


class _Link(NamedTuple):
    """One reduction of a chain, and how its target is solved on its own."""

    reduction: Reduction
    quick_up_to: int
    """With no more numbers, items, vertices, sets or nodes than this, its solver is quick."""
    hinted: Callable[[Any], Any] = lambda instance: instance
    """Tells that solver something that the proof shows."""


class _Question(NamedTuple):
    """The formula, or what a link has made of it."""

    name: str
    problem: Problem
    instance: Any
    for_its_solver: Any
    """None if it is too large."""


def _on_the_root(gadget: Instance) -> Instance:
    """The anchor forces this, and knowing it saves the solver minutes."""
    return replace(gadget, existing=[ROOT])


_QUICK_VARIABLES = 50
_WEAK = [
    _Link(SAT_TO_SUBSET_SUM, quick_up_to=28),
    _Link(SUBSET_SUM_TO_KNAPSACK, quick_up_to=18),
    _Link(STAR, quick_up_to=19),
]
_STRONG = [
    _Link(SAT_TO_VERTEX_COVER, quick_up_to=40),
    _Link(VERTEX_COVER_TO_SET_COVER, quick_up_to=30),
    _Link(BIPARTITE, quick_up_to=60, hinted=_on_the_root),
]
_EXAMPLE = Formula(3, [(1, 2, 3), (-1, -2, 3), (-1, 2, -3), (1, -2, -3)])
_FOUND = {
    "YES": "An assignment satisfies it. That witness is now carried down each chain, and back.",
    "NO": "No assignment satisfies it. A witness at any step could be carried back to one, so the "
    "other answers follow by the reductions.",
    "undecided": f"It is undecided after {_Z3_SECONDS} s, and so is each question below.",
}


def walkthrough(formula: Formula | None) -> Document:
    with progress("solving the formula with Z3") as update:
        return _walk(formula or _EXAMPLE, update)


def _walk(formula: Formula, update: Callable[..., None]) -> Document:
    answer, true = _by_z3(formula)
    out = Prose("From 3-SAT to Up-MCLP, by two chains of reductions")
    out.say(
        "3-SAT asks whether the variables of a formula can be set so that every clause has a true "
        "literal. It is NP-hard, by Cook's theorem. Each step below turns a question into another "
        "with the same answer, and so passes the hardness on. Positions are counted from 0."
    )
    out.section("The formula")
    clauses = map(clause_in_words, formula.clauses)
    out.table(["clause", "literals"], [[f"c{j}", words] for j, words in enumerate(clauses, 1)])

    out.say(f"The formula is solved once, by Z3. {_FOUND[answer]}")
    sizes = []
    for title, links, describe, other_gadgets in (
        ("The first chain: through large numbers", _WEAK, _describe_weak, [PATH, TRIANGLES]),
        ("The second chain: through small numbers", _STRONG, _describe_strong, []),
    ):
        update(description=title.lower())
        questions = _questions(formula, links)
        out.section(title)
        describe(out, *(question.instance for question in questions))
        if questions[1].for_its_solver is not None:  # The first gadget is small enough to draw.
            out.add(_drawings(links[0].reduction, formula, true))
        if answer != "undecided":
            _there_and_back(out, [link.reduction for link in links], questions, true)
        sizes += [_size_row(name, problem, instance) for name, problem, instance, _ in questions]
        for gadget in other_gadgets:
            built = gadget.build(questions[-2].instance)
            sizes.append(_size_row(f"Up-MCLP, {gadget.name}", target_of(gadget), built))

    out.section("Weak and strong hardness")
    out.table(["problem", "size", "digits of its largest number"], sizes)
    out.say(
        "Both chains grow only polynomially. But the first needs a digit for each variable and "
        "each clause, so its numbers are exponential in the formula. A method whose time grows "
        "with the numbers themselves, such as Algorithm 2, is slow on them and fast on small ones: "
        "the hardness is weak. In the second chain no number exceeds the size of the instance. "
        "Small numbers do not help there: the hardness is strong."
    )
    return out.document()


def _drawings(reduction: Reduction, formula: Formula, true: list[int] | None) -> list[Drawing]:
    lesson = lesson_named(reduction.name)
    assert lesson, "every step of these chains has one"
    return run_example(lesson, Case("", formula), solving=False).drawings(true)


def _by_z3(formula: Formula) -> tuple[str, list[int] | None]:
    """The answer, and for a YES the true variables."""
    solver = z3.SolverFor("QF_FD")
    names = range(1, formula.variables + 1)
    solver.set(timeout=1000 * _Z3_SECONDS)
    for clause in formula.clauses:
        solver.add(z3.Or([z3.Bool(x) if x > 0 else z3.Not(z3.Bool(-x)) for x in clause]))
    verdict = solver.check()
    if verdict == z3.sat:
        model = solver.model()
        return "YES", [x for x in names if z3.is_true(model[z3.Bool(x)])]
    if verdict == z3.unknown and "interrupt" in solver.reason_unknown():  # Z3 hears Ctrl-C itself.
        raise KeyboardInterrupt
    return "NO" if verdict == z3.unsat else "undecided", None


def _describe_weak(
    out: Prose, formula: Formula, sums: SubsetSum, sack: Knapsack, star: Instance
) -> None:
    out.say(
        "To SUBSET SUM. Each number has a digit for each variable, then one for each clause. A "
        "literal's number has a 1 for its variable, and a 1 for each clause that holds it. The "
        "target's 1s force one literal of each variable. Its 4s force a true literal in each "
        "clause, since that clause's two spare numbers add only 3."
    )
    variables = range(1, formula.variables + 1)
    labels = [literal_in_words(sign * x) for x in variables for sign in (1, -1)]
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


def _questions(formula: Formula, links: list[_Link]) -> list[_Question]:
    small = formula.variables <= _QUICK_VARIABLES
    questions = [_Question(THREE_SAT.name, THREE_SAT, formula, formula if small else None)]
    for link in links:
        problem = target_of(link.reduction)
        instance = link.reduction.build(questions[-1].instance)
        name = f"{problem.name}, {link.reduction.name}" if link is links[-1] else problem.name
        main_count, *_ = _size(problem, instance).parts.values()
        for_its_solver = link.hinted(instance) if main_count <= link.quick_up_to else None
        questions.append(_Question(name, problem, instance, for_its_solver))
    return questions


def _own_witnesses(questions: list[_Question]) -> dict[str, Any]:
    """For each question that its own solver answers quickly: a witness, or None for NO."""
    found = {}
    for name, problem, _, instance in questions:
        if instance is not None and problem.solve_within:
            with suppress(Stopped):
                found[name] = problem.solve_within(instance, UNLIMITED.within(_OWN_SOLVER_SECONDS))
    return found


def _there_and_back(
    out: Prose, steps: list[Reduction], questions: list[_Question], true: Any
) -> None:
    """`true` lists the true variables, or is None for a NO."""
    own = _own_witnesses(questions)
    for name, witness in own.items():
        if (witness is None) != (true is None):
            raise AssertionError(f"Z3 and the solver of {name} give different answers")
    verdict = "NO" if true is None else "YES"
    how = "the reductions" if true is None else "a checked witness"
    rows = [
        [name, verdict, how if i else "Z3", "agrees" if name in own else "-"]
        for i, (name, *_) in enumerate(questions)
    ]
    out.say(
        "Where that is quick, a question also goes to a solver of its own, which knows nothing "
        "of the others. A dash means that the question is too large for that."
    )
    out.table(["problem", "answer", "known by", "own solver"], rows)
    if true is None:
        return

    first, *_, last = questions
    witness = _checked(first, true)
    for step, (source, target) in zip(steps, pairwise(questions), strict=True):
        witness = _checked(target, step.forward(source.instance, witness))
    origin = "Z3's assignment, carried down,"
    if last.name in own:
        origin = "The solver's solution"
        witness = _checked(last, own[last.name])
    out.say(f"{origin} passes the checker: {solution_words(witness)}. Carried back, it gives:")

    in_words = {}
    for step, source in reversed(list(zip(steps, questions[:-1], strict=True))):
        witness = _checked(source, step.backward(source.instance, witness))
        in_words[source.name] = f"choose {listing(witness)}"
    in_words[first.name] = f"{_assignment(first.instance, witness)}. This satisfies every clause."
    out.terms(in_words)


def _assignment(formula: Formula, true: list[int]) -> str:
    if formula.variables > MOST_ROWS:
        return f"true are {', '.join(f'x{x}' for x in true) or 'none'}; the others are false"
    return ", ".join(f"x{x} {str(x in true).lower()}" for x in range(1, formula.variables + 1))


def _checked(question: _Question, witness: Any) -> Any:
    if not question.problem.check(question.instance, witness):
        name = question.problem.name
        raise AssertionError(f"the checker of {name} rejects the witness that reached it")
    return witness


def _size(problem: Problem, instance: Any) -> Size:
    assert problem.size_of, "every problem of these chains has one"
    return problem.size_of(instance)


def _size_row(name: str, problem: Problem, instance: Any) -> list[object]:
    parts, largest_number = _size(problem, instance)
    counts = ", ".join(f"{count} {what}" for what, count in parts.items())
    return [name, counts, len(str(largest_number))]
