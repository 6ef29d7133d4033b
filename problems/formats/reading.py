"""Read an instance from a file or a graph: find its format, and lead it along the route."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from problems import limits
from problems.errors import InputError, as_dict, option
from problems.formats.assembly import knapsack_of, network_of
from problems.formats.catalogue import FORMATS
from problems.formats.disk import FilePath, Source, load
from problems.formats.foreign import refuse_foreign
from problems.formats.format import Format
from problems.formats.names import NODE
from problems.formats.options import ReadOptions
from problems.formats.parsing.csv_records import frame_as_table, table_records
from problems.formats.readers.matrix import MATRIX
from problems.formats.readers.networkx_graph import networkx_document
from problems.formats.readers.solution import solution_file
from problems.formats.readers.table import TABLE
from problems.formats.records import Document
from problems.formats.refusals import knapsack_expected, network_expected
from problems.knapsack import Knapsack
from problems.network import Instance, Solution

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
    Each argument is the command-line flag of the same name; see docs/solving/formats.md.
    Raises InputError for anything that cannot be read, and warns InputNote about assumptions.
    """
    options = ReadOptions.checked(
        {"radius": radius, "budget": budget, "facilities": facilities, "threshold": threshold},
        columns=columns,
        fill=fill,
        decimal=decimal,
    )
    options = replace(options, wants_a_network=True)
    formats: Sequence[Format] = (MATRIX, TABLE)  # A DataFrame is in one of these.
    source = frame_as_table(path)
    if source is None:
        source = load(path, encoding)
        # The refusal of a foreign file gives a line of Python, with the caller's own arguments.
        arguments = {
            **options.settings,
            "columns": options.columns or None,
            "fill": as_dict(fill, "fill") or None,
            "nodes": nodes,
            "undirected": True if undirected is True else None,
            "decimal": decimal,
            "encoding": encoding,
        }
        refuse_foreign(source, arguments)
        formats = FORMATS

    if nodes is not None:
        if not next(_possible(formats, source, options)).takes_nodes:
            raise _nodes_do_not_apply(source)
        listed = frame_as_table(nodes) or load(nodes, encoding)
        records = table_records(listed, NODE, limits.NODES, options)
        options = replace(options, nodes=records)
    possible = _possible(formats, source, options)
    # The last format takes any text, so some attempt gives a document or an error.
    attempts = (_network_document(source, file_format, options) for file_format in possible)
    document = next(attempt for attempt in attempts if attempt is not None)
    return network_of(document, options, undirected)


def _possible(formats: Sequence[Format], source: Source, options: ReadOptions) -> Iterator[Format]:
    """Each is asked only when its turn comes, since some must read the whole file to tell."""
    return (known for known in formats if known.recognises(source, options))


def _network_document(source: Source, file_format: Format, options: ReadOptions) -> Document | None:
    if options.nodes is not None and not file_format.takes_nodes:
        raise _nodes_do_not_apply(source)
    if file_format.network is None:
        raise network_expected(source)
    return file_format.network(source, options)


def _nodes_do_not_apply(source: Source) -> InputError:
    why = f"{option('nodes')} goes with an edge table or a matrix, and this is neither"
    return InputError(f"{source.name}: {why}")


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
    options = ReadOptions.checked(
        {"capacity": capacity, "target": target},
        columns=columns,
        decimal=decimal,
    )
    source = load(path, encoding)
    file_format = next(_possible(FORMATS, source, options))
    if file_format.knapsacks is None:
        raise knapsack_expected(source)
    documents = file_format.knapsacks(source, options)
    file_name = PurePath(source.name).name
    return [knapsack_of(document, options, file_name) for document in documents]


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
    options = ReadOptions.checked(
        {"radius": radius, "budget": budget, "facilities": facilities, "threshold": threshold},
        columns=columns,
        fill=fill,
    )
    return network_of(networkx_document(graph), options, undirected)


def as_network(given: "Instance | nx.Graph[Any]", radius: object = None) -> Instance:
    """For the functions that take either. The `radius` is for a graph."""
    return given if isinstance(given, Instance) else from_networkx(given, radius=radius)


def read_solution(path: FilePath) -> Solution:
    """Read a solution, such as the output of `upmclp solve --json`."""
    return solution_file(load(path)).solution
