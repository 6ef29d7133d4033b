"""Turn the records of any format into an instance, by the same rules for all."""

import math
import numbers
import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from problems import limits
from problems.errors import InputError, located, note, option, quoted
from problems.formats import doubts
from problems.formats.directions import merge_directions
from problems.formats.fields import EDGE, FORMER_ID, ITEM, KNAPSACK, NETWORK, NODE, pick_one
from problems.formats.options import ReadOptions
from problems.formats.records import Records
from problems.formats.values import CONVERTERS, Percent, bound, truth_or_none
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Node
from problems.numbers import Number

Point = tuple[float, float]
_DEFAULTS = {field.name: field.default for field in (*EDGE, *NODE)} | {
    "candidate": True,
    "existing": False,
}
_LINE = re.compile(
    r"LINESTRING\s*\(\s*([^\s,]+)\s+([^\s,]+)[^,]*,(?:.*,)?\s*([^\s,]+)\s+([^\s,)]+)", re.I
)


def assemble_network(
    place: str,
    settings: Mapping[Any, Any],
    nodes: Records | None,
    edges: Records,
    options: ReadOptions,
    directed: bool | Sequence[bool] = False,
) -> Instance:
    """With no records of nodes, the edges imply them. `directed` can be given edge by edge."""
    options.require_columns_among((*EDGE, *(NODE if nodes else ())), place)
    values = pick_one((place, {**settings, **options.settings}), NETWORK)
    for records, fields in ((nodes, NODE), (edges, EDGE)):
        if records:
            doubts.note_defaults(records, fields, options)
            doubts.note_unused(records, fields is EDGE)
    doubts.note_units(edges)
    if nodes is None:
        nodes = _implied_nodes(edges)
    _follow_former_ids(nodes, edges)
    weights = _weights(nodes, options)
    candidate, existing = (_marked(nodes, name, options) for name in ("candidate", "existing"))
    roads = _edges(
        edges,
        weights,
        options,
        [directed] * edges.count if isinstance(directed, bool) else directed,
    )
    with located(place):
        if "radius" not in values:
            raise InputError(f"the radius is missing; give it with {option('radius')}")
        instance = Instance(
            weights,
            roads,
            positions=_positions(nodes, edges),
            candidates=candidate,
            existing=existing or (),
            **values,
        )
    doubts.note_idle_budget(instance, place)
    return instance


def assemble_knapsack(
    place: str, name: str, settings: Mapping[Any, Any], items: Records, options: ReadOptions
) -> Knapsack:
    options.require_columns_among(ITEM, place)
    values = pick_one((place, {**settings, **options.settings}), KNAPSACK)
    made = []
    try:
        for weight, value, label in zip(
            items["weight"], items["value"], items["name"], strict=True
        ):
            made.append(Item(weight, value, "" if label is None else str(label)))
    except InputError as error:
        raise InputError(f"{items.where(len(made))}: {error}") from None
    with located(place):
        if "capacity" not in values:
            raise InputError(f"the capacity is missing; give it with {option('capacity')}")
        return Knapsack(made, values["capacity"], values.get("target"), name)


def _filled(records: Records, name: str, options: ReadOptions, what: str) -> list[Any]:
    """A column with its gaps filled. If only some records lack the field, that is said."""
    column, default = records[name], options.fill.get(name, _DEFAULTS[name])
    gaps = [i for i, value in enumerate(column) if value is None]
    if name in options.fill and not gaps:
        note(f"{records.place}: {option('fill')} changes no {name}, since none is missing")
    elif gaps and name in records.columns and name not in options.fill:
        note(
            f"{records.where(gaps[0])}: {name} is blank or missing for {len(gaps):,} of the "
            f"{records.count:,} {what}, and counts as {str(default).lower()} there; "
            f"{option('fill', {name: 'VALUE'})} gives another"
        )
    return [default if value is None else value for value in column] if gaps else column


def _implied_nodes(edges: Records) -> Records:
    ends = dict.fromkeys(
        end for pair in zip(edges["source"], edges["target"], strict=True) for end in pair
    )
    with located(edges.where(edges.count - 1) if edges.count else edges.place):
        limits.at_most(len(ends), limits.NODES, "nodes")
    doubts.note_lookalikes(ends, edges)
    return Records(edges.place, len(ends), lambda _: edges.place, {"id": list(ends)})


