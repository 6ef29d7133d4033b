"""Numbers as columns of digits, items with their two numbers, and lists of entries."""

from collections.abc import Sequence
from typing import Any

from problems.choices import has_an_order, is_among
from problems.diagrams.diagram import CHOSEN, Box, Diagram, Mark, Marks, text_width
from problems.errors import clipped, in_digits
from problems.knapsack import Knapsack, item_name
from problems.numbers import brief
from problems.views import grid
from problems.views.grid import Head, Row, Total, cell_key
from problems.views.layout import Layout, column_key, entry_key, row_key
from problems.views.view import Listing, Pick, Press, SubsetView, View

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class DigitsView(SubsetView):
    """With no `target`, the chosen numbers are set against the others."""

    how_to_pick = "Press a number to choose it, or to drop it."

    def __init__(self, instance: Any, layout: Layout, target: int | None) -> None:
        self.instance = instance
        self._target = target
        numbers = instance.numbers
        keys = [row_key(i) for i in range(len(numbers))]
        self._meanings = [layout[key].name for key in keys]
        names = [
            meaning or f"{brief(number)} (number {i})"
            for i, (meaning, number) in enumerate(zip(self._meanings, numbers, strict=True))
        ]
        self.switches(range(len(numbers)), keys, names)
        self._width = len(in_digits(max(sum(numbers), target or 0)))

        self._heads = [self._head(layout, column) for column in range(self._width)]
        rows = [
            Row(key, layout[key].text or f"number {i}", names[i], self._digits(numbers[i]))
            for i, key in enumerate(keys[: grid.MOST_ROWS])
        ]
        unknown = [""] * self._width
        if target is None:
            other = Total("the others", unknown)
            self.facts = f"The total is {brief(sum(numbers))}. Each half must have half of that."
        else:
            other = Total("target", self._digits(target))
            self.facts = f"The chosen numbers must add up to {brief(target)}."
        self.diagram = grid.grid(self._heads, rows, [Total("the chosen", unknown), other])
        self.facts += grid.what_is_cut(len(numbers), self._width)

    def _head(self, layout: Layout, column: int) -> Head:
        part = layout[column_key(column)]
        if part.text:
            return Head(part.text, part.name, boxed=True)
        power = self._width - 1 - column
        value = str(10**power) if power < 3 else f"10{str(power).translate(_RAISED)}"
        return Head(f"×{value}", f"the digit that is worth {value}")

    def _digits(self, number: int) -> list[str]:
        return [digit.strip() for digit in in_digits(number).rjust(self._width)]

    def listing(self) -> Listing:
        numbers = self.instance.numbers
        if all(head.boxed for head in self._heads):
            rows = zip(self._meanings, map(self._digits, numbers), strict=True)
            heads = ["number of", *(head.text for head in self._heads)]
            return Listing(heads, [[meaning, *digits] for meaning, digits in rows])
        if any(self._meanings):
            described = zip(self.members, numbers, self._meanings, strict=True)
            return Listing(["position", "number", "it is"], list(described))
        return Listing(["position", "number"], list(enumerate(numbers)))

    def effects(self, pick: Pick) -> Marks:
        numbers = self.instance.numbers
        chosen = sum(numbers[i] for i in self.witness(pick))
        totals = [chosen] if self._target is not None else [chosen, sum(numbers) - chosen]
        return {
            cell_key(line, column): Mark(text=digit)
            for line, total in enumerate(totals)
            for column, digit in enumerate(self._digits(total))
            if digit
        }


class KnapsackView(SubsetView):
    how_to_pick = "Press an item to pack it, or to take it out."

    def __init__(self, knapsack: Knapsack, layout: Layout, _: Sequence[Any] = ()) -> None:
        self.instance = knapsack
        positions = range(len(knapsack.items))
        keys = [row_key(i) for i in positions]
        names = [layout[keys[i]].name or item_name(knapsack, i) for i in positions]
        self.switches(positions, keys, names)
        rows = [
            Row(keys[i], names[i], names[i], [brief(item.weight), brief(item.value)])
            for i, item in enumerate(knapsack.items[: grid.MOST_ROWS])
        ]
        self.facts = f"The packed items may weigh at most K = {brief(knapsack.capacity)}."
        totals = [Total("packed", ["", ""]), Total("at most", [brief(knapsack.capacity), ""])]
        if knapsack.target is not None:
            self.facts += f" They must be worth at least U = {brief(knapsack.target)}."
            totals.append(Total("at least", ["", brief(knapsack.target)]))
        self.facts += grid.what_is_cut(len(positions), 2)
        widest = max(self._totals(positions), key=len)
        self.diagram = grid.grid([Head("weight", ""), Head("value", "")], rows, totals, widest)

    def _totals(self, packing: Sequence[int]) -> list[str]:
        return [brief(self.instance.weight_of(packing)), brief(self.instance.value_of(packing))]

    def listing(self) -> Listing:
        named = zip(self.names, self.instance.items, strict=True)
        rows = [[name, brief(item.weight), brief(item.value)] for name, item in named]
        return Listing(["item", "weight", "value"], rows)

    def in_words(self, pick: Pick) -> str:
        return "pack" + super().in_words(pick).removeprefix("choose")

    def effects(self, pick: Pick) -> Marks:
        totals = self._totals(self.witness(pick))
        return {cell_key(0, column): Mark(text=total) for column, total in enumerate(totals)}


class ListsView(View):
    """The witness gives one position in each list."""

    how_to_pick = "Press one entry in each list."

    def __init__(self, instance: Any, _: Layout, __: Sequence[Any] = ()) -> None:
        self.instance = instance
        lists = instance.lists
        self.controls = [
            [{entry_key(b, i): CHOSEN} for i in range(len(entries))]
            for b, entries in enumerate(lists)
        ]
        self.presses = {
            entry_key(b, i): Press(b, i)
            for b, entries in enumerate(lists)
            for i in range(len(entries))
        }
        self.facts = f"One entry of each list must add up to {brief(instance.target)}."
        self.facts += grid.what_is_cut(len(lists), max(map(len, lists)))

        width = max(text_width(brief(max(entries))) for entries in lists) + 24
        boxes = []
        for b, entries in enumerate(lists[: grid.MOST_ROWS]):
            boxes.append(Box(key=f"l{b}", at=(0, 48 * b), text=f"list {b + 1}", shape="bare"))
            boxes += [
                Box(
                    key=entry_key(b, i),
                    at=(40 + width / 2 + (width + 18) * i, 48 * b),
                    text=brief(entry),
                    name=f"the entry {brief(entry)} of list {b + 1}",
                    least_width=width,
                )
                for i, entry in enumerate(entries[: grid.MOST_COLUMNS])
            ]
        self.diagram = Diagram(boxes=boxes)

    def listing(self) -> Listing:
        rows = [[b, ", ".join(map(clipped, one))] for b, one in enumerate(self.instance.lists, 1)]
        return Listing(["list", "entries"], rows)

    def witness(self, pick: Pick) -> Any:
        return list(pick)

    def pick_of(self, witness: Any) -> Pick | None:
        if not has_an_order(witness) or len(witness) != len(self.controls):
            return None
        if not all(map(is_among, witness, (range(len(options)) for options in self.controls))):
            return None
        return tuple(map(int, witness))

    def in_words(self, pick: Pick) -> str:
        chosen = (entries[i] for entries, i in zip(self.instance.lists, pick, strict=True))
        return f"choose the entries {', '.join(map(brief, chosen))}"
