"""A report, apart from its format. All text is plain, except that `backticks` mark code."""

from dataclasses import dataclass
from typing import TypeAlias

from problems.pictures.scene import Scene


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Bullets:
    items: list[str]


@dataclass(frozen=True)
class Table:
    headers: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Curve:
    """Counted steps, beside the stated bound drawn through the last count."""

    title: str
    variable: str
    counted: list[tuple[int, int]]
    bound: list[tuple[int, float]]


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    content: Scene | list[Curve]


Block: TypeAlias = str | Heading | Bullets | Table | Picture
