"""From named fields to an instance, by the same rules for every format."""

import math
import numbers
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any
from unicodedata import normalize

from problems import limits
from problems.errors import InputError, as_dict, located, note, option, quoted, require_among
from problems.formats.cells import Percent, truth_or_none
from problems.formats.fields import FORMER_ID, Document, Fields, Records, one_record
from problems.formats.names import EDGE, ITEM, NODE, Field
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Node, edge_name, keyed
from problems.numbers import Number, brief, show

Point = tuple[float, float]
_FILLABLE = {f.name: f.read for f in (*EDGE, *NODE) if f.read and f.default is not None}
_LINE = re.compile(
    r"LINESTRING\s*\(\s*([^\s,]+)\s+([^\s,]+)[^,]*,(?:.*,)?\s*([^\s,]+)\s+([^\s,)]+)", re.I
)
_NOISE = 10**12
"""Decimals that agree to one part in this many differ only by floating-point noise."""


class ReadOptions:
    """What a caller adds to a file. The `values` of the `settings` override the file's."""

    def __init__(
        self, settings: Sequence[Field], values: Any, columns: Any, decimal: Any, fill: Any
    ) -> None:
        known = sorted({field.name for field in (*EDGE, *NODE, *ITEM)})
        columns, fill = as_dict(columns, option("columns")), as_dict(fill, option("fill"))
        for argument, given, names in (("columns", columns, known), ("fill", fill, [*_FILLABLE])):
            for name in given:
                require_among(name, names, f"{option(argument)}:")
        self._settings = settings
        self.given = {f.name: x for f, x in zip(settings, values, strict=True) if x is not None}
        self.columns = {name: "" if to is None else str(to) for name, to in columns.items()}
        with located(option("fill")):
            self.fill = {name: _FILLABLE[name](x, name) for name, x in fill.items()}
            if self.fill.get("cost") == 0:
                raise InputError("cost 0 is not allowed; it must be more than 0")
        if decimal is not None and str(decimal) not in ("point", "comma"):
            raise InputError(f"{option('decimal')}: {quoted(decimal)} is neither point nor comma")

    def settings(self, document: Document) -> dict[str, Any]:
        return one_record(document.place, {**document.settings, **self.given}, self._settings)

    def require_columns_among(self, fields: Sequence[Field], place: str) -> None:
        """A column that is named, but that nothing would look for, is a mistake."""
        for name, header in self.columns.items():
            if header and name not in {field.name for field in fields}:
                why = f"nothing here has a field {name}"
                if EDGE[0] in fields and name in {field.name for field in NODE}:
                    why = f"{name} belongs to nodes; give a table of them with {option('nodes')}"
                raise InputError(
                    f"{place}: {option('columns', {name: header})} cannot take effect: {why}"
                )


def knapsack_of(document: Document, options: ReadOptions, file_name: str) -> Knapsack:
    items = Fields(document.records, ITEM, options.columns)
    options.require_columns_among(ITEM, document.place)
    settings = options.settings(document)
    labels = ("" if label is None else str(label) for label in items["name"])
    name = file_name if document.name is None else document.name
    with located(document.place):
        if "capacity" not in settings:
            raise InputError(f"the capacity is missing; give it with {option('capacity')}")
        return Knapsack(map(Item, items["weight"], items["value"], labels), name=name, **settings)


def network_of(document: Document, options: ReadOptions, undirected: bool) -> Instance:
    place, fill = document.place, options.fill
    nodes = Fields(document.nodes, NODE, options.columns) if document.nodes else None
    edges = Fields(document.records, EDGE, options.columns)
    options.require_columns_among((*EDGE, *(NODE if nodes else ())), place)
    settings = options.settings(document)
    for fields in filter(None, (nodes, edges)):
        fields.note_unused(fill)
    edges.note_units()
    nodes = nodes or _implied_nodes(edges)
    _follow_former_ids(nodes, edges)
    if edges.is_of_pairs:
        _review_pairs(edges)
    weights = _weights(nodes, fill)
    settings["candidates"] = _marked(nodes, "candidate", fill)
    settings["existing"] = _marked(nodes, "existing", fill) or ()
    roads = _roads(edges, _edges(edges, weights, fill), document.directed, undirected)
    with located(place):
        if "radius" not in settings:
            raise InputError(f"the radius is missing; give it with {option('radius')}")
        instance = Instance(weights, roads, positions=_positions(nodes, edges), **settings)
    if instance.budget and not any(edge.max_upgrade for edge in instance.edges):
        note(
            f"{place}: nothing can be upgraded, so the budget of {brief(instance.budget)} cannot "
            "be spent; give the edges a max_upgrade, as with "
            f"{option('fill', {'max_upgrade': '30%'})}"
        )
    return instance


