"""What `plot` draws for anything but a plain network."""

from typing import Any

from problems.errors import InputError, quoted, require, unexpected
from problems.views.layout import Layout
from problems.views.view import Drawing, View
from reductions.reduction import Reduction
from upmclp.explain.drawings import drawing_alone, drawing_of, problem_of, view_of
from upmclp.explain.example import run_example
from upmclp.explain.lesson import Case, Lesson
from upmclp.explain.lessons.catalogue import lesson_of
from verify.engine.failure import Failure
from verify.paper_problems.ends import source_of


def instance_drawing(instance: Any, witness: Any) -> Drawing:
    problem = problem_of(instance, witness)
    if problem is None or problem.why_rejected is None:
        raise unexpected(instance, "instance", "an Instance, or one of another built-in problem")
    if witness is None:
        return drawing_alone(instance)
    view = view_of(problem, instance, Layout(), [witness])
    return drawing_of(
        view, witness, _verdict(view, witness, problem.why_rejected(instance, witness))
    )


def reduction_drawings(reduction: Reduction, instance: Any, witness: Any) -> list[Drawing]:
    require(reduction, Reduction, "reduction")
    source = source_of(reduction)
    if source.why_illegal and (fault := source.why_illegal(instance)):
        raise InputError(f"instance: {reduction.name} starts from {source.name}, and {fault}")
    lesson = lesson_of(reduction) or Lesson(reduction=reduction, construction="")
    try:
        example = run_example(lesson, Case("", instance, witnesses=(witness, None)), solving=False)
    except Failure as failure:
        raise InputError(f"{reduction.name}: {failure}") from None
    left, right = example.drawings(witness)
    if witness is not None:
        verdict = _verdict(example.source.view, witness, example.source.fault(witness))
        left = left._replace(caption=f"{left.caption} {verdict}")
    return [left, right]


def _verdict(view: View, witness: Any, fault: str | None) -> str:
    """A wrong choice is drawn, with its fault. What has the wrong form cannot be."""
    if view.pick_of(witness) is None and fault:
        raise InputError(f"the witness {quoted(witness)} cannot be drawn: {fault}")
    return f"This is no witness: {fault}." if fault else "This is a witness."
