"""A graph to be coloured. In a pick, 0 is no colour, and c + 1 is the colour c."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

from problems.choices import is_among, subset_fault
from problems.diagrams.diagram import FAULT, Mark, Marks
from problems.views.graph_drawing import GraphDrawing
from problems.views.layout import Layout, edge_key
from problems.views.view import Listing, Pick, Press, View

_COLOURS = (Mark("colour-0", "0"), Mark("colour-1", "1"), Mark("colour-2", "2"))


class ColouringView(View):
    how_to_pick = "Press a vertex to give it the next colour: 0, 1, 2 or none."

    def __init__(self, graph: Any, layout: Layout, _: Sequence[Any] = ()) -> None:
        self.instance = graph
        self._drawing = GraphDrawing.of(graph, layout)
        self._first_vertices = cache(partial(self._drawing.renamed, graph))
        keys = self._drawing.keys
        self.diagram = self._drawing.diagram
        self.controls = [[{}, *({key: colour} for colour in _COLOURS)] for key in keys]
        self.presses = {key: Press(control) for control, key in enumerate(keys)}
        self.facts = f"The two ends of each edge must differ in colour.{self._drawing.what_is_cut}"
        self._earlier: list[list[tuple[int, int]]] = [[] for _ in keys]
        """For each vertex, its edges to earlier ones: the edge's position, and its other end."""
        for i, pair in enumerate(self._drawing.pairs):
            self._earlier[max(pair)].append((i, min(pair)))

    def listing(self) -> Listing:
        return self._drawing.listing()

    def witness(self, pick: Pick) -> Any:
        return _coloured(self._drawing.labels, pick)

    def pick_of(self, witness: Any) -> Pick | None:
        if not isinstance(witness, Mapping):
            return None
        if subset_fault(list(witness), self.instance.known(), "vertices"):
            return None
        if not all(is_among(colour, range(3)) for colour in witness.values()):
            return None
        return tuple(int(witness.get(label, -1)) + 1 for label in self._drawing.labels)

    def in_words(self, pick: Pick) -> str:
        colours = _coloured(range(len(pick)), pick)
        names = self._drawing.names
        classes = ["; ".join(names[v] for v in colours if colours[v] == c) for c in range(3)]
        return ". ".join(f"colour {c}: {members or 'none'}" for c, members in enumerate(classes))

    def _clash(self, pick: Pick) -> int | None:
        """The first edge from the pick's last vertex to an earlier one of its colour."""
        if not pick or not pick[-1]:
            return None
        return next((i for i, v in self._earlier[len(pick) - 1] if pick[v] == pick[-1]), None)

    def goes_wrong(self, pick: Pick) -> bool:
        return bool(pick) and (not pick[-1] or self._clash(pick) is not None)

    def picks(self) -> Iterator[Pick]:
        pending: list[Pick] = [()]
        while pending:
            pick = pending.pop()
            if self.goes_wrong(pick) or len(pick) == len(self.controls):
                yield pick
            else:
                pending += [(*pick, option) for option in (3, 2, 1, 0)]

    def is_whole(self, pick: Pick) -> bool:
        return len(pick) == len(self.controls) and all(pick)

    def question(self, pick: Pick) -> tuple[Any, Any]:
        """What is wrong with the first vertices stays wrong, however the others are coloured."""
        graph = self._first_vertices(len(pick))
        return graph, _coloured(graph.labels, pick)

    def effects(self, pick: Pick) -> Marks:
        clash = self._clash(pick)
        return {} if clash is None else {edge_key(clash): FAULT}


def _coloured(labels: Sequence[Any], pick: Pick) -> dict[Any, int]:
    return {label: option - 1 for label, option in zip(labels, pick, strict=False) if option}
