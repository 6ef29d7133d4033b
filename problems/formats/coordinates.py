"""The coordinates of a file's nodes. They serve pictures only, so none is ever refused."""

import math
import numbers
import re
from collections.abc import Iterator
from typing import Any, TypeAlias

from problems.formats.fields import Fields
from problems.network import Node

Point: TypeAlias = tuple[float, float]

_ENDS_OF_A_LINE = re.compile(
    r"LINESTRING\s*\(\s*([^\s,]+)\s+([^\s,]+)[^,]*,(?:.*,)?\s*([^\s,]+)\s+([^\s,)]+)", re.I
)
"""The first and the last point of a line, in the well-known text of geographic programs."""
_FARTHEST = 1e100
"""Far enough for any map. Sums and squares of such coordinates cannot overflow."""


def positions_of(nodes: Fields, edges: Fields) -> dict[Node, Point]:
    """The nodes' own coordinates; failing those, the ends of the edges' geometry."""
    positions = {}
    for node, pair in _given_pairs(nodes, edges):
        point = _point(pair)
        if point is not None:
            positions[node] = point
    return positions


def _given_pairs(nodes: Fields, edges: Fields) -> Iterator[tuple[Node, Any]]:
    if "x" in nodes.columns or "pos" in nodes.columns:
        for node, x, y, both in zip(nodes["id"], nodes["x"], nodes["y"], nodes["pos"], strict=True):
            yield node, both if x is None or y is None else (x, y)
    elif "geometry" in edges.columns:
        rows = zip(edges["source"], edges["target"], edges["geometry"], strict=True)
        for source, target, geometry in rows:
            ends = _ENDS_OF_A_LINE.match(str(geometry))
            if ends:
                yield source, ends.group(1, 2)
                yield target, ends.group(3, 4)


def _point(pair: Any) -> Point | None:
    try:
        x, y = (_coordinate(value) for value in pair)
    except (TypeError, ValueError, OverflowError, AttributeError):
        return None
    return (x, y) if math.hypot(x, y) < _FARTHEST else None


def _coordinate(value: Any) -> float:
    if isinstance(value, numbers.Real):
        return float(value)
    return float(value.replace(",", "."))
