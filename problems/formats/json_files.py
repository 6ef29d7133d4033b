"""The records of JSON, parsed within the limits and without passing a number through a float."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from problems import limits
from problems.errors import InputError, located, quoted
from problems.formats.disk import Source
from problems.formats.fields import Document, Fields, Records, one_record
from problems.formats.names import UPGRADE, Field
from problems.network import Node, Solution, edge_name
from problems.numbers import Number, exact

_NETWORK_PARTS = (Field("nodes"), Field("edges", "links"), Field("graph"), Field("directed"))
_KNAPSACK_PARTS = (Field("items"), Field("name", cosmetic=True))
_FIGURES = ("covered_weight", "spent")
_SOLUTION_PARTS = tuple(map(Field, ("facilities", "upgrades", *_FIGURES, "covered")))


class _Numeral(str):
    """The text of a JSON number, kept until its key is known and an error can name it."""


@dataclass(frozen=True)
class SolutionFile:
    """A solution, and what its file says about it."""

    solution: Solution
    figures: dict[str, Number]
    """Its `covered_weight` and `spent`, if it gives them."""
    covered: list[Node] | None


def network_document(source: Source) -> Document:
    place, (data, parts) = source.name, _parsed(source, _NETWORK_PARTS)
    if "nodes" not in parts and "edges" not in parts:
        found = "this is a knapsack" if "items" in data else "there are no nodes or edges"
        raise InputError(f"{place}: {found}, and a network was expected")
    graph = parts.get("graph", {})
    if not isinstance(graph, dict):
        raise InputError(f"{place}: graph {quoted(graph)} is not an object")
    directed = parts.get("directed", False)
    if not isinstance(directed, bool):
        raise InputError(f"{place}: directed {quoted(directed)} is neither true nor false")
    if "edges" not in parts:
        raise InputError(f'{place}: edges is missing; write "edges": [] if there are none')
    nodes = _records(parts, "nodes", limits.NODES, place) if "nodes" in parts else None
    edges = _records(parts, "edges", limits.EDGES, place)
    # Settings typed beside "graph" rather than inside it still count.
    return Document(place, data | graph, edges, nodes, directed)


def knapsack_document(source: Source) -> Document:
    place, (data, parts) = source.name, _parsed(source, _KNAPSACK_PARTS)
    if "items" not in parts:
        found = "this is a network" if "nodes" in data else "there are no items"
        raise InputError(f"{place}: {found}, and a knapsack was expected")
    name = str(parts["name"]) if "name" in parts else None
    return Document(place, data, _records(parts, "items", limits.ITEMS, place), name=name)


def solution_file(source: Source) -> SolutionFile:
    place, (_, parts) = source.name, _parsed(source, _SOLUTION_PARTS)
    if "facilities" not in parts:
        raise InputError(f"{place}: facilities is missing, so this is not a solution")
    upgrades, fields = {}, Fields(_records(parts, "upgrades", limits.EDGES, place), UPGRADE, {})
    for i, row in enumerate(map(fields.row, range(fields.count))):
        edge = tuple(row[part] for part in ("source", "target", "key") if part in row)
        with located(fields.where(i)):
            if edge in upgrades:
                raise InputError(f"edge {edge_name(edge)} is listed twice")
            upgrades[edge] = exact(row["amount"], "amount")
    with located(place):
        figures = {name: exact(parts[name], name) for name in _FIGURES if name in parts}
        sites, covered = ([*map(_label, _list(parts, k))] for k in ("facilities", "covered"))
    return SolutionFile(Solution(sites, upgrades), figures, covered if "covered" in parts else None)


def _parsed(source: Source, parts: Sequence[Field]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The file's object, and those of the parts that it has."""
    with located(source.name):
        _check_size(source.text)
        try:
            data = json.loads(
                source.text,
                parse_int=lambda text: int(text) if len(text) < 100 else _Numeral(text),
                parse_float=_Numeral,
                parse_constant=_Numeral,
                object_pairs_hook=_without_repeats,
            )
        except json.JSONDecodeError as error:
            cut_off = not source.text.rstrip().endswith(("}", "]"))
            hint = "; the file seems to be cut off" if cut_off else ""
            raise InputError(
                f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}{hint}"
            ) from None
        if not isinstance(data, dict):
            raise InputError(f"expected a JSON object, found {quoted(data)}")
    return data, one_record(source.name, data, parts)


def _check_size(text: str) -> None:
    """Counting marks is far quicker than parsing, so an oversized file is refused at once."""
    limits.at_most(text.count(","), limits.JSON_VALUES, "JSON values")
    limits.at_most(text.count("{"), 2 * limits.NODES + limits.EDGES, "JSON objects")
    limits.at_most(text.count("["), limits.JSON_VALUES, "JSON lists")
    edges = min(text.count('"source":'), text.count('"target":'))
    limits.at_most(edges, limits.EDGES, "edges")
    if text.count('"id":') > limits.NODES + max(edges, text.count('"from":')):
        raise InputError(f"there are more nodes than the limit of {limits.NODES:,}")
    # With the escapes gone, a bracket is inside a string if an odd number of quotes precede it.
    bare = text.replace("\\\\", "").replace('\\"', "").encode(errors="replace")
    marks = bare.translate(None, bytes(set(range(256)) - set(b'[]{}"'))).replace(b'""', b"")
    brackets = re.sub(rb'"[^"]*"?', b"", marks)
    steps = (1 if mark in b"[{" else -1 for mark in brackets)
    if any(depth > limits.NESTING for depth in accumulate(steps)):
        raise InputError(f"the nesting is over the limit of {limits.NESTING} levels")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} appears twice in one object")
    return record


def _list(parts: Mapping[str, Any], key: str) -> list[Any]:
    if not isinstance(value := parts.get(key, []), list):
        raise InputError(f"{key} {quoted(value)} is not a list")
    return value


def _records(parts: Mapping[str, Any], key: str, limit: int, place: str) -> Records:
    with located(place):
        limits.at_most(len(listed := _list(parts, key)), limit, key)
    rows = [(f"{place}, {key}[{i}]", record) for i, record in enumerate(listed)]
    for where, record in rows:
        if not isinstance(record, dict):
            raise InputError(f"{where}: {quoted(record)} is not an object")
    return Records.of(rows, f"{place}, {key}", _label)


def _label(value: Any) -> Node:
    """A node's id. A list stands for a tuple, as in networkx."""
    if isinstance(value, list):
        return tuple(_label(part) for part in value)
    if isinstance(value, _Numeral):
        number = exact(value, "id")
        return number if isinstance(number, int) else float(value)
    if type(value) in (int, str):
        label: Node = value
        return label
    raise InputError(f"{quoted(value)} cannot be an id; use text or a number")
