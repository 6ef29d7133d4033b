"""Sets as rows, with a dot under each of their elements."""

from collections.abc import Sequence
from typing import Any

from problems.diagrams.diagram import FAULT, MET, Marks
from problems.views import grid
from problems.views.grid import Head, Row
from problems.views.layout import Layout, column_key, row_key
from problems.views.view import Listing, Pick, SubsetView


class SetsView(SubsetView):
    how_to_pick = "Press a set to choose it, or to drop it."

    def __init__(self, family: Any, layout: Layout, _: Sequence[Any] = ()) -> None:
        self.instance = family
        keys = [row_key(i) for i in range(len(family.sets))]
        names = [layout[key].name or f"set {i}" for i, key in enumerate(keys)]
        self.switches(range(len(keys)), keys, names)
        self._shown = range(min(family.elements, grid.MOST_COLUMNS))
        heads = []
        for x in self._shown:
            part = layout[column_key(x)]
            heads.append(Head(part.text or str(x), part.name or f"the element {x}", boxed=True))
        rows = [
            Row(keys[i], names[i], names[i], ["●" if x in members else "" for x in self._shown])
            for i, members in enumerate(family.sets[: grid.MOST_ROWS])
        ]
        self.diagram = grid.grid(heads, rows)
        self.facts = (
            f"At most {family.size} of the sets must hold every element."
            + grid.what_is_cut(len(keys), family.elements)
        )

    def listing(self) -> Listing:
        named = zip(self.names, self.instance.sets, strict=True)
        rows = [[name, ", ".join(map(str, members)) or "none"] for name, members in named]
        return Listing(["set", "its elements"], rows)

    def effects(self, pick: Pick) -> Marks:
        held = {x for i in self.witness(pick) for x in self.instance.sets[i]}
        return {column_key(x): MET if x in held else FAULT for x in self._shown}
