"""A graph of which some vertices are chosen."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from problems.diagrams.diagram import CHOSEN, FAULT, Marks
from problems.views.graph_drawing import GraphDrawing
from problems.views.layout import Layout, edge_key, vertex_key
from problems.views.view import Listing, Pick, SubsetView

Effects: TypeAlias = Callable[[Sequence[tuple[int, int]], Pick], Marks]
"""Takes the edges and a pick. It marks only the first fault, which is the one that is named."""


def edges_inside(pairs: Sequence[tuple[int, int]], pick: Pick) -> Marks:
    return {edge_key(i): CHOSEN for i, (a, b) in enumerate(pairs) if pick[a] and pick[b]}


def first_edge_inside(pairs: Sequence[tuple[int, int]], pick: Pick) -> Marks:
    return dict.fromkeys(list(edges_inside(pairs, pick))[:1], FAULT)


def first_edge_untouched(pairs: Sequence[tuple[int, int]], pick: Pick) -> Marks:
    return first_edge_inside(pairs, tuple(1 - on for on in pick))


def first_vertex_undominated(pairs: Sequence[tuple[int, int]], pick: Pick) -> Marks:
    dominated = {end for a, b in pairs if pick[a] or pick[b] for end in (a, b)}
    others = [v for v, on in enumerate(pick) if not on and v not in dominated]
    return {vertex_key(v): FAULT for v in others[:1]}


class VertexSetView(SubsetView):
    how_to_pick = "Press a vertex to choose it, or to drop it."

    def __init__(self, effects: Effects, graph: Any, layout: Layout, _: Sequence[Any] = ()) -> None:
        self.instance = graph
        self._effects = effects
        self._drawing = GraphDrawing.of(graph, layout)
        self._renamed = self._drawing.renamed(graph)
        self.diagram = self._drawing.diagram
        self.switches(graph.labels, self._drawing.keys, self._drawing.names)
        bound = "least" if graph.wants_many else "most"
        self.facts = f"Choose at {bound} {graph.size} of the vertices.{self._drawing.what_is_cut}"

    def listing(self) -> Listing:
        return self._drawing.listing()

    def effects(self, pick: Pick) -> Marks:
        return self._effects(self._drawing.pairs, pick)

    def question(self, pick: Pick) -> tuple[Any, Any]:
        labels = self._renamed.labels
        return self._renamed, [label for label, on in zip(labels, pick, strict=True) if on]
