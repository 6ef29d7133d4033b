"""One way through for every format: bytes, then records, then named fields, then an instance.

`disk` gives the text, and `recognition` names its format. That format's file makes a `Document`
of records. `fields` finds our fields by the table of `names`, and turns the cells into exact
numbers: there, and nowhere later. `assembly` makes the instance.
"""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from problems import limits
from problems.errors import InputError, as_dict, option
from problems.formats import benchmarks, graphs, json_files, writing
from problems.formats.assembly import ReadOptions, knapsack_of, network_of
from problems.formats.disk import FilePath, load, write_whole
from problems.formats.fields import Document
from problems.formats.matrices import matrix_document
from problems.formats.names import EDGE, ITEM, KNAPSACK, NETWORK, NODE
from problems.formats.recognition import format_of, refuse_foreign
from problems.formats.tables import frame_as_table, has_header, table_records
from problems.knapsack import Knapsack
from problems.network import HoldsSolution, Instance, Solution, as_solution

if TYPE_CHECKING:
    import networkx as nx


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
    """Read node-link JSON, GraphML, an edge table, a distance matrix or a pmed file.

    Arguments override the file. A pandas DataFrame can stand for any table. `fill` gives the value
    where a record has none, as in ``{"max_upgrade": "30%"}``.
    Each argument is the command-line flag of the same name; see docs/formats.md.
    Raises InputError for anything that cannot be read, and warns InputNote about assumptions.
    """
    options = ReadOptions(NETWORK, (radius, budget, facilities, threshold), columns, decimal, fill)
    source, kind = frame_as_table(path), "table"
    if source is None:
        source = load(path, encoding)
        given: Any = {"columns": options.columns or None, "fill": as_dict(fill, "fill") or None}
        given |= {"nodes": nodes, "undirected": undirected is True or None, "decimal": decimal}
        refuse_foreign(source, options.given | given | {"encoding": encoding})
        kind = format_of(source, bool(options.columns))
    marked_up, places = kind in ("json", "xml"), None
    if nodes is not None and not marked_up:
        listed = frame_as_table(nodes) or load(nodes, encoding)
        places = table_records(listed, NODE, limits.NODES, options.columns, decimal)
    named = any(options.columns.get(field.name) for field in EDGE[:3])
    if not (marked_up or named) and (matrix := matrix_document(source, decimal, places)):
        document = matrix
    elif nodes is not None and kind != "table":
        why = f"{option('nodes')} goes with an edge table or a matrix, and this is neither"
        raise InputError(f"{source.name}: {why}")
    elif kind == "json":
        document = json_files.network_document(source)
    elif kind == "xml":
        document = graphs.graphml_document(source)
    elif kind == "pmed":
        document = benchmarks.pmed_document(source, decimal)
    elif kind != "table" or (has_header(source, ITEM) and not has_header(source, EDGE[:2])):
        raise InputError(f"{source.name}: this looks like a knapsack, and a network was expected")
    else:
        if nodes is None:
            options.require_columns_among(EDGE, source.name)
        edges = table_records(source, EDGE, limits.EDGES, options.columns, decimal)
        document = Document(source.name, {}, edges, places)
    return network_of(document, options, undirected)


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
    options = ReadOptions(KNAPSACK, (capacity, target), columns, decimal, None)
    source = load(path, encoding)
    kind = format_of(source, bool(options.columns))
    if kind == "json":
        documents = [json_files.knapsack_document(source)]
    elif kind == "blocks":
        options.require_columns_among((), source.name)
        documents = benchmarks.block_documents(source, decimal)
    elif kind == "counted":
        documents = [benchmarks.counted_document(source, decimal, capacity is not None)]
    elif kind == "xml" or (kind == "pmed" and capacity is None) or has_header(source, EDGE):
        raise InputError(f"{source.name}: this looks like a network, and a knapsack was expected")
    else:
        items = table_records(source, ITEM, limits.ITEMS, options.columns, decimal)
        documents = [Document(source.name, {}, items)]
    return [knapsack_of(document, options, PurePath(source.name).name) for document in documents]


def from_networkx(
    graph: "nx.Graph[Any]",
    *,
    radius: object = None,
    budget: object = None,
    facilities: object = None,
    threshold: object = None,
    columns: Mapping[str, str] | None = None,
    undirected: bool = False,
    fill: Mapping[str, object] | None = None,
) -> Instance:
    """Convert any kind of networkx graph. Arguments override `graph.graph`.

    `columns` gives your own attribute names, as in ``{"length": "minutes"}``, and `fill` the
    value where an attribute is missing, as in ``{"max_upgrade": "30%"}``.

    >>> import networkx as nx
    >>> graph = nx.Graph([((0, 0), (0, 1), {"minutes": 2.5})])
    >>> from_networkx(graph, radius=3, columns={"length": "minutes"}).edges[0].length
    Fraction(5, 2)
    """
    options = ReadOptions(NETWORK, (radius, budget, facilities, threshold), columns, None, fill)
    return network_of(graphs.networkx_document(graph), options, undirected)


def read_solution(path: FilePath) -> Solution:
    """Read a solution, such as the output of `upmclp solve --json`."""
    return json_files.solution_file(load(path)).solution


def write_json(value: Instance | Knapsack | Solution | HoldsSolution, path: FilePath) -> None:
    """Write a file that the matching reader opens without loss. It appears whole or not at all.

    Of a `Result`, the solution is written.
    """
    if isinstance(value, Instance):
        data = writing.network_data(value)
    elif isinstance(value, Knapsack):
        data = writing.knapsack_data(value)
    else:
        data = writing.solution_data(as_solution(value, "value", "an Instance, a Knapsack, "))
    write_whole(path, writing.dumps(data))
