"""From named fields to an instance, by the same rules for every format."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any
from unicodedata import normalize

from problems import limits
from problems.errors import InputError, located, note, option, quoted
from problems.formats.cells import Percent
from problems.formats.coordinates import positions_of
from problems.formats.detours import note_detours
from problems.formats.directions import undirected_edges
from problems.formats.fields import Fields, one_record, read_fields
from problems.formats.names import (
    EDGE,
    FORMER_ID,
    ITEM,
    KNAPSACK_SETTINGS,
    NETWORK_SETTINGS,
    NODE,
    Field,
)
from problems.formats.options import ReadOptions
from problems.formats.records import Document, Records, Sites
from problems.formats.remarks import note_beyond_the_model, note_defaults, note_units
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Node
from problems.numbers import Number, brief


def knapsack_of(document: Document, options: ReadOptions, file_name: str) -> Knapsack:
    fields = read_fields(document.records, ITEM, options.columns)
    options.require_columns_among(ITEM, document.place)
    settings = _settings(document, options, KNAPSACK_SETTINGS)
    with located(document.place):
        if "capacity" not in settings:
            raise InputError(f"the capacity is missing; give it with {option('capacity')}")
        labels = ("" if label is None else str(label) for label in fields["name"])
        items = map(Item, fields["weight"], fields["value"], labels)
        name = file_name if document.name is None else document.name
        return Knapsack(items, name=name, **settings)


def network_of(document: Document, options: ReadOptions, undirected: bool) -> Instance:
    fill = options.fill
    listed_nodes = None
    if document.nodes is not None:
        listed_nodes = read_fields(document.nodes, NODE, options.columns)
    edges = read_fields(document.records, EDGE, options.columns)
    options.require_columns_among(EDGE if listed_nodes is None else EDGE + NODE, document.place)
    settings = _settings(document, options, NETWORK_SETTINGS)

    for fields in (listed_nodes, edges):
        if fields is not None:
            note_defaults(fields, fill)
            note_beyond_the_model(fields)
    note_units(edges)

    nodes = _implied_nodes(edges) if listed_nodes is None else listed_nodes
    _follow_former_ids(nodes, edges)
    if edges.lists_pairs:
        _note_far_from_itself(edges)
        _drop_pairs_without_route(edges)

    if document.sites:
        _add_sites(nodes, document.sites, fill, document.place)
    weights = _weights(nodes, fill)
    settings["candidates"] = _marked(nodes, "candidate", fill)
    settings["existing"] = _marked(nodes, "existing", fill) or ()
    listings = _edges(edges, weights, fill)
    for position, key in document.other_keys.items():
        listings[position] = replace(listings[position], merged_keys=(key,))
    roads = undirected_edges(listings, edges, document.directed, undirected)
    with located(document.place):
        if "radius" not in settings:
            raise InputError(f"the radius is missing; give it with {option('radius')}")
        instance = Instance(weights, roads, positions=positions_of(nodes, edges), **settings)
    _note_idle_budget(instance, document.place)
    if document.holds_distances or edges.lists_pairs:
        note_detours(instance, document.place)
    return instance


def _settings(document: Document, options: ReadOptions, wanted: Sequence[Field]) -> dict[str, Any]:
    """The caller's settings override the file's."""
    return one_record(document.place, {**document.settings, **options.settings}, wanted)


def _implied_nodes(edges: Fields) -> Fields:
    """The ends of the edges, for a file that has no list of nodes."""
    pairs = list(zip(edges["source"], edges["target"], strict=True))
    ends = list(dict.fromkeys(end for pair in pairs for end in pair))
    with located(edges.where(edges.count - 1) if edges.count else edges.place):
        limits.at_most(len(ends), limits.NODES, "nodes")

    # With no list to check against, a slip in a name would split a town in two unnoticed.
    first_spelling: dict[str, str] = {}
    for node in ends:
        if not isinstance(node, str):
            continue
        bare = normalize("NFKC", node).casefold().strip(" .,")
        twin = first_spelling.setdefault(bare, node)
        if twin != node:
            position = next(i for i, pair in enumerate(pairs) if node in pair)
            names = f"{quoted(node)} and {quoted(twin)}"
            note(f"{edges.where(position)}: {names} count as different nodes")
            break
    return read_fields(Records.of_ids(ends, edges.place), NODE, {})


def _follow_former_ids(nodes: Fields, edges: Fields) -> None:
    """If another column names the nodes, the edges may still use the usual one."""
    if FORMER_ID not in nodes.columns:
        return
    if {*edges["source"], *edges["target"]} <= set(nodes["id"]):
        return
    renamed = dict(zip(nodes[FORMER_ID], nodes["id"], strict=True))
    for end in ("source", "target"):
        edges.convert(end, lambda node: renamed.get(node, node))


def _note_far_from_itself(pairs: Fields) -> None:
    """In a table of origins and destinations, no place should be far from itself."""
    rows = zip(pairs["source"], pairs["target"], pairs["length"], strict=True)
    for position, (origin, destination, length) in enumerate(rows):
        if origin == destination and length:
            note(
                f"{pairs.where(position)}: {quoted(origin)} is {brief(length)} from itself, so "
                "the origins and the destinations seem to be numbered separately; if they are "
                "different things, give them different ids, such as o1 and d1"
            )
            return


def _drop_pairs_without_route(pairs: Fields) -> None:
    lengths = pairs["length"]
    gaps = [position for position, length in enumerate(lengths) if length is None]
    if not gaps:
        return
    if len(gaps) == pairs.count:
        raise InputError(f"{pairs.where(0)}: length is missing, here and in every other row")
    note(f"{pairs.where(gaps[0])}: pairs with no route are left out ({len(gaps):,} in all)")
    pairs.keep([position for position, length in enumerate(lengths) if length is not None])


def _add_sites(nodes: Fields, table: Sites, fill: Mapping[str, Any], place: str) -> None:
    """Where the nodes do not say otherwise, only the sites are candidates, and have no demand."""
    if "candidate" not in nodes.columns:
        note(
            f"{place}: read as a table from sites to demand points, with the sites in the "
            f"{table.side}; a column 'candidate' in {option('nodes')} can name other sites"
        )
    listed = set(nodes["id"])
    nodes.add([{"id": site, "existing": False} for site in table.sites if site not in listed])

    sites = set(table.sites)
    only_sites = sites - set(table.demand_points)
    # If the column is there, a gap for a demand point stays, so that it gets its note.
    for_demand = None if "weight" in nodes.columns or "weight" in fill else 1
    rows = list(zip(nodes["id"], nodes["weight"], nodes["candidate"], strict=True))
    nodes.columns["weight"] = [
        (0 if node in only_sites else for_demand) if weight is None else weight
        for node, weight, _ in rows
    ]
    nodes.columns["candidate"] = [node in sites if mark is None else mark for node, _, mark in rows]


def _weights(nodes: Fields, fill: Mapping[str, Any]) -> dict[Node, Number]:
    weights = dict(zip(nodes["id"], nodes.filled("weight", fill), strict=True))
    if len(weights) < nodes.count:
        seen = set()
        for position, node in enumerate(nodes["id"]):
            if node in seen:
                raise InputError(f"{nodes.where(position)}: node {quoted(node)} is listed twice")
            seen.add(node)
    return weights


def _marked(nodes: Fields, name: str, fill: Mapping[str, Any]) -> list[Node] | None:
    """The nodes for which a field is true; None if nothing says."""
    if name not in nodes.columns and name not in fill:
        return None
    marks = zip(nodes["id"], nodes.filled(name, fill), strict=True)
    return [node for node, is_marked in marks if is_marked]


def _edges(fields: Fields, nodes: Mapping[Node, Number], fill: Mapping[str, Any]) -> list[Edge]:
    """One edge for each record."""
    rows = zip(
        fields["source"],
        fields["target"],
        fields["length"],
        fields.filled("max_upgrade", fill),
        fields.filled("cost", fill),
        fields["key"],
        strict=True,
    )
    max_upgrades_in_file = fields["max_upgrade"]
    # Equal cells share an object, and to hash its identity is quicker than to hash a Fraction.
    shares: dict[tuple[int, int], Number] = {}
    edges: list[Edge] = []
    cut_down = []
    try:
        for position, (source, target, length, max_upgrade, cost, key) in enumerate(rows):
            if source not in nodes or target not in nodes:
                unknown = target if source in nodes else source
                raise InputError(f"unknown node {quoted(unknown)}; it is not in the list of nodes")
            if type(max_upgrade) is Percent:
                cells = (id(max_upgrade), id(length))
                if cells not in shares:
                    shares[cells] = max_upgrade.of(length)
                max_upgrade = shares[cells]
            elif max_upgrades_in_file[position] is None and max_upgrade and max_upgrade > length:
                max_upgrade = length
                cut_down.append(position)
            edges.append(Edge(source, target, length, max_upgrade, cost, key))
    except InputError as error:
        raise InputError(f"{fields.where(len(edges))}: {error}") from None
    if cut_down:
        note(
            f"{fields.where(cut_down[0])}: the filled max_upgrade is cut down to the edge's "
            f"length ({len(cut_down):,} in all)"
        )
    return edges


def _note_idle_budget(instance: Instance, place: str) -> None:
    if instance.budget and not any(edge.max_upgrade for edge in instance.edges):
        note(
            f"{place}: nothing can be upgraded, so the budget of {brief(instance.budget)} cannot "
            "be spent; give the edges a max_upgrade, as with "
            f"{option('fill', {'max_upgrade': '30%'})}"
        )
