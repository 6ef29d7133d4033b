"""The view and the picture of any instance."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from problems.classic.graphs import Graph
from problems.classic.hamiltonian_cycle import HAMILTONIAN_CYCLE
from problems.classic.three_colouring import THREE_COLOURING
from problems.problem import Problem
from problems.views.layout import Layout
from problems.views.listed import MOST_OPTIONS, ListedView
from problems.views.view import Drawing, View
from verify.paper_problems.catalogue import BUILT_IN_PROBLEMS


def problem_of(instance: object, witness: object = None) -> Problem | None:
    """The built-in problem that it belongs to. A graph's is told by the form of its witness."""
    if isinstance(instance, Graph):
        is_a_colouring = witness is None or isinstance(witness, Mapping)
        return THREE_COLOURING if is_a_colouring else HAMILTONIAN_CYCLE
    of_its_type = (p for p in BUILT_IN_PROBLEMS if p.instance_type is type(instance))
    return next(of_its_type, None)


def as_built_in(problem: Problem) -> Problem | None:
    """An altered copy of a built-in problem asks the same question if it has the same checker."""
    return next((p for p in BUILT_IN_PROBLEMS if p.check == problem.check), None)


def view_of(problem: Problem | None, instance: Any, layout: Layout, seen: Sequence[Any]) -> View:
    """The reader can pick each of the witnesses that were `seen`, as far as there is room."""
    known = problem and as_built_in(problem)
    if known and known.presentation:
        return known.presentation.view(instance, layout, seen)
    guesses = []
    if problem and problem.guesses:
        with suppress(Exception):  # It is a user's.
            guesses = list(islice(problem.guesses(instance), MOST_OPTIONS))
    half = MOST_OPTIONS // 2  # The witnesses must leave room for some wrong guesses.
    return ListedView(instance, [*seen[:half], *guesses])


def drawing_of(view: View, witness: Any, caption: str) -> Drawing:
    """A witness that has the wrong form is left out."""
    pick = None if witness is None else view.pick_of(witness)
    marks = {} if pick is None else view.marks(pick)
    return Drawing(view.diagram, marks, f"{caption} {view.facts}".strip())


def drawing_alone(instance: Any, witness: Any = None, caption: str = "") -> Drawing:
    """For an instance whose problem is not given."""
    seen = [] if witness is None else [witness]
    view = view_of(problem_of(instance, witness), instance, Layout(), seen)
    if isinstance(instance, Graph) and witness is None:  # It may be asked either question.
        return Drawing(view.diagram, {}, caption)
    return drawing_of(view, witness, caption)
