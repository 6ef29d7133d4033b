"""Pisinger's files of many knapsacks.

Each is a block: a name, the lines n, c, z and time, rows "index,value,weight,chosen", and dashes.
"""

import re

from problems import limits
from problems.errors import InputError
from problems.formats.disk import Source
from problems.formats.format import Format
from problems.formats.options import ReadOptions
from problems.formats.parsing.words import (
    WordLine,
    require_count,
    stated_count,
    word_lines,
    word_records,
)
from problems.formats.records import Document

_COUNT_THEN_CAPACITY = re.compile(r"^\W*n[ \t]+\d+\W*\n\W*c[ \t]+\S+", re.MULTILINE | re.IGNORECASE)
_SETTINGS = ("n", "c", "z", "time")


def _recognises(source: Source, _: ReadOptions) -> bool:
    return bool(_COUNT_THEN_CAPACITY.search(source.text[:1000]))


def _knapsacks(source: Source, options: ReadOptions) -> list[Document]:
    options.require_columns_among((), source.name)
    blocks: list[list[WordLine]] = [[]]
    # All the blocks together may have as many rows as the largest network has.
    for line in word_lines(source, limits.EDGES, options, separators=r'[\s,;"]+'):
        if not line.words:
            continue
        if line.words[0].startswith("--"):
            blocks.append([])
        else:
            blocks[-1].append(line)
    return [_knapsack(block) for block in blocks if block]


def _knapsack(block: list[WordLine]) -> Document:
    place, title = block[0]
    head = block[: 1 + len(_SETTINGS)]
    settings = {words[0].lower(): words[1] for _, words in head if len(words) == 2}
    if "n" not in settings or "c" not in settings:
        raise InputError(f"{place}: expected a name, then lines 'n COUNT' and 'c CAPACITY'")
    rows = [line for line in block[1:] if line.words[0].lower() not in _SETTINGS]
    stated = stated_count(place, settings["n"], limits.ITEMS, "items")
    require_count(place, stated, len(rows), "items")
    return Document(
        place=place,
        records=word_records(place, rows, ["index", "value", "weight", "chosen"]),
        settings={"capacity": settings["c"]},
        name=" ".join(title),
    )


PISINGER = Format(recognises=_recognises, knapsacks=_knapsacks)
