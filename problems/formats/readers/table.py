"""A table of edges or of items, with a row for each."""

from problems import limits
from problems.formats.disk import Source
from problems.formats.format import Format
from problems.formats.names import EDGE, ITEM, SOURCE, TARGET
from problems.formats.options import ReadOptions
from problems.formats.parsing.csv_header import has_header
from problems.formats.parsing.csv_records import table_records
from problems.formats.records import Document
from problems.formats.refusals import knapsack_expected, network_expected


def _network(source: Source, options: ReadOptions) -> Document:
    if has_header(source, ITEM) and not has_header(source, (SOURCE, TARGET)):
        raise network_expected(source)
    if options.nodes is None:
        options.require_columns_among(EDGE, source.name)
    edges = table_records(source, EDGE, limits.EDGES, options)
    return Document(place=source.name, records=edges, nodes=options.nodes)


def _knapsacks(source: Source, options: ReadOptions) -> list[Document]:
    if has_header(source, EDGE):
        raise knapsack_expected(source)
    items = table_records(source, ITEM, limits.ITEMS, options)
    return [Document(place=source.name, records=items)]


TABLE = Format(
    recognises=lambda source, options: True,
    network=_network,
    knapsacks=_knapsacks,
    may_be_matrix=True,
    takes_nodes=True,
)
