"""The page to play with: one HTML file, filled with a gadget that the Python reduction built."""

import json
from importlib.resources import files
from typing import Any

from problems.checker import check
from problems.errors import clipped
from problems.knapsack import Knapsack
from problems.network import Edge, EdgeId
from problems.numbers import Number
from reductions.gadget import GADGETS
from solvers.knapsack.result import KnapsackResult
from upmclp.explain.knapsack import item_name, prepared

MOST_ITEMS = 8
_SLIDER_STOPS = 100


def page(name: str, knapsack: Knapsack) -> str:
    # With "<" escaped, no name can close the script element.
    data = json.dumps(page_data(name, knapsack)).replace("<", "\\u003c")
    text = _resource("page.html")
    text = text.replace("/* style */", _resource("page.css"))
    text = text.replace("/* script */", _resource("page.js"))
    return text.replace("/* data */", data)


def _resource(name: str) -> str:
    return (files(__package__) / name).read_text("utf-8")


def page_data(name: str, knapsack: Knapsack) -> dict[str, Any]:
    """What page.js works on. Numbers go as text, so that it can hold them exactly as BigInt."""
    knapsack, best, scaling = prepared(knapsack)
    reduction = GADGETS[name]
    gadget = reduction.build(knapsack)

    # The page shows the first few items, each with the upgrade that `forward` makes for it.
    shown = range(min(len(knapsack.items), MOST_ITEMS))
    upgrades: dict[EdgeId, Number] = {}
    for i in shown:
        upgrades.update(reduction.forward(knapsack, [i]).upgrades)
    nodes = dict.fromkeys(node for ends in upgrades for node in ends)
    edges = [edge for edge in gadget.edges if edge.source in nodes and edge.target in nodes]
    edge_ids = [edge.id for edge in edges]

    # The other items stay as in a best packing.
    rest = [i for i in best.items if i not in shown]
    rest_solution = reduction.forward(knapsack, rest)
    found = check(gadget, rest_solution)
    notes = [scaling] if scaling else []
    hidden = len(knapsack.items) - len(shown)
    if hidden:
        notes.append(
            f"The first {len(shown)} items are shown. The other {hidden:,} stay as in the best "
            f"packing found ({len(rest):,} packed), and the meters count them."
        )

    return {
        "gadget": name,
        "notes": notes,
        "capacity": str(knapsack.capacity),
        "target": str(knapsack.target),
        "radius": str(gadget.radius),
        "budget": str(gadget.budget),
        "offset": str((gadget.threshold or 0) - (knapsack.target or 0)),
        "best": str(best.value),
        "bound": str(best.upper_bound),
        "targets": [str(target) for target in _slider_stops(knapsack, best)],
        "items": [
            {
                "name": clipped(item_name(knapsack, i)),
                "weight": str(knapsack.items[i].weight),
                "value": str(knapsack.items[i].value),
                "edge": edge_ids.index(edge_id),
                "upgrade": str(amount),
                "best": i in best.items,
            }
            for i, (edge_id, amount) in enumerate(upgrades.items())
        ],
        "nodes": [
            {
                "id": node,
                "weight": str(gadget.weights[node]),
                "facility": node in rest_solution.facilities,
            }
            for node in nodes
        ],
        "edges": [_edge_data(edge) for edge in edges],
        "rest": {
            "weight": str(knapsack.weight_of(rest)),
            "value": str(knapsack.value_of(rest)),
            "spent": str(found.spent),
            "covered": str(sum(gadget.weights[v] for v in found.covered if v not in nodes)),
        },
    }


def _slider_stops(knapsack: Knapsack, best: KnapsackResult) -> list[Number]:
    """Round shares of the total value, both sides of the optimum, and the given target."""
    highest = sum(item.value for item in knapsack.items) + 1
    stops: set[Number] = {highest * stop // _SLIDER_STOPS for stop in range(_SLIDER_STOPS + 1)}
    stops |= {best.value, best.upper_bound + 1}
    stops.discard(0)
    stops.add(knapsack.target or 0)
    return sorted(stops)


def _edge_data(edge: Edge) -> dict[str, Any]:
    return {
        "source": edge.source,
        "target": edge.target,
        "length": str(edge.length),
        "cost": str(edge.cost),
    }
