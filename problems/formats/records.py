"""The records of a file, such as its edges. They are held by column, which is quick to convert."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from problems.errors import InputError

Row: TypeAlias = tuple[str, Mapping[Any, Any]]
"""A record, and its place for messages, such as "roads.csv, row 7"."""


@dataclass(frozen=True)
class Raw:
    """Records under the file's own names. A column has None where a record has no value."""

    place: str
    count: int
    where: Callable[[int], str]
    names: list[Hashable]
    column: Callable[[Hashable], list[Any]]

    @classmethod
    def of(cls, rows: Sequence[Row], place: str) -> "Raw":
        names = list(dict.fromkeys(name for _, row in rows for name in row))
        return cls(
            place,
            len(rows),
            lambda i: rows[i][0],
            names,
            lambda name: [row.get(name) for _, row in rows],
        )


@dataclass(frozen=True)
class Records:
    """Records under our field names. Only the fields that the file has are among the columns."""

    place: str
    count: int
    where: Callable[[int], str]
    columns: dict[str, list[Any]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    """The file's own name for each field."""
    spare: list[Hashable] = field(default_factory=list)

    def __getitem__(self, name: str) -> list[Any]:
        return self.columns.get(name) or [None] * self.count

    def row(self, position: int) -> dict[str, Any]:
        values = {name: column[position] for name, column in self.columns.items()}
        return {name: value for name, value in values.items() if value is not None}

    def convert(self, name: str, change: Callable[[Any], Any]) -> None:
        """Change each value of a column, if there is one. Equal texts are worked on once."""
        if name not in self.columns:
            return
        known: dict[str, Any] = {}
        changed = []
        try:
            for value in self.columns[name]:
                if type(value) is not str:
                    changed.append(None if value is None else change(value))
                elif value in known:
                    changed.append(known[value])
                else:
                    changed.append(known.setdefault(value, change(value)))
        except InputError as error:
            raise InputError(f"{self.where(len(changed))}: {error}") from None
        self.columns[name] = changed
