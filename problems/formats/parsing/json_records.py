"""The records of JSON, parsed within the limits and without passing a number through a float."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

from problems import limits
from problems.errors import InputError, located, quoted
from problems.formats.disk import Source
from problems.formats.records import Records
from problems.network import Node
from problems.numbers import exact

_NEITHER_BRACKET_NOR_QUOTE = bytes(set(range(256)) - set(b'[]{}"'))


class _Numeral(str):
    """The text of a JSON number, kept until its key is known and an error can name it."""


def json_object(source: Source) -> dict[str, Any]:
    with located(source.name):
        _require_few_values(source.text)
        _require_shallow(source.text)
        try:
            data = json.loads(
                source.text,
                parse_int=lambda text: int(text) if len(text) < 100 else _Numeral(text),
                parse_float=_Numeral,
                parse_constant=_Numeral,
                object_pairs_hook=_without_repeats,
            )
        except json.JSONDecodeError as error:
            fault = f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}"
            if not source.text.rstrip().endswith(("}", "]")):
                fault += "; the file seems to be cut off"
            raise InputError(fault) from None
        if not isinstance(data, dict):
            raise InputError(f"expected a JSON object, found {quoted(data)}")
    return data


def _require_few_values(text: str) -> None:
    """Counting marks is far quicker than parsing, so an oversized file is refused at once."""
    limits.at_most(text.count(","), limits.JSON_VALUES, "JSON values")
    limits.at_most(text.count("{"), 2 * limits.NODES + limits.EDGES, "JSON objects")
    limits.at_most(text.count("["), limits.JSON_VALUES, "JSON lists")
    edges = min(text.count('"source":'), text.count('"target":'))
    limits.at_most(edges, limits.EDGES, "edges")
    edges_with_ids = max(edges, text.count('"from":'))  # At most.
    if text.count('"id":') > limits.NODES + edges_with_ids:
        raise InputError(f"there are more nodes than the limit of {limits.NODES:,}")


def _require_shallow(text: str) -> None:
    """Python's parser calls itself for each level, so the depth is measured beforehand."""
    # With the escapes gone, a bracket is inside a string if an odd number of quotes precede it.
    unescaped = text.replace("\\\\", "").replace('\\"', "").encode(errors="replace")
    marks = unescaped.translate(None, _NEITHER_BRACKET_NOR_QUOTE)
    marks = marks.replace(b'""', b"")  # Most strings go here, far quicker than by the pattern.
    brackets = re.sub(rb'"[^"]*"?', b"", marks)
    depths = accumulate(1 if bracket in b"[{" else -1 for bracket in brackets)
    if any(depth > limits.NESTING for depth in depths):
        raise InputError(f"the nesting is over the limit of {limits.NESTING} levels")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} appears twice in one object")
    return record


def json_list(parts: Mapping[str, Any], key: str) -> list[Any]:
    """The list under a key, which is empty if the key is absent."""
    value = parts.get(key, [])
    if not isinstance(value, list):
        raise InputError(f"{key} {quoted(value)} is not a list")
    return value


def json_records(parts: Mapping[str, Any], key: str, limit: int, place: str) -> Records:
    """The objects in the list under a key, of which there may be `limit`."""
    with located(place):
        objects = json_list(parts, key)
        limits.at_most(len(objects), limit, key)
    rows = [(f"{place}, {key}[{index}]", record) for index, record in enumerate(objects)]
    for where, record in rows:
        if not isinstance(record, dict):
            raise InputError(f"{where}: {quoted(record)} is not an object")
    return Records.of(rows, f"{place}, {key}", json_label)


def json_label(value: Any) -> Node:
    """A node's id. A list stands for a tuple, as in networkx."""
    if isinstance(value, list):
        return tuple(json_label(part) for part in value)
    if isinstance(value, _Numeral):
        number = exact(value, "id")
        return number if isinstance(number, int) else float(value)
    if type(value) in (int, str):
        label: Node = value
        return label
    raise InputError(f"{quoted(value)} cannot be an id; use text or a number")
