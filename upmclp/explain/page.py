"""The page to play with: one HTML file, filled with a gadget that the Python reduction built."""

import json
from importlib.resources import files
from typing import Any

from problems.checker import check
from problems.errors import clipped
from problems.knapsack import Knapsack
from problems.numbers import Number
from reductions.gadget import GADGETS
from upmclp.explain.gadgets import item_name, prepared

MOST_ITEMS = 8
_STOPS = 100


def page(name: str, knapsack: Knapsack) -> str:
    # With "<" escaped, no name can close the script element.
    data = json.dumps(page_data(name, knapsack)).replace("<", "\\u003c")
    text = (files(__package__) / "page.html").read_text("utf-8")
    for mark, file in (("style", "page.css"), ("script", "page.js")):
        text = text.replace(f"/* {mark} */", (files(__package__) / file).read_text("utf-8"))
    return text.replace("/* data */", data)


def page_data(name: str, knapsack: Knapsack) -> dict[str, Any]:
    """Numbers go as text, for BigInt. Items beyond the first few stay as in a best packing."""
    knapsack, best, scaling = prepared(knapsack)
    reduction = GADGETS[name]
    gadget = reduction.build(knapsack)
    shown = range(min(len(knapsack.items), MOST_ITEMS))
    picks = [next(iter(reduction.forward(knapsack, [i]).upgrades.items())) for i in shown]
    nodes = dict.fromkeys(node for ends, _ in picks for node in ends)
    edges = [edge for edge in gadget.edges if edge.source in nodes and edge.target in nodes]

    fixed = [i for i in best.items if i not in shown]
    base = reduction.forward(knapsack, fixed)
    found = check(gadget, base)
    notes = [scaling] if scaling else []
    if hidden := len(knapsack.items) - len(shown):
        notes.append(
            f"The first {len(shown)} items are shown. The other {hidden:,} stay as in the best "
            f"packing found ({len(fixed):,} packed), and the meters count them."
        )
    # The slider stops at round shares of the total value, and on both sides of the optimum.
    most = sum(item.value for item in knapsack.items) + 1
    targets: set[Number] = {most * step // _STOPS for step in range(_STOPS + 1)}
    targets |= {best.value, best.upper_bound + 1}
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
        "targets": [str(target) for target in sorted(targets - {0} | {knapsack.target or 0})],
        "items": [
            {
                "name": clipped(item_name(knapsack, i)),
                "weight": str(knapsack.items[i].weight),
                "value": str(knapsack.items[i].value),
                "edge": [edge.id for edge in edges].index(ends),
                "upgrade": str(amount),
                "best": i in best.items,
            }
            for i, (ends, amount) in enumerate(picks)
        ],
        "nodes": [
            {"id": v, "weight": str(gadget.weights[v]), "facility": v in base.facilities}
            for v in nodes
        ],
        "edges": [
            {"source": e.source, "target": e.target, "length": str(e.length), "cost": str(e.cost)}
            for e in edges
        ],
        "rest": {
            "weight": str(knapsack.weight_of(fixed)),
            "value": str(knapsack.value_of(fixed)),
            "spent": str(found.spent),
            "covered": str(sum(gadget.weights[v] for v in found.covered if v not in nodes)),
        },
    }
