"""Vertices or cities that are visited in some order. A pick lists those visited so far."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any

from problems.choices import has_an_order, subset_fault
from problems.diagrams.diagram import CHOSEN, FAULT, Mark, Marks
from problems.numbers import brief
from problems.views import grid
from problems.views.graph_drawing import GraphDrawing
from problems.views.grid import Head, Row
from problems.views.layout import Layout, Part, edge_key, vertex_key
from problems.views.placing import circle
from problems.views.view import Listing, Pick, Press, View

_MOST_WITH_ANY_START = 9
"""With more vertices, every pick starts at the same one. That loses no cycle, and saves a page from
holding each once for every start."""
_MOST_CITIES_DRAWN = 6
"""More are shown as a table, since each two have a line with a label."""


class CycleView(View):
    how_to_pick = "Press the vertices in order. Press a visited one to go back to before it."

    def __init__(self, graph: Any, layout: Layout, _: Sequence[Any] = ()) -> None:
        self.instance = graph
        self._visit(GraphDrawing.of(graph, layout), layout)
        self._renamed = self._drawing.renamed(graph)
        self.facts = f"The cycle must visit each vertex once.{self._drawing.what_is_cut}"

    def _visit(self, drawing: GraphDrawing, layout: Layout) -> None:
        self._drawing = drawing
        self._count = len(drawing.keys)
        self.diagram = drawing.diagram
        self.controls = []
        self.presses = {key: Press(position) for position, key in enumerate(drawing.keys)}
        self._steps = {pair: edge_key(i) for i, pair in enumerate(drawing.pairs)}
        """The key of the link for each step that has one."""
        if not drawing.directed:
            self._steps |= {(b, a): key for (a, b), key in self._steps.items()}
        self._start: Pick = ()
        if self._count > _MOST_WITH_ANY_START:
            first = next((key for key in layout.parts if key in self.presses), drawing.keys[0])
            self._start = (self.presses[first].control,)

    def listing(self) -> Listing:
        return self._drawing.listing()

    @property
    def blank(self) -> Pick:
        return self._start

    def witness(self, pick: Pick) -> Any:
        return [self._drawing.labels[position] for position in pick]

    def pick_of(self, witness: Any) -> Pick | None:
        position = self._drawing.position
        labels = self._drawing.labels
        known = labels if isinstance(labels, range) else position
        if not has_an_order(witness) or subset_fault(witness, known, "vertices"):
            return None
        pick = tuple(position[label] for label in witness)
        if self._start and len(pick) == self._count:
            turn = pick.index(self._start[0])
            return (*pick[turn:], *pick[:turn])
        return pick if pick[: len(self._start)] == self._start else None

    def in_words(self, pick: Pick) -> str:
        return f"visit {'; '.join(self._drawing.names[v] for v in pick) or 'nothing'}"

    def _can_step(self, a: int, b: int) -> bool:
        return (a, b) in self._steps

    def goes_wrong(self, pick: Pick) -> bool:
        return len(pick) > 1 and not self._can_step(pick[-2], pick[-1])

    def picks(self) -> Iterator[Pick]:
        pending = [self._start]
        while pending:
            pick = pending.pop()
            yield pick
            if not self.goes_wrong(pick):
                pending += [(*pick, v) for v in range(self._count) if v not in pick]

    def near(self, pick: Pick) -> Iterator[Pick]:
        """Each beginning, and each way to take one step from that."""
        for length in range(len(self._start), len(pick) + 1):
            beginning = pick[:length]
            yield beginning
            yield from ((*beginning, v) for v in range(self._count) if v not in beginning)

    def is_whole(self, pick: Pick) -> bool:
        return len(pick) == self._count

    def question(self, pick: Pick) -> tuple[Any, Any]:
        """After a wrong step the rest does not matter, and any order of it makes a whole pick."""
        if self.goes_wrong(pick):
            pick = (*pick, *(v for v in range(self._count) if v not in pick))
        return self._renamed, [self._renamed.labels[v] for v in pick]

    def own_marks(self, pick: Pick) -> dict[str, Mark]:
        marks = {vertex_key(v): Mark("chosen", str(turn)) for turn, v in enumerate(pick, 1)}
        closed = (*pick, *pick[:1]) if self.is_whole(pick) else pick
        return marks | {self._steps[s]: CHOSEN for s in pairwise(closed) if s in self._steps}

    def effects(self, pick: Pick) -> Marks:
        return {vertex_key(pick[-1]): FAULT} if self.goes_wrong(pick) else {}

    def rules(self) -> dict[str, Any]:
        steps = {f"{a} {b}": key for (a, b), key in self._steps.items()}
        return {"order": self._drawing.keys, "steps": steps}


class TourView(CycleView):
    """Any city may follow any other."""

    how_to_pick = "Press the cities in order. Press a visited one to go back to before it."

    def __init__(self, problem: Any, layout: Layout, _: Sequence[Any] = ()) -> None:
        self.instance = problem
        distances = problem.distances
        cities = range(len(distances))
        is_drawn = len(cities) <= _MOST_CITIES_DRAWN and all(
            distances[a][b] == distances[b][a] for a, b in combinations(cities, 2)
        )
        pairs = list(combinations(cities, 2)) if is_drawn else []
        parts = {
            vertex_key(v): Part(f"city {v}", text=str(v), at=at)
            for v, at in enumerate(circle(len(cities), spacing=170))
        }
        self._visit(GraphDrawing(cities, pairs, False, Layout(parts)), layout)
        self.facts = f"The tour may be at most {brief(problem.limit)} long."
        if is_drawn:
            measured = zip(self.diagram.links, pairs, strict=True)
            links = [replace(link, label=brief(distances[a][b])) for link, (a, b) in measured]
            self.diagram = replace(self.diagram, links=links)
        else:
            heads = [Head(f"to {v}", "") for v in cities]
            rows = [
                Row(vertex_key(v), f"from {v}", f"city {v}", list(map(brief, distances[v])))
                for v in cities[: grid.MOST_ROWS]
            ]
            self.diagram = grid.grid(heads, rows)
            self.facts += grid.what_is_cut(len(cities), len(cities))

    def listing(self) -> Listing:
        rows = [[v, ", ".join(map(brief, row))] for v, row in enumerate(self.instance.distances)]
        return Listing(["from city", "to the cities 0, 1, ..."], rows)

    def _can_step(self, a: int, b: int) -> bool:
        return True

    def question(self, pick: Pick) -> tuple[Any, Any]:
        return self.instance, list(pick)
