"""A knapsack as bare numbers: the count of its items, its capacity, and a row for each item.

In a row, the value comes before the weight, unless the caller gives their positions.
docs/solving/formats.md lists the three layouts.
"""

from dataclasses import replace
from typing import NamedTuple

from problems import limits
from problems.errors import InputError, note, on_trial, option
from problems.formats.disk import Source
from problems.formats.format import Format
from problems.formats.options import ReadOptions
from problems.formats.parsing.words import (
    WordLine,
    count_filled_lines,
    numbers_in_first_line,
    require_count,
    stated_count,
    word_lines,
    word_records,
)
from problems.formats.records import Document, Records
from problems.numbers import Number, exact

_PLAIN_ROW = ["value", "weight"]
_INDEXED_ROW = ["index", "value", "weight"]
_BARE_ITEMS = "; if this line is an item too, add the header 'value weight' or 'weight value'"


class _Parts(NamedTuple):
    stated: str
    """The number of items, as the file gives it."""
    capacity: str
    rows: list[WordLine]
    layout: list[str]


def _recognises(source: Source, options: ReadOptions) -> bool:
    first = numbers_in_first_line(source)
    if len(first) not in (1, 2) or not set(options.columns) <= set(_PLAIN_ROW):
        return False
    if options.wants_a_network:
        return _reads_as_a_knapsack(source, options)  # To say that it is one takes evidence.
    if options.columns and len(first) == 2 and "capacity" in options.settings:
        # This could be a table with no header, unless its first line says just the same.
        same_capacity = str(options.settings["capacity"]) in first
        rows_below = count_filled_lines(source, limits.ITEMS + 1) - 1
        return same_capacity and str(rows_below) in first
    return True


def _reads_as_a_knapsack(source: Source, options: ReadOptions) -> bool:
    with on_trial():
        return bool(_knapsacks(source, options))
    return False


def _knapsacks(source: Source, options: ReadOptions) -> list[Document]:
    lines = word_lines(source, limits.ITEMS, options)
    place, first = lines[0]
    count, capacity, rows, layout = _parts(lines)
    has_a_solution = _ends_in_a_solution(rows, count, layout)
    if has_a_solution:
        rows = rows[:-1]
    if _run_across(rows, count):
        rows = _turned(place, rows, options)
        layout = _PLAIN_ROW
    layout = _as_chosen(place, layout, options)

    # A first line of two numbers could as well be the first item of a table without a header.
    could_be_an_item = len(first) == 2
    hint = _BARE_ITEMS if could_be_an_item else ""
    found = str(len(rows))
    if len(layout) == 2 and capacity == found and count != found:
        count, capacity = capacity, count
        note(f"{place}: read as the capacity and then the count, since {count} rows follow{hint}")
    elif could_be_an_item and count == found and "capacity" in options.settings:
        note(f"{place}: read as 'count capacity', with the items below{hint}")

    stated = stated_count(place, count, limits.ITEMS, "items")
    require_count(place, stated, len(rows), "items", hint)
    items = word_records(source.name, rows, layout)
    if not (options.columns or has_a_solution):
        _note_the_order(place, items, layout, options.settings.get("capacity", capacity))
    items = replace(items, chosen={name: name for name in _PLAIN_ROW})
    return [Document(place=source.name, records=items, settings={"capacity": capacity})]


def _as_chosen(place: str, layout: list[str], options: ReadOptions) -> list[str]:
    """The layout, with the weight first if the caller's positions say so."""
    swapped = [*layout[:-2], "weight", "value"]
    for order in (layout, swapped):
        if all(_positions(order)[name] == given for name, given in options.columns.items()):
            return order
    either = " or ".join(option("columns", _positions(order)) for order in (layout, swapped))
    raise InputError(f"{place}: {option('columns', options.columns)} does not fit; give {either}")


def _positions(layout: list[str]) -> dict[str, str]:
    return {name: str(i) for i, name in enumerate(layout, 1) if name in _PLAIN_ROW}


def _note_the_order(place: str, items: Records, layout: list[str], capacity: object) -> None:
    """Nothing is said if only this order leaves a choice to make."""
    try:
        limit = exact(capacity, "capacity")
        weights, values = (
            [exact(x, "") for x in items.column(name)] for name in ("weight", "value")
        )
    except InputError:
        return  # It is told in its place, when the cells are converted.

    def leaves_a_choice(sizes: list[Number]) -> bool:
        return min(sizes, default=0) <= limit < sum(sizes)

    if weights != values and (leaves_a_choice(values) or not leaves_a_choice(weights)):
        other = option("columns", _positions([*layout[:-2], "weight", "value"]))
        note(
            f"{place}: in each row the value is read first and then the weight, as in benchmark "
            f"files; for the other order, give {other}"
        )


def _run_across(rows: list[WordLine], count: str) -> bool:
    """Whether one line holds all the values, and another all the weights."""
    return count != "2" and [str(len(row.words)) for row in rows] == [count, count]


def _turned(place: str, rows: list[WordLine], options: ReadOptions) -> list[WordLine]:
    """One row for each item. No order of the two lines is usual, so the caller must give it."""
    if not options.columns:
        first, second = (option("columns", _positions(o)) for o in (_PLAIN_ROW[::-1], _PLAIN_ROW))
        raise InputError(
            f"{place}: the items run across, in two lines of {len(rows[0].words)} numbers; give "
            f"{first} if the weights come first, or else {second}"
        )
    pairs = zip(rows[0].words, rows[1].words, strict=True)
    return [WordLine(f"{place}, item {i}", list(pair)) for i, pair in enumerate(pairs, 1)]


def _parts(lines: list[WordLine]) -> _Parts:
    """The capacity stands beside the count, or on the next line, or after indexed rows."""
    first = lines[0].words
    if len(first) == 2:
        return _Parts(first[0], capacity=first[1], rows=lines[1:], layout=_PLAIN_ROW)
    if len(lines) > 1 and len(lines[1].words) == 1:
        return _Parts(first[0], capacity=lines[1].words[0], rows=lines[2:], layout=_PLAIN_ROW)
    last = lines[-1]
    if len(lines) < 2 or len(last.words) != 1:
        raise InputError(f"{last.place}: expected the capacity alone on the last line")
    return _Parts(first[0], capacity=last.words[0], rows=lines[1:-1], layout=_INDEXED_ROW)


def _ends_in_a_solution(rows: list[WordLine], count: str, layout: list[str]) -> bool:
    """Whether the last row is a published solution, with a 0 or a 1 for each row above it."""
    if not rows:
        return False
    last = rows[-1].words
    items = len(rows) - 1
    if len(last) != items or not set(last) <= {"0", "1"}:
        return False
    # If it could be an item as well, the count decides.
    return len(last) != len(layout) or count == str(items)


COUNTED = Format(recognises=_recognises, knapsacks=_knapsacks)
