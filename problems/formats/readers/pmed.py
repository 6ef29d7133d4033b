"""OR-Library's networks for the p-median problem: "nodes edges p", then rows "from to length"."""

from functools import partial

from problems import limits
from problems.formats.disk import Source
from problems.formats.format import Format
from problems.formats.options import ReadOptions
from problems.formats.parsing.words import (
    WordLine,
    is_whole,
    numbers_in_first_line,
    require_count,
    stated_count,
    word_lines,
    word_records,
)
from problems.formats.records import Document, Records, converted
from problems.numbers import whole

_ROW = ["source", "target", "length"]
_BARE_EDGES = "; if this line is an edge too, add the header 'source target length'"


def _recognises(source: Source, options: ReadOptions) -> bool:
    # Whoever names columns, or gives a capacity, means a table with no header.
    if options.columns or "capacity" in options.settings:
        return False
    first = numbers_in_first_line(source)
    return len(first) == 3 and all(is_whole(word) for word in first)


def _network(source: Source, options: ReadOptions) -> Document:
    (place, first), *rows = word_lines(source, limits.EDGES, options)
    node_count = stated_count(place, first[0], limits.NODES, "nodes")
    edge_count = stated_count(place, first[1], limits.EDGES, "edges")
    require_count(place, edge_count, len(rows), "edges", _BARE_EDGES)
    return Document(
        place=source.name,
        records=word_records(source.name, _last_listings(source.name, rows), _ROW),
        settings={"facilities": first[2]},
        nodes=Records.of_ids(list(range(1, node_count + 1)), source.name),
    )


def _last_listings(place: str, rows: list[WordLine]) -> list[WordLine]:
    """These files list some edges twice. The later listing is the one that counts."""
    listed = word_records(place, rows, _ROW)
    sources = converted(listed.column("source"), partial(whole, name="source"), listed.where)
    targets = converted(listed.column("target"), partial(whole, name="target"), listed.where)
    last = {}
    for row, source, target in zip(rows, sources, targets, strict=True):
        length = row.words[2]
        last[frozenset((source, target))] = WordLine(row.place, [source, target, length])
    return list(last.values())


PMED = Format(recognises=_recognises, network=_network)
