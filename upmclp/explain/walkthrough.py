"""The walkthrough of any reduction. Each function here writes one or more of its sections."""

from typing import Any

from problems.errors import clipped
from problems.problem import Problem
from upmclp.documents.blocks import Document
from upmclp.explain.counterexample import counterexample_blocks
from upmclp.explain.drawings import as_built_in
from upmclp.explain.example import Example, Side, run_example
from upmclp.explain.lesson import Case, Lesson
from upmclp.explain.prose import Prose
from verify.engine.failure import Failure
from verify.engine.outcome import Outcome
from verify.paper_problems.ends import source_of, target_of

_MOST_ROWS = 40
"""The whole gadget of a built-in example fits."""


def walkthrough(lesson: Lesson, outcome: Outcome | None = None) -> Document:
    """A user's reduction has no proof, but the `outcome` of its checks."""
    out = Prose(lesson.title)
    the_questions(out, lesson)
    the_construction(out, lesson)
    the_examples(out, lesson)
    why_it_works(out, lesson, outcome)
    return out.document()


def the_questions(out: Prose, lesson: Lesson) -> None:
    source = source_of(lesson.reduction)
    target = target_of(lesson.reduction)
    out.section("The two questions")
    for role, problem in (("source", source), ("target", target)):
        out.say(f"The {role} is {problem.name}. {what_it_asks(problem)}")
    out.say(
        "A witness shows that the answer is YES. A reduction turns each instance of the source "
        "into one of the target, its gadget, with the same answer. A fast method for the target "
        "would then solve the source too."
    )


def what_it_asks(problem: Problem) -> str:
    known = as_built_in(problem)
    if known and known.presentation:
        return f"{known.presentation.asks} A witness is {known.presentation.witness}."
    return "It is your own problem. Does its check accept some witness for the instance?"


def the_construction(out: Prose, lesson: Lesson) -> None:
    out.section("The construction")
    out.paragraphs(lesson.construction)


def the_examples(out: Prose, lesson: Lesson) -> None:
    cases = [case for case in lesson.all_cases if case.altered is None]
    if lesson.worked:
        lesson.worked(out, cases[0].source)
        return
    for case in cases:
        out.section(case.title)
        _one_example(out, lesson, case)


def _one_example(out: Prose, lesson: Lesson, case: Case) -> None:
    try:
        example = run_example(lesson, case)
    except Failure as failure:
        found = failure.counterexample
        out.say(f"Take {clipped(found.shown['source'].text, 300)}. There is no gadget to show.")
        out.say(f"{found.kind}: {found.message}.")
        return
    if case.remark:
        out.say(case.remark)
    _show(out, f"Take this instance of {example.source.end.name}.", example.source)
    _show(out, f"From it, build makes this instance of {example.target.end.name}.", example.target)
    if example.source.witness is not None:
        out.say(f"Forward. The source's solver finds a witness: {_words(example.source)}.")
        _carry(out, example.source, example.target)
    if example.target.witness is not None:
        out.say(
            "Backward. The target's solver knows nothing of the source. It finds a witness: "
            f"{_words(example.target)}."
        )
        _carry(out, example.target, example.source)
    out.say(the_answers(example))


def _show(out: Prose, lead: str, side: Side) -> None:
    out.say(f"{lead} {side.view.facts}".strip())
    headers, rows = side.view.listing()
    if rows:
        out.table(headers, rows, _MOST_ROWS, widest_cell=120)


def _words(side: Side) -> str:
    return side.in_words(side.witness)


def _carry(out: Prose, start: Side, finish: Side) -> None:
    image = start.carry(start.witness)
    if image.error:
        out.say(f"But {start.carry.name} fails on it: {image.error}.")
        return
    out.say(
        f"The map {start.carry.name} turns that into: {finish.in_words(image.witness)}. "
        f"The checker of {finish.end.name} {_verdict(finish, image.witness)}."
    )


def _verdict(side: Side, witness: Any) -> str:
    fault = side.fault(witness)
    return f"rejects it: {fault}" if fault else "accepts it"


def the_answers(example: Example) -> str:
    source = example.source.answer
    target = example.target.answer
    if "undecided" in (source, target):
        return f"Within the limits, the source is {source} and the target is {target}."
    if source != target:
        return f"The source is a {source}, but the target is a {target}. The answer has changed."
    if source == "YES":
        return "The answer is YES on both sides."
    return "The answer is NO on both sides: the solver of each finds that it has no witness."


def why_it_works(out: Prose, lesson: Lesson, outcome: Outcome | None) -> None:
    if outcome:
        _what_the_checks_found(out, outcome)
        return
    out.section("The proof, forward: a YES stays a YES")
    out.say("Take any witness of the source. We make one of the target.")
    out.paragraphs(lesson.forward)
    out.section("The proof, backward: a NO stays a NO")
    out.say(
        "Take any witness of the target. We make one of the source. So if the source has none, "
        "neither has the target."
    )
    out.paragraphs(lesson.backward)


def _what_the_checks_found(out: Prose, outcome: Outcome) -> None:
    if outcome.counterexample:
        out.section("The counterexample")
        out.say("The checks have refuted this reduction.")
        out.add(counterexample_blocks(outcome.counterexample))
    else:
        out.section("What the checks found")
        verdict = outcome.verdict_in_words if outcome.as_expected else outcome.verdict
        out.say(f"The verdict: {verdict}. The evidence: {outcome.strength}.")
    for note in outcome.notes:
        out.say(f"Note: {note}.")
    if outcome.replay:
        out.say(f"To run those checks again: {outcome.replay}")
