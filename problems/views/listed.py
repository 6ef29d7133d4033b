"""An instance of a problem that we know nothing of, above a list of its guesses."""

import textwrap
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from problems.diagrams.diagram import BOX_HEIGHT, CHOSEN, Box, Diagram, Marks, text_width
from problems.errors import clipped
from problems.in_full import in_full, is_a_networkx_graph
from problems.views.graph_drawing import GraphDrawing
from problems.views.layout import Layout
from problems.views.view import Listing, Pick, Press, View

MOST_OPTIONS = 24
_LINE_LENGTH = 50
_MOST_LINES = 20
_WIDTH = 460


class ListedView(View):
    """There is one control, and each of the `guesses` is an option of it."""

    how_to_pick = "Press one of the listed guesses."

    def __init__(self, instance: Any, guesses: Sequence[Any]) -> None:
        self.instance = instance
        self._drawing = _graph_of(instance)
        different: dict[str, Any] = {}
        for guess in guesses:
            different.setdefault(_text_of(guess), guess)
        self._texts = sorted(list(different)[:MOST_OPTIONS], key=lambda text: (len(text), text))
        self._guesses = [different[text] for text in self._texts]
        keys = [f"g{option}" for option in range(len(self._texts))]
        options = zip(keys, self._guesses, strict=True)
        self.controls = (
            [[{key: CHOSEN, **self._vertices_in(x)} for key, x in options]] if keys else []
        )
        self.presses = {key: Press(0, option) for option, key in enumerate(keys)}

        self.facts = _attributes_of(instance)
        picture = self._drawing.diagram if self._drawing else _as_lines(instance)
        left = min((box.at[0] - box.size[0] / 2 for box in picture.boxes), default=0)
        top = max((box.at[1] for box in picture.boxes), default=0) + 2 * BOX_HEIGHT
        boxes = [*picture.boxes, *self._option_boxes(keys, left, top)]
        self.diagram = Diagram(boxes=boxes, links=picture.links)

    def _vertices_in(self, guess: Any) -> Marks:
        if self._drawing and isinstance(guess, list | tuple | set | frozenset):
            with suppress(KeyError, TypeError):
                return {self._drawing.keys[self._drawing.position[v]]: CHOSEN for v in guess}
        return {}

    def _option_boxes(self, keys: list[str], left: float, top: float) -> list[Box]:
        texts = [clipped(text, _LINE_LENGTH) for text in self._texts]
        width = max(map(text_width, texts), default=0) + 24
        in_a_row = max(1, int(_WIDTH // (width + 16)))
        boxes = []
        for option, (key, text) in enumerate(zip(keys, texts, strict=True)):
            row, column = divmod(option, in_a_row)
            at = (left + width / 2 + column * (width + 16), top + row * (BOX_HEIGHT + 14))
            name = f"the guess {text}"
            boxes.append(
                Box(key=key, at=at, text=text, name=name, shape="square", least_width=width)
            )
        return boxes

    def listing(self) -> Listing:
        if self._drawing:
            return self._drawing.listing()
        return Listing(["the instance"], [[line] for line in _lines(self.instance)])

    def witness(self, pick: Pick) -> Any:
        return self._guesses[pick[0]] if pick else None

    def pick_of(self, witness: Any) -> Pick | None:
        text = _text_of(witness)
        return (self._texts.index(text),) if text in self._texts else None

    def in_words(self, pick: Pick) -> str:
        return self._texts[pick[0]] if pick else "nothing"

    def is_whole(self, pick: Pick) -> bool:
        return bool(pick)


def _text_of(guess: Any) -> str:
    """A list and a tuple of the same members count as one guess."""
    return in_full(list(guess) if type(guess) is tuple else guess)


def _attributes_of(instance: Any) -> str:
    """Those of a whole networkx graph, such as a size."""
    if not (is_a_networkx_graph(instance) and instance.graph):
        return ""
    settings = ", ".join(f"{name} = {in_full(value)}" for name, value in instance.graph.items())
    return f"It has {clipped(settings, 200)}."


def _graph_of(instance: Any) -> GraphDrawing | None:
    if is_a_networkx_graph(instance):
        links = list(instance.edges())
        return GraphDrawing(list(instance), links, instance.is_directed(), Layout())
    if hasattr(instance, "links_field") and not hasattr(instance, "size"):  # A Graph or a Digraph.
        return GraphDrawing.of(instance, Layout())
    return None


def _lines(instance: Any) -> list[str]:
    text = clipped(in_full(instance), _LINE_LENGTH * _MOST_LINES)
    return textwrap.wrap(text, _LINE_LENGTH - 10)


def _as_lines(instance: Any) -> Diagram:
    boxes = [
        Box(key=f"line{i}", at=(text_width(line) / 2, 24 * i), text=line, shape="bare")
        for i, line in enumerate(_lines(instance))
    ]
    return Diagram(boxes=boxes)
