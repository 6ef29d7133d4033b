"""INDEPENDENT SET to CLIQUE. Each vertex stays where it was."""

from problems.classic.clique import Clique
from problems.classic.independent_set import IndependentSet
from problems.views.layout import Layout
from reductions.independent_set_clique import INDEPENDENT_SET_TO_CLIQUE
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import same_vertices

_CONSTRUCTION = """
Join two vertices exactly if they were not joined before. Keep the size.
"""
_FORWARD = """
Keep the set. No two of its vertices were joined, so now every two are.
"""
_BACKWARD = """
Keep the set. Every two of its vertices are joined now, so no two were before.
"""


def _layout(graph: IndependentSet, _: Clique) -> Layout:
    return Layout(same_vertices(graph))


LESSON = Lesson(
    reduction=INDEPENDENT_SET_TO_CLIQUE,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
