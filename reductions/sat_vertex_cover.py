"""3-SAT reduces to VERTEX COVER.

Each variable gets two joined vertices, one for each of its literals. Each clause gets a vertex for
each of its literals, all joined to each other, and each joined to that literal's own vertex. A
cover needs one vertex of each pair, and all but one of each clause. It may have no more than that.
The vertex that a clause leaves out must then have its literal in the cover, which makes it true.

>>> build(Formula(2, [(1, -2)]))
VertexCover(vertices=6, edges=((0, 1), (2, 3), (4, 5), (4, 0), (5, 3)), size=3)
"""

from collections.abc import Collection
from itertools import combinations

from problems.classic.formulas import Formula
from problems.classic.three_sat import THREE_SAT
from problems.classic.vertex_cover import VERTEX_COVER, VertexCover
from reductions.literals import place_of
from reductions.reduction import Reduction, with_input_handling


def corners(formula: Formula) -> list[list[tuple[int, int]]]:
    """For each clause, its vertices, each paired with the literal that it stands for."""
    first = 2 * formula.variables
    numbered = []
    for clause in formula.clauses:
        numbered.append(list(enumerate(clause, first)))
        first += len(clause)
    return numbered


def build(formula: Formula) -> VertexCover:
    """The first vertices stand for x1, not x1, x2, not x2, ..."""
    edges = [(place_of(x), place_of(-x)) for x in range(1, formula.variables + 1)]
    for clause in corners(formula):
        edges += combinations([corner for corner, _ in clause], 2)
        edges += [(corner, place_of(literal)) for corner, literal in clause]
    vertices = 2 * formula.variables + sum(len(clause) for clause in formula.clauses)
    # An empty clause takes one away, which rightly leaves too few.
    size = formula.variables + sum(len(clause) - 1 for clause in formula.clauses)
    return VertexCover(vertices, edges, max(0, size))


def forward(formula: Formula, true: Collection[int]) -> list[int]:
    """Choose the true literals, and in each clause all the vertices but one of a true literal."""
    holds = [x if x in true else -x for x in range(1, formula.variables + 1)]
    cover = [place_of(literal) for literal in holds]
    for clause in corners(formula):
        left_out = next(corner for corner, literal in clause if literal in holds)
        cover += [corner for corner, _ in clause if corner != left_out]
    return cover


def backward(formula: Formula, cover: Collection[int]) -> list[int]:
    return [x for x in range(1, formula.variables + 1) if place_of(x) in cover]


SAT_TO_VERTEX_COVER = with_input_handling(
    Formula,
    Reduction(
        build, forward, backward, name="sat-vertex-cover", source=THREE_SAT, target=VERTEX_COVER
    ),
)
