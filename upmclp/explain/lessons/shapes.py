"""What several layouts share."""

from collections.abc import Sequence
from typing import Any

from problems.classic.formulas import Cnf
from problems.diagrams.diagram import Frame, Point
from problems.network import Instance
from problems.views.formulas import clause_name, literal_in_words, literal_sign
from problems.views.graph_drawing import GraphDrawing
from problems.views.layout import (
    Layout,
    Part,
    clause_key,
    edge_key,
    literal_key,
    variable_key,
    vertex_key,
)

CLAUSE_WIDTH = 175
"""Of the triangle of a clause, with room to its neighbours."""


def corners(count: int, centre: Point) -> Sequence[Point]:
    """For the one, two or three literals of a clause, from left to right."""
    offsets = {1: [(0, 0)], 2: [(-42, 0), (42, 0)], 3: [(-45, 36), (0, -36), (45, 36)]}
    return [(centre[0] + dx, centre[1] + dy) for dx, dy in offsets.get(count, [])]


def centred(position: int, count: int, pitch: float) -> float:
    """The place of one of some things in a row, whose middle is at 0."""
    return (position - (count - 1) / 2) * pitch


def occurrences_of(formula: Cnf, literal: int) -> list[str]:
    """The keys of the literal's variable, and of each place where a clause holds the literal."""
    holding = [j for j, clause in enumerate(formula.clauses) if literal in clause]
    return [variable_key(abs(literal)), *(literal_key(j, literal) for j in holding)]


def literal_part(formula: Cnf, literal: int, at: Point) -> Part:
    """A vertex for the literal itself."""
    return Part(
        literal_in_words(literal), occurrences_of(formula, literal), literal_sign(literal), at=at
    )


def clause_triangles(
    formula: Cnf, centres: Sequence[Point], first_vertex: int
) -> tuple[dict[str, Part], list[Frame]]:
    """A vertex for each literal of each clause, in their order, and a frame round each clause."""
    parts: dict[str, Part] = {}
    frames = []
    for position, (clause, centre) in enumerate(zip(formula.clauses, centres, strict=True)):
        name = clause_name(position)
        keys = [vertex_key(first_vertex + len(parts) + place) for place in range(len(clause))]
        for key, literal, at in zip(keys, clause, corners(len(clause), centre), strict=True):
            origin = [
                literal_key(position, literal),
                clause_key(position),
                variable_key(abs(literal)),
            ]
            parts[key] = Part(
                f"{literal_in_words(literal)} in {name}", origin, literal_sign(literal), at=at
            )
        if keys:
            frames.append(Frame(f"clause {name}", keys))
    return parts, frames


def points_of(graph: Any, scale: float = 1) -> list[Point]:
    """Where the source's own picture has its vertices, so that the gadget can look like it."""
    boxes = GraphDrawing.of(graph, Layout()).diagram.boxes
    return [(scale * box.at[0], scale * box.at[1]) for box in boxes]


def same_vertices(graph: Any, scale: float = 1) -> dict[str, Part]:
    return {
        vertex_key(v): Part(str(v), [vertex_key(v)], str(v), at=at)
        for v, at in enumerate(points_of(graph, scale))
    }


def edges_between(graph: Any, a: int, b: int) -> list[str]:
    """The keys of the source's edges that join those two vertices."""
    return [edge_key(i) for i, edge in enumerate(graph.numbered().links) if set(edge) == {a, b}]


def node_layout(gadget: Instance, parts: dict[Any, Part], frames: Sequence[Frame] = ()) -> Layout:
    """`parts` is by node. An edge stands for whatever both of its ends do; or, if one of them
    stands for nothing, for what the other does."""
    keyed = {vertex_key(i): parts[node] for i, node in enumerate(gadget.weights)}
    for i, edge in enumerate(gadget.edges):
        one = parts[edge.source].stands_for
        other = parts[edge.target].stands_for
        shared = [key for key in one if key in other] if one and other else [*one, *other]
        keyed[edge_key(i)] = Part(stands_for=shared)
    return Layout(keyed, frames)


def node_keys(gadget: Instance, nodes: Sequence[Any]) -> list[str]:
    order = list(gadget.weights)
    return [vertex_key(order.index(node)) for node in nodes]
