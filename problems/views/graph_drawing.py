"""A graph as boxes and links, for every view that has one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from problems.diagrams.diagram import BOX_HEIGHT, Box, Diagram, Link, text_width
from problems.errors import clipped
from problems.in_full import in_full
from problems.views.layout import Layout, edge_key, vertex_key
from problems.views.placing import placed
from problems.views.view import Listing

MOST_LABELLED = 100
"""More vertices are drawn as dots."""
MOST_VERTICES = 400
MOST_EDGES = 3_000
"""A picture of a larger graph shows its beginning."""
_LONGEST_LABEL = 22


@dataclass(frozen=True)
class _Name:
    """A label that a checker's reason shows with no quotes round it."""

    text: str

    def __str__(self) -> str:
        return self.text


def label_text(label: Any) -> str:
    """
    >>> label_text((0, "in")), label_text("a")
    ('0, in', 'a')
    """
    if isinstance(label, tuple) and label:
        inner = (f"({label_text(x)})" if isinstance(x, tuple) else label_text(x) for x in label)
        return ", ".join(inner)
    return label if isinstance(label, str) else in_full(label)


class GraphDrawing:
    """Inside, the vertices are known by their positions among the `labels`."""

    def __init__(
        self, labels: Sequence[Any], links: Sequence[Any], directed: bool, layout: Layout
    ) -> None:
        self.labels = labels
        self.directed = directed
        self._layout = layout
        self.position = {label: position for position, label in enumerate(labels)}
        self.pairs = [(self.position[a], self.position[b]) for a, b in links]
        self.keys = [vertex_key(position) for position in range(len(labels))]
        self.names = [
            layout[key].name or (label if isinstance(label, str) else in_full(label))
            for key, label in zip(self.keys, labels, strict=True)
        ]
        self.diagram = Diagram(boxes=self._boxes(), links=self._links(), frames=layout.frames)

    @classmethod
    def of(cls, graph: Any, layout: Layout) -> "GraphDrawing":
        """For an instance of one of the textbook problems."""
        return cls(graph.labels, graph.links, graph.directed, layout)

    @property
    def what_is_cut(self) -> str:
        """A sentence to add to the facts, or nothing."""
        if len(self.labels) <= MOST_VERTICES and len(self.pairs) <= MOST_EDGES:
            return ""
        return (
            f" This is only a part of {len(self.labels):,} vertices and {len(self.pairs):,} edges."
        )

    def _boxes(self) -> list[Box]:
        labels = self.labels[:MOST_VERTICES]
        parts = [self._layout[key] for key in self.keys[:MOST_VERTICES]]
        texts = [
            part.text if part.at else clipped(label_text(label), _LONGEST_LABEL)
            for part, label in zip(parts, labels, strict=True)
        ]
        points = [part.at for part in parts if part.at]
        are_dots = len(points) < len(labels) > MOST_LABELLED
        if len(points) < len(labels):
            spacing = BOX_HEIGHT if are_dots else max(map(text_width, texts)) + 46
            pairs = [pair for pair in self.pairs if max(pair) < len(labels)]
            points = placed(labels, pairs, spacing)
        return [
            Box(
                key=self.keys[position],
                at=points[position],
                text=texts[position],
                name=part.name or f"the vertex {self.names[position]}",
                shape="dot" if are_dots or part.is_a_dot else "round",
                note=part.note,
            )
            for position, part in enumerate(parts)
        ]

    def _links(self) -> list[Link]:
        shown = [(i, a, b) for i, (a, b) in enumerate(self.pairs) if max(a, b) < MOST_VERTICES]
        kind = "arc from {} to {}" if self.directed else "edge between {} and {}"
        return [
            Link(
                key=edge_key(i),
                start=self.keys[a],
                end=self.keys[b],
                name=f"the {kind.format(self.names[a], self.names[b])}",
                arrow=self.directed,
                via=self._layout[edge_key(i)].via,
            )
            for i, a, b in shown[:MOST_EDGES]
            if a != b
        ]

    def listing(self) -> Listing:
        """The vertices are numbered, since a row of long names could not be read."""
        following: list[list[int]] = [[] for _ in self.labels]
        for a, b in self.pairs:
            following[a].append(b)
            if not self.directed:
                following[b].append(a)
        joined = [", ".join(map(str, sorted(set(others)))) or "none" for others in following]
        heading = "has arcs to" if self.directed else "is joined to"
        if self.names == [str(position) for position in range(len(self.names))]:
            return Listing(["vertex", heading], list(enumerate(joined)))
        rows = [[position, name, joined[position]] for position, name in enumerate(self.names)]
        return Listing(["vertex", "it is", heading], rows)

    def renamed(self, graph: Any, count: int | None = None) -> Any:
        """The instance with these names for its labels, so that the checker's reasons use them.

        With a `count`, only so many of its vertices are kept.
        """
        labels: Sequence[Any] = self.labels
        if self._layout.parts and len(set(self.names)) == len(self.names):
            labels = [_Name(f"[{name}]" if " " in name else name) for name in self.names]
        labels = labels[:count]
        links = [(labels[a], labels[b]) for a, b in self.pairs if max(a, b) < len(labels)]
        return replace(graph, vertices=list(labels), **{graph.links_field: links})
