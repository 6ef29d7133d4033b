"""Open a file of any supported format, told apart by content; and write the JSON ones."""

import gc
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

from problems import limits
from problems.errors import InputError, option
from problems.formats import benchmark_files
from problems.formats.assembly import assemble_knapsack, assemble_network
from problems.formats.fields import EDGE, ITEM, NODE
from problems.formats.foreign import refuse_foreign
from problems.formats.graphml import read_graphml
from problems.formats.json_read import (
    SolutionFile,
    knapsack_from_json,
    network_from_json,
    solution_from_json,
)
from problems.formats.json_syntax import parse_json
from problems.formats.json_write import dumps, knapsack_data, network_data, solution_data
from problems.formats.options import ReadOptions
from problems.formats.output import write_whole
from problems.formats.source import FilePath, Source, load
from problems.formats.table_layout import has_header
from problems.formats.tables import frame_as_table, read_table
from problems.knapsack import Knapsack
from problems.network import Instance, Solution


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large file makes millions of objects, and searching them for cycles takes half the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def read_network(
    path: FilePath | Any,
    *,
    nodes: FilePath | Any | None = None,
    radius: object = None,
    budget: object = None,
    facilities: object = None,
    threshold: object = None,
    columns: Mapping[str, str] | None = None,
    undirected: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
    fill: Mapping[str, object] | None = None,
) -> Instance:
    """Read node-link JSON, GraphML, an edge table or a pmed file. Arguments override the file.

    A pandas DataFrame can stand for either table. `fill` gives the value where a record has
    none, as in ``{"max_upgrade": "30%"}``.
    Each argument is the command-line flag of the same name; see docs/formats.md.
    Raises InputError for anything that cannot be read, and warns InputNote about assumptions.
    """
    settings = {
        "radius": radius,
        "budget": budget,
        "facilities": facilities,
        "threshold": threshold,
    }
    options = ReadOptions(settings, columns or {}, undirected, decimal, encoding, fill or {})
    source, kind = frame_as_table(path), "table"
    if source is None:
        source = load(path, encoding)
        refuse_foreign(source, bool(options.columns))
        kind = _kind(source, options)
    if nodes is not None and kind != "table":
        raise InputError(
            f"{source.name}: {option('nodes')} goes with an edge table, and this is not one"
        )
    if kind == "json":
        return network_from_json(parse_json(source), source.name, options)
    if kind == "xml":
        return read_graphml(source, options)
    if kind == "pmed":
        return benchmark_files.read_pmed(source, options)
    if kind != "table" or (has_header(source, ITEM) and not has_header(source, EDGE[:2])):
        raise InputError(f"{source.name}: this looks like a knapsack, and a network was expected")
    if nodes is None:
        options.require_columns_among(EDGE, source.name)
    edges = read_table(source, EDGE, limits.EDGES, options)
    node_rows = None
    if nodes is not None:
        node_rows = read_table(
            frame_as_table(nodes) or load(nodes, encoding), NODE, limits.NODES, options
        )
    return assemble_network(source.name, {}, node_rows, edges, options)


def read_knapsacks(
    path: FilePath,
    *,
    capacity: object = None,
    target: object = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> list[Knapsack]:
    """Read every knapsack in a file: JSON, a table of items, or a benchmark layout.

    Only Pisinger's CSV layout holds more than one. Errors are as for `read_network`.
    """
    settings = {"capacity": capacity, "target": target}
    options = ReadOptions(settings, columns or {}, decimal=decimal, encoding=encoding)
    source = load(path, encoding)
    name = PurePath(source.name).name
    kind = _kind(source, options)
    if kind == "json":
        return [knapsack_from_json(parse_json(source), source.name, name, options)]
    if kind == "pisinger":
        return benchmark_files.read_pisinger_csv(source, options)
    if kind == "counted":
        return [benchmark_files.read_counted_knapsack(source, name, options)]
    if kind == "xml" or (kind == "pmed" and capacity is None) or has_header(source, EDGE):
        raise InputError(f"{source.name}: this looks like a network, and a knapsack was expected")
    items = read_table(source, ITEM, limits.ITEMS, options)
    return [assemble_knapsack(source.name, name, {}, items, options)]


def read_solution_file(path: FilePath) -> SolutionFile:
    source = load(path)
    return solution_from_json(parse_json(source), source.name)


def read_solution(path: FilePath) -> Solution:
    """Read a solution, such as the output of `upmclp solve --json`."""
    return read_solution_file(path).solution


def write_json(value: Instance | Knapsack | Solution, path: FilePath) -> None:
    """Write a file that the matching reader opens without loss. It appears whole or not at all."""
    if isinstance(value, Instance):
        data = network_data(value)
    else:
        data = knapsack_data(value) if isinstance(value, Knapsack) else solution_data(value)
    write_whole(path, dumps(data))


def _kind(source: Source, options: ReadOptions) -> str:
    if re.match(r'\s*((//|/\*|#).*\n\s*)?(\{|\[\s*([\[\]{"\d]|$))', source.text):
        return "json"
    if re.match(r"\s*<[?!\w]", source.text):
        return "xml"
    if benchmark_files.is_pisinger_csv(source):
        return "pisinger"
    widths = [] if options.columns else benchmark_files.opening_widths(source)
    if widths[:1] == [3]:
        return "pmed"
    return "counted" if widths[:1] in ([1], [2]) else "table"
