"""What a notebook shows for an instance, a problem, a reduction or a counterexample."""

from contextlib import suppress
from typing import Any

from problems.errors import InputError
from problems.network import Instance, Solution
from problems.pictures.network import scene_of
from problems.problem import Problem
from problems.views.layout import Layout
from problems.views.view import Drawing
from reductions.reduction import Reduction
from upmclp.documents.blocks import Block, Picture
from upmclp.documents.webpage import fragment
from upmclp.explain.counterexample import counterexample_blocks
from upmclp.explain.drawings import as_built_in, drawing_alone, drawing_of, view_of
from upmclp.explain.example import run_example
from upmclp.explain.lessons.catalogue import lesson_of
from upmclp.explain.own import own_lesson
from upmclp.explain.walkthrough import what_it_asks
from verify.engine.failure import Counterexample
from verify.sandbox.loading import apart

_SECONDS_FOR_AN_EXAMPLE = 20
_LARGEST_NETWORK = 20_000
"""In nodes and edges. A larger one would keep a notebook waiting, unasked."""


def as_html(value: Any) -> str | None:
    """None if there is nothing to show but its `repr`."""
    match value:
        case Instance():
            return _network(value)
        case Problem():
            return fragment(problem_blocks(value))
        case Reduction():
            return fragment([repr(value).strip("<>"), *_example_of(value)])
        case Counterexample():
            return fragment(counterexample_blocks(value))
        case _:
            return fragment([drawing_alone(value)])


def _network(network: Instance) -> str | None:
    """As `plot` draws it, so that a network with coordinates is a map."""
    if len(network.weights) + len(network.edges) > _LARGEST_NETWORK:
        return None
    summary = repr(network)
    return fragment([Picture("network", "A network", summary, scene_of(network, Solution([])))])


def problem_blocks(problem: Problem) -> list[Block | Drawing]:
    """Its question, and a small YES with a witness."""
    blocks: list[Block | Drawing] = [f"{problem.name}: {what_it_asks(problem)}"]
    known = as_built_in(problem)
    if known and known.presentation:
        yes, _ = known.presentation.examples()
        witness = known.solve(yes)
        view = view_of(known, yes, Layout(), [witness])
        blocks.append(drawing_of(view, witness, "A YES, with a witness."))
    return blocks


def _example_of(reduction: Reduction) -> list[Drawing]:
    """Just to look at a user's reduction must not hang the notebook, nor raise an error."""

    def drawings() -> list[Drawing]:
        lesson = lesson_of(reduction) or own_lesson(reduction)
        example = run_example(lesson, lesson.all_cases[0])
        return example.drawings(example.source.witness)

    if lesson_of(reduction):
        return drawings()
    with suppress(InputError):
        return apart(drawings, str(reduction.name), _SECONDS_FOR_AN_EXAMPLE)
    return []
