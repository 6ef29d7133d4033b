"""What a reduction can tell a view about its gadget: where each part goes, and what it stands for.

The functions here give the keys by which the parts of any view are known.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from problems.diagrams.diagram import Frame, Point


@dataclass(frozen=True)
class Part:
    """What is left empty stays as the view would have it."""

    name: str = ""
    """In words, and unlike the name of any other part."""
    stands_for: Sequence[str] = ()
    """The keys of parts of the source."""
    text: str = ""
    """What is written in it."""
    note: str = ""
    """What is written beside it."""
    at: Point | None = None
    via: Sequence[Point] = ()
    """For an edge: its corners."""
    is_a_dot: bool = False
    """Whether it is one of many alike, and is drawn small."""
    hosts: bool = True
    """For a node: whether a reader may move a facility to it."""


@dataclass(frozen=True)
class Layout:
    parts: Mapping[str, Part] = field(default_factory=dict)
    frames: Sequence[Frame] = ()

    def __getitem__(self, key: str) -> Part:
        return self.parts.get(key) or Part()


def vertex_key(position: int) -> str:
    """Also for a node or a city."""
    return f"v{position}"


def edge_key(position: int) -> str:
    return f"e{position}"


def variable_key(variable: int) -> str:
    return f"x{variable}"


def clause_key(position: int) -> str:
    return f"c{position}"


def literal_key(clause: int, literal: int) -> str:
    return f"c{clause}:{literal}"


def row_key(position: int) -> str:
    """For a number, an item or a set."""
    return f"r{position}"


def column_key(position: int) -> str:
    """For a digit, counted from the left; or for an element."""
    return f"d{position}"


def entry_key(of_list: int, position: int) -> str:
    return f"l{of_list}:{position}"