def _follow_former_ids(nodes: Records, edges: Records) -> None:
    """If another column names the nodes, the edges may still use the usual one."""
    if FORMER_ID in nodes.columns and not {*edges["source"], *edges["target"]} <= {*nodes["id"]}:
        renamed = dict(zip(nodes[FORMER_ID], nodes["id"], strict=True))
        for end in ("source", "target"):
            edges.convert(end, lambda node: renamed.get(node, node))


def _weights(nodes: Records, options: ReadOptions) -> dict[Node, Number]:
    nodes.convert("weight", CONVERTERS["weight"])
    weights = dict(zip(nodes["id"], _filled(nodes, "weight", options, "nodes"), strict=True))
    if len(weights) < nodes.count:
        first: dict[Node, int] = {}
        again = next(i for i, node in enumerate(nodes["id"]) if first.setdefault(node, i) != i)
        raise InputError(f"{nodes.where(again)}: node {quoted(nodes['id'][again])} is listed twice")
    return weights


def _marked(nodes: Records, name: str, options: ReadOptions) -> list[Node] | None:
    """The nodes for which a field is true; None if nothing says."""
    given = [value for value in nodes[name] if value is not None]
    others = [value for value in given if truth_or_none(value) is None]
    if 2 * len(others) > len(given) and name not in options.columns:
        note(
            f"{nodes.place}: {quoted(nodes.headers[name])} is not used: it holds "
            f"{quoted(others[0])}, not true or false"
        )
        del nodes.columns[name]
    if name not in nodes.columns and name not in options.fill:
        return None
    nodes.convert(name, CONVERTERS[name])
    return [
        node
        for node, true in zip(nodes["id"], _filled(nodes, name, options, "nodes"), strict=True)
        if true
    ]


def _edges(
    records: Records, nodes: Mapping[Node, Number], options: ReadOptions, directed: Sequence[bool]
) -> list[Edge]:
    in_percent = bool(re.search(r"%|per ?cent|pct", records.headers.get("max_upgrade", ""), re.I))
    for name in ("length", "cost"):
        records.convert(name, CONVERTERS[name])
    records.convert("max_upgrade", partial(bound, in_percent=in_percent))
    lengths, bounds = records["length"], _filled(records, "max_upgrade", options, "edges")
    shares: dict[tuple[int, int], Number] = {}
    capped = []
    for i, (length, most, given) in enumerate(
        zip(lengths, bounds, records["max_upgrade"], strict=True)
    ):
        if type(most) is Percent:
            if (id(most), id(length)) not in shares:  # Equal cells share one object.
                shares[id(most), id(length)] = most.of(length)
            bounds[i] = shares[id(most), id(length)]
        elif given is None and most and most > length:
            bounds[i] = length
            capped.append(i)
    if capped:
        note(
            f"{records.where(capped[0])}: the filled max_upgrade is cut down to the edge's "
            f"length ({len(capped):,} in all)"
        )

    edges: list[Edge] = []
    columns = (
        records["source"],
        records["target"],
        lengths,
        bounds,
        _filled(records, "cost", options, "edges"),
        records["key"],
    )
    try:
        for row in zip(*columns, strict=True):
            if row[0] not in nodes or row[1] not in nodes:
                unknown = row[1] if row[0] in nodes else row[0]
                raise InputError(f"unknown node {quoted(unknown)}; it is not in the list of nodes")
            edges.append(Edge(*row))
    except InputError as error:
        raise InputError(f"{records.where(len(edges))}: {error}") from None

    kept = [i for i, edge in enumerate(edges) if edge.source != edge.target]
    if len(kept) < len(edges):
        loop = next(i for i, edge in enumerate(edges) if edge.source == edge.target)
        note(f"{records.where(loop)}: dropped a self-loop ({len(edges) - len(kept)} in all)")
    records.convert("oneway", lambda value: truth_or_none(value) or str(value) == "-1")
    marks = records["oneway"]
    roads, arcs, one_way = (
        [edges[i] for i in kept],
        [directed[i] for i in kept],
        [marks[i] for i in kept],
    )
    return merge_directions(
        roads, lambda i: records.where(kept[i]), arcs, one_way, options.undirected
    )


def _positions(nodes: Records, edges: Records) -> dict[Node, Point]:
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
