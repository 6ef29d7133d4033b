"""VERTEX COVER reduces to SET COVER.

The elements are the edges. Each vertex becomes the set of the edges that it touches.

>>> build(VertexCover(3, [(0, 1), (1, 2)], size=1))
SetCover(elements=2, sets=((0,), (0, 1), (1,)), size=1)
"""

from collections.abc import Collection

from problems.classic.set_cover import SET_COVER, SetCover
from problems.classic.vertex_cover import VERTEX_COVER, VertexCover
from reductions.reduction import Reduction, with_input_handling


def build(graph: VertexCover) -> SetCover:
    sets: list[list[int]] = [[] for _ in range(graph.vertices)]
    for element, (a, b) in enumerate(graph.edges):
        sets[a].append(element)
        sets[b].append(element)
    return SetCover(len(graph.edges), sets, graph.size)


def forward(_: VertexCover, vertices: Collection[int]) -> list[int]:
    return list(vertices)


def backward(_: VertexCover, sets: Collection[int]) -> list[int]:
    return list(sets)


VERTEX_COVER_TO_SET_COVER = with_input_handling(
    VertexCover,
    Reduction(
        build,
        forward,
        backward,
        name="vertex-cover-set-cover",
        source=VERTEX_COVER,
        target=SET_COVER,
    ),
)