def _implied_nodes(edges: Fields) -> Fields:
    """With no list of nodes to check against, a slip in a name would split a town in two."""
    pairs = list(zip(edges["source"], edges["target"], strict=True))
    ends = list(dict.fromkeys(end for pair in pairs for end in pair))
    with located(edges.where(edges.count - 1) if edges.count else edges.place):
        limits.at_most(len(ends), limits.NODES, "nodes")
    seen: dict[str, Node] = {}
    for node in (end for end in ends if isinstance(end, str)):
        if (twin := seen.setdefault(normalize("NFKC", node).casefold().strip(" .,"), node)) != node:
            where = edges.where(next(i for i, pair in enumerate(pairs) if node in pair))
            note(f"{where}: {quoted(node)} and {quoted(twin)} count as different nodes")
            break
    return Fields(Records.of_ids(ends, edges.place), NODE, {})


def _follow_former_ids(nodes: Fields, edges: Fields) -> None:
    """If another column names the nodes, the edges may still use the usual one."""
    if FORMER_ID in nodes.columns and not {*edges["source"], *edges["target"]} <= {*nodes["id"]}:
        renamed = dict(zip(nodes[FORMER_ID], nodes["id"], strict=True))
        for end in ("source", "target"):
            edges.convert(end, lambda node: renamed.get(node, node))


def _review_pairs(edges: Fields) -> None:
    """In a table of origins and destinations, no place is far from itself."""
    rows = enumerate(zip(edges["source"], edges["target"], edges["length"], strict=True))
    if loop := next(((i, a, length) for i, (a, b, length) in rows if a == b and length), None):
        i, node, length = loop
        note(
            f"{edges.where(i)}: {quoted(node)} is {brief(length)} from itself, so the origins and "
            "the destinations seem to be numbered separately; if they are different things, give "
            "them different ids, such as o1 and d1"
        )
    if gaps := [i for i, length in enumerate(edges["length"]) if length is None]:
        if len(gaps) == edges.count:
            raise InputError(f"{edges.where(0)}: length is missing, here and in every other row")
        note(f"{edges.where(gaps[0])}: pairs with no route are left out ({len(gaps):,} in all)")
        edges.keep([i for i, length in enumerate(edges["length"]) if length is not None])


def _weights(nodes: Fields, fill: Mapping[str, Any]) -> dict[Node, Number]:
    weights = dict(zip(nodes["id"], nodes.filled("weight", fill), strict=True))
    if len(weights) < nodes.count:
        first: dict[Node, int] = {}
        again = next(i for i, node in enumerate(nodes["id"]) if first.setdefault(node, i) != i)
        raise InputError(f"{nodes.where(again)}: node {quoted(nodes['id'][again])} is listed twice")
    return weights


def _marked(nodes: Fields, name: str, fill: Mapping[str, Any]) -> list[Node] | None:
    """The nodes for which a field is true; None if nothing says."""
    if name not in nodes.columns and name not in fill:
        return None
    return [node for node, true in zip(nodes["id"], nodes.filled(name, fill), strict=True) if true]


def _positions(nodes: Fields, edges: Fields) -> dict[Node, Point]:
    """The nodes' own coordinates; failing those, the ends of the edges' geometry."""
    pairs: list[tuple[Node, Any]] = []
    if "x" in nodes.columns or "pos" in nodes.columns:
        for node, x, y, both in zip(nodes["id"], nodes["x"], nodes["y"], nodes["pos"], strict=True):
            pairs.append((node, both if x is None or y is None else (x, y)))
    elif "geometry" in edges.columns:
        for a, b, line in zip(edges["source"], edges["target"], edges["geometry"], strict=True):
            if found := _LINE.match(str(line)):
                pairs += [(a, found.group(1, 2)), (b, found.group(3, 4))]
    return {node: point for node, pair in pairs if (point := _point(pair))}


def _point(pair: Any) -> Point | None:
    """Coordinates serve pictures only, so unreadable ones are no reason to refuse a file."""
    try:
        x, y = (float(v if isinstance(v, numbers.Real) else v.replace(",", ".")) for v in pair)
    except (TypeError, ValueError, OverflowError, AttributeError):
        return None
    return (x, y) if math.hypot(x, y) < 1e100 else None


def _edges(fields: Fields, nodes: Mapping[Node, Number], fill: Mapping[str, Any]) -> list[Edge]:
    """One for each record."""
    given, filled = fields["max_upgrade"], [fields.filled(x, fill) for x in ("max_upgrade", "cost")]
    rows = zip(*(fields[x] for x in ("source", "target", "length", "key")), *filled, strict=True)
    shares: dict[tuple[int, int], Number] = {}
    edges: list[Edge] = []
    capped = []
    try:
        for i, (source, target, length, key, most, cost) in enumerate(rows):
            if source not in nodes or target not in nodes:
                unknown = target if source in nodes else source
                raise InputError(f"unknown node {quoted(unknown)}; it is not in the list of nodes")
            if type(most) is Percent:
                if (cells := (id(most), id(length))) not in shares:  # Equal cells share an object.
                    shares[cells] = most.of(length)
                most = shares[cells]
            elif given[i] is None and most and most > length:
                most = length
                capped.append(i)
            edges.append(Edge(source, target, length, most, cost, key))
    except InputError as error:
        raise InputError(f"{fields.where(len(edges))}: {error}") from None
    if capped:
        note(
            f"{fields.where(capped[0])}: the filled max_upgrade is cut down to the edge's "
            f"length ({len(capped):,} in all)"
        )
    return edges


