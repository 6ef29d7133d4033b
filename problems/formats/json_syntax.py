"""Parse JSON within the limits, and without passing any number through a float."""

import json
import re
from itertools import accumulate
from typing import Any

from problems import limits
from problems.errors import InputError, located, quoted
from problems.formats.source import Source


class Numeral(str):
    """The text of a JSON number, kept until its key is known and an error can name it."""


def parse_json(source: Source) -> Any:
    with located(source.name):
        _check_size(source.text)
        try:
            return json.loads(
                source.text,
                parse_int=lambda text: int(text) if len(text) < 100 else Numeral(text),
                parse_float=Numeral,
                parse_constant=Numeral,
                object_pairs_hook=_without_repeats,
            )
        except json.JSONDecodeError as error:
            cut_off = not source.text.rstrip().endswith(("}", "]"))
            hint = "; the file seems to be cut off" if cut_off else ""
            raise InputError(
                f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}{hint}"
            ) from None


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
        seen = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"the key {quoted(key)} appears twice in one object")
            seen.add(key)
    return record
