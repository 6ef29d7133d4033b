"""What every format is read into: records whose cells and names are still the file's own."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from problems.errors import InputError
from problems.formats.decimals import Decimals

Where: TypeAlias = Callable[[int], str]
"""Gives the place of a record for messages, such as "roads.csv, row 7"."""
Row: TypeAlias = tuple[str, Mapping[Any, Any]]
"""A record's place, and its cells by name."""
Label: TypeAlias = Callable[[Any], Hashable]
"""Turns a cell into the id of a node."""


@dataclass(frozen=True, kw_only=True)
class Records:
    """A file's nodes, edges or items. They are held by column, which is quick to convert."""

    place: str
    count: int
    where: Where
    names: list[Hashable]
    column: Callable[[Hashable], list[Any]]
    """The cells under one of the names, with None where a record has no value."""
    label: Label | None = None
    """How this format writes an id, unless ids are taken as they stand."""
    decimals: Callable[[Iterable[str]], Decimals] | None = None
    """For a table, whose decimal mark must be learnt from its numbers."""
    chosen: Mapping[str, str] | None = None
    """For a table: the columns that the caller chose, with positions turned into names."""

    @classmethod
    def of(cls, rows: Sequence[Row], place: str, label: Label | None = None) -> "Records":
        return cls(
            place=place,
            count=len(rows),
            where=lambda position: rows[position][0],
            names=list(dict.fromkeys(name for _, cells in rows for name in cells)),
            column=lambda name: [cells.get(name) for _, cells in rows],
            label=label,
        )

    @classmethod
    def of_ids(cls, ids: list[Any], place: str) -> "Records":
        """Nodes of which nothing but their ids is known."""
        return cls(
            place=place,
            count=len(ids),
            where=lambda _: place,
            names=["id"],
            column=lambda _: ids,
        )


class Sites(NamedTuple):
    """The two sides of a rectangular table. They count where a table of nodes is silent."""

    sites: list[Hashable]
    demand_points: list[Hashable]
    side: str
    """Where the sites stand, for a note."""


@dataclass(frozen=True, kw_only=True)
class Document:
    """One network or one knapsack, as its file gives it."""

    place: str
    records: Records
    """The edges of a network, or the items of a knapsack."""
    settings: Mapping[Any, Any] = field(default_factory=dict)
    """Such as the radius or the capacity."""
    nodes: Records | None = None
    """Without these, the edges imply the nodes."""
    directed: bool | Sequence[bool] = False
    """For all edges, or edge by edge."""
    name: str | None = None
    holds_distances: bool = False
    """Whether the edges are a matrix's entries, which should be shortest distances."""
    sites: Sites | None = None
    other_keys: Mapping[int, Hashable] = field(default_factory=dict)
    """For some edges, by position: another key by which a solution may name it."""


def converted(column: list[Any], change: Callable[[Any], Any], where: Where) -> list[Any]:
    """Each cell changed. Equal texts are worked on once, and then share one object."""
    known: dict[str, Any] = {}
    changed = []
    try:
        for cell in column:
            if type(cell) is not str:
                changed.append(None if cell is None else change(cell))
                continue
            if cell not in known:
                known[cell] = change(cell)
            changed.append(known[cell])
    except InputError as error:
        raise InputError(f"{where(len(changed))}: {error}") from None
    return changed


def is_blank(cell: object) -> bool:
    return type(cell) is str and not cell.strip()