def _roads(
    fields: Fields, edges: list[Edge], directed: bool | Sequence[bool], undirected: bool
) -> list[Edge]:
    """Drop self-loops, and make one edge of a road that is listed both ways with the same data.

    An edge is `directed` if its format says so, and one-way if only a column does.
    """
    kept = {i: edge for i, edge in enumerate(edges) if edge.source != edge.target}
    if loops := [i for i in range(len(edges)) if i not in kept]:
        note(f"{fields.where(loops[0])}: dropped a self-loop ({len(loops)} in all)")
    arcs = [directed] * len(edges) if isinstance(directed, bool) else directed
    fields.convert("oneway", lambda value: truth_or_none(value) or str(value) == "-1")
    listed, one_way = {(edge.source, edge.target) for edge in edges}, fields["oneway"]
    two_way = [i for i, edge in kept.items() if (edge.target, edge.source) in listed]
    same = _paired(two_way, edges, arcs, exact=True)
    matched = {*same, *same.values()}
    alike = _paired([i for i in two_way if i not in matched], edges, arcs, exact=False)
    matched |= {*alike, *alike.values()}
    if two_way or any(arcs) or any(one_way):
        lone = {i: edge for i, edge in kept.items() if i not in matched}
        _remark_on(lone, fields.where, arcs, undirected)
        if not undirected and (marked := [i for i in lone if one_way[i]]):
            note(
                f"{fields.where(marked[0])}: roads marked one-way are used both ways "
                f"({len(marked):,} in all), since Up-MCLP has no directions; "
                f"{option('undirected', True)} accepts that"
            )
    for i in same:
        del kept[i]
    return _without_noise(kept, alike) if alike else list(kept.values())


def _paired(
    candidates: list[int], edges: list[Edge], directed: Sequence[bool], exact: bool
) -> dict[int, int]:
    """For each second listing of a road, the first."""
    waiting: dict[tuple[object, ...], list[int]] = defaultdict(list)
    pairs = {}
    for i in candidates:
        edge, data = edges[i], _data(edges[i])
        # In an undirected file, different keys say that two edges are meant.
        kind = (None if directed[i] else edge.key, exact and data)
        partners = waiting[edge.target, edge.source, kind]
        fits = (j for j in reversed(partners) if exact or all(map(_alike, data, _data(edges[j]))))
        if (j := next(fits, None)) is None:
            waiting[edge.source, edge.target, kind].append(i)
        else:
            partners.remove(j)
            pairs[i] = j
    return pairs


def _without_noise(edges: dict[int, Edge], twins: dict[int, int]) -> list[Edge]:
    """The keys are given out first, so that a solution that names either twin still fits."""
    ends = {node: 0 for edge in edges.values() for node in (edge.source, edge.target)}
    named = dict(zip(edges, keyed(list(edges.values()), ends), strict=True))
    for second, first in twins.items():
        a, b = named[first], named.pop(second)
        length, cost = min(a.length, b.length), min(a.cost, b.cost)
        bound = min(length, max(a.max_upgrade, b.max_upgrade))
        named[first] = Edge(a.source, a.target, length, bound, cost, a.key, (a.key, b.key))
    listings = Counter(frozenset(edge.id[:2]) for edge in named.values())
    alone = {i for i, edge in named.items() if listings[frozenset(edge.id[:2])] == 1}
    return [replace(edge, key=edges[i].key) if i in alone else edge for i, edge in named.items()]


def _remark_on(
    lone: dict[int, Edge], where: Callable[[int], str], directed: Sequence[bool], undirected: bool
) -> None:
    by_ends = {(edge.source, edge.target): edge for edge in lone.values()}
    noted = False
    for i, edge in lone.items():
        back = by_ends.get((edge.target, edge.source))
        if directed[i] and not undirected:
            raise InputError(
                f"{where(i)}: the graph is directed, and {_difference(edge, back)}; "
                f"pass {option('undirected', True)} to let every edge be used both ways"
            )
        if back and not directed[i] and edge.key is None and not noted:
            note(f"{where(i)}: {_difference(edge, back)}; such pairs stay two parallel edges")
            noted = True


def _data(edge: Edge) -> tuple[Number, Number, Number]:
    return edge.length, edge.max_upgrade, edge.cost


def _alike(a: Number, b: Number) -> bool:
    decimals = a.denominator * b.denominator > 1
    return a == b or (decimals and max(a - b, b - a) * _NOISE <= max(a, b))


def _difference(edge: Edge, back: Edge | None) -> str:
    def data(e: Edge) -> str:
        return f"({', '.join(map(show, _data(e)))})"

    name = edge_name((edge.source, edge.target))
    if back is None:
        return f"{name} has no matching edge back"
    return f"{name} has (length, max_upgrade, cost) {data(edge)} one way and {data(back)} back"
