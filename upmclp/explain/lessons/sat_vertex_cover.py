"""3-SAT to VERTEX COVER. The variables' pairs are above, and the clauses' triangles below."""

from problems.classic.formulas import Formula
from problems.classic.vertex_cover import VertexCover
from problems.diagrams.diagram import Frame
from problems.views.layout import Layout, vertex_key
from reductions.literals import place_of
from reductions.sat_vertex_cover import SAT_TO_VERTEX_COVER
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import (
    CLAUSE_WIDTH,
    centred,
    clause_triangles,
    corners,
    literal_part,
)

_CONSTRUCTION = """
Each variable gets two joined vertices, one for each of its literals. Each clause gets a vertex
for each of its literals. A clause's vertices are joined to each other, and each is joined to
its literal's own vertex. The size allows one vertex of each variable, and all but one of each
clause.
"""
_FORWARD = """
Choose the true literals. In each clause, choose all the vertices but that of one true literal.
"""
_BACKWARD = """
Any cover needs one vertex of each variable, and all but one of each clause. So it has no more,
and the variables' vertices in it are an assignment. The vertex that a clause leaves out has an
edge to its literal. That literal must be in the cover, and so is true.
"""


def _layout(formula: Formula, _: VertexCover) -> Layout:
    parts = {}
    frames = []
    for x in range(1, formula.variables + 1):
        middle = centred(x - 1, formula.variables, 165)
        keys = [vertex_key(place_of(x)), vertex_key(place_of(-x))]
        for key, literal, at in zip(keys, (x, -x), corners(2, (middle, 0)), strict=True):
            parts[key] = literal_part(formula, literal, at)
        frames.append(Frame(f"variable x{x}", keys))
    count = len(formula.clauses)
    centres = [(centred(position, count, 1.3 * CLAUSE_WIDTH), 200) for position in range(count)]
    of_clauses, round_clauses = clause_triangles(formula, centres, first_vertex=len(parts))
    return Layout(parts | of_clauses, frames + round_clauses)


LESSON = Lesson(
    reduction=SAT_TO_VERTEX_COVER,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
