"""Ways to alter a reduction, so that it is wrong on purpose or shows some slack."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from problems.generators.networks import with_edges
from problems.knapsack import Knapsack
from problems.network import Edge, Instance, Node
from problems.numbers import Number
from reductions.knapsack_path import PATH
from reductions.reduction import Reduction


def altered(base: Reduction, **changes: Callable[[Any, Any], Any]) -> Reduction:
    """The same gadget with other fields, each worked out from the source and the true gadget."""

    def build(source: Any) -> Any:
        gadget = base.build(source)
        return replace(gadget, **{name: new(source, gadget) for name, new in changes.items()})

    return replace(base, build=build, offset=None)


def with_edges_to(base: Reduction, letter: str, **fields: Any) -> Reduction:
    """The same gadget with other fields on the edges to the nodes whose names start so."""

    def change(edge: Edge) -> Edge:
        return replace(edge, **fields) if str(edge.target)[0] == letter else edge

    return replace(base, build=lambda source: with_edges(base.build(source), change))


def shifted(base: Reduction, field: str, by: int) -> Reduction:
    """The same gadget with that much more in one field: its own, or that of each edge."""

    def more(holder: Any) -> Any:
        return replace(holder, **{field: getattr(holder, field) + by})

    def build(source: Any) -> Any:
        gadget = base.build(source)
        return more(gadget) if hasattr(gadget, field) else with_edges(gadget, more)

    return replace(base, build=build, offset=None)


def with_heavy_weight(base: Reduction, weight: Callable[[list[Number]], Number]) -> Reduction:
    """The gadget with another W, made from the values, and T to match. W is the sites' weight."""

    def heavy(knapsack: Knapsack) -> dict[Node, Number]:
        sites = base.forward(knapsack, []).facilities
        return dict.fromkeys(sites, weight([item.value for item in knapsack.items]))

    return altered(
        base,
        weights=lambda knapsack, gadget: gadget.weights | heavy(knapsack),
        threshold=lambda knapsack, _: sum(heavy(knapsack).values()) + knapsack.target,
    )


def with_spacers(length: Callable[[Number], Number], base: Reduction = PATH) -> Reduction:
    """The path gadget with spacers of another length, which is made from R."""

    def edges(_: object, path: Instance) -> list[Edge]:
        spacer = length(path.radius)
        return [replace(e, length=spacer) if i % 2 else e for i, e in enumerate(path.edges)]

    return altered(base, edges=edges)
