"""A table of edges or of items, with a row for each."""

from dataclasses import replace

from problems import limits
from problems.errors import InputError, option
from problems.formats.disk import Source
from problems.formats.format import Format
from problems.formats.names import EDGE, ITEM, LENGTH, NODE, SOURCE, TARGET
from problems.formats.options import ReadOptions
from problems.formats.parsing.csv_header import has_header
from problems.formats.parsing.csv_records import table_records
from problems.formats.records import Document
from problems.formats.refusals import knapsack_expected, network_expected


def _network(source: Source, options: ReadOptions) -> Document:
    if has_header(source, ITEM) and not has_header(source, (SOURCE, TARGET)):
        raise network_expected(source)
    if _lists_only_places(source, options):
        raise InputError(
            f"{source.name}: its header has coordinates and no ends of edges. If it is a list of "
            f"places, give a table of edges or of distances, and this one with {option('nodes')}"
        )
    if options.nodes is None:
        options.require_columns_among(EDGE, source.name)
    edges = table_records(source, EDGE, limits.EDGES, options)
    return Document(place=source.name, records=edges, nodes=options.nodes)


def _lists_only_places(source: Source, options: ReadOptions) -> bool:
    """Its header has coordinates, and nothing that could belong to an edge."""
    coordinates = [replace(field, required=True) for field in NODE if field.name in ("x", "y")]
    # Beside coordinates, "weight" is a place's demand, and no weak name for a length.
    of_an_edge = (SOURCE, TARGET, replace(LENGTH, fallbacks=()))
    if any(field.name in options.columns or has_header(source, [field]) for field in of_an_edge):
        return False
    return has_header(source, coordinates)


def _knapsacks(source: Source, options: ReadOptions) -> list[Document]:
    if has_header(source, EDGE):
        raise knapsack_expected(source)
    items = table_records(source, ITEM, limits.ITEMS, options)
    return [Document(place=source.name, records=items)]


TABLE = Format(
    recognises=lambda source, options: True,
    network=_network,
    knapsacks=_knapsacks,
    takes_nodes=True,
)
