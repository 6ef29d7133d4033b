"""The worked example of the paper's two gadgets, the star and the path, on any knapsack."""

from problems.checker import check
from problems.generators.knapsacks import KnapsackGrid
from problems.knapsack import Knapsack, item_name
from problems.network import EdgeId, Instance, Node
from reductions.gadget import GADGETS, reduce
from reductions.reduction import Reduction
from solvers.choose import solve_with
from solvers.knapsack.result import KnapsackResult
from solvers.knapsack.solve import knapsack_dp
from upmclp.explain.knapsack import (
    packing_words,
    prepared,
    start_a_yes,
    state_the_knapsack,
)
from upmclp.explain.prose import MOST_ROWS, Prose, listing, solution_words, solved
from verify.reduction.variants import with_heavy_weight, with_spacers


def worked(name: str, out: Prose, knapsack: Knapsack) -> None:
    knapsack, best, scaling = prepared(knapsack)
    state_the_knapsack(out, knapsack, scaling)

    gadget = reduce(name, knapsack).instance
    out.section("The constants")
    out.terms(_constants(name, gadget))
    _gadget(out, name, knapsack, gadget)
    _yes_and_no(out, name, knapsack, best)

    out.section("What goes wrong without a part")
    _without(out, "Make W just 1.", with_heavy_weight(GADGETS[name], lambda _: 1))
    out.say(
        "A facility left its light node to sit on a valuable item, and got that item without "
        "paying. A heavy W makes such a move a loss."
    )
    if name == "path":
        _without(out, "Make the spacers R long, not 2R.", with_spacers(lambda radius: radius))
        out.say(
            "A facility reached across a spacer, so the items were no longer bought one by one "
            "at their own weights."
        )


def _constants(name: str, gadget: Instance) -> dict[str, str]:
    if name == "star":
        heavy_nodes = "the centre"
        heavy_part = "W"
        facilities = "One facility."
    else:
        heavy_nodes = "each odd node"
        heavy_part = "pW"
        facilities = "The number of facilities: one for each item."
    heavy_weight = next(iter(gadget.weights.values()))
    max_upgrade = gadget.edges[0].max_upgrade
    meanings = {
        f"W = {heavy_weight}": (
            f"The weight of {heavy_nodes}: one more than all the values together, so that no YES "
            "can leave it uncovered."
        ),
        f"u = {max_upgrade}": (
            "The most that any edge can be shortened: the largest item weight, so that one "
            "bound serves every item."
        ),
        f"R = {gadget.radius}": (
            "The radius, u + 1. It keeps every edge longer than u, so no length can fall to 0."
        ),
        "c = 1": "The cost of shortening any edge by one unit.",
        f"B = {gadget.budget}": "The budget. It is the capacity K.",
        f"p = {gadget.facilities}": facilities,
        f"T = {gadget.threshold}": (
            f"The weight to cover, {heavy_part} + U: the heavy part, and U more."
        ),
    }
    if name == "path":
        meanings[f"2R = {2 * gadget.radius}"] = (
            "The length of a spacer between two items. Fully shortened it is still "
            f"{2 * gadget.radius - max_upgrade}, beyond R, so nothing crosses it."
        )
    return meanings


def _gadget(out: Prose, name: str, knapsack: Knapsack, gadget: Instance) -> None:
    out.section("The gadget")
    hung_from = "the centre v0" if name == "star" else "a heavy node of its own"
    out.say(
        f"Each item gets a node of weight b, on an edge of length R + g from {hung_from}. That is "
        "exactly g too far: covering the node costs g and gains b, just as packing the item does."
    )
    # An item's edge is the one that `forward` shortens for it. Only the first rows are shown.
    stands_for: dict[EdgeId, str] = {}
    for i in range(min(len(knapsack.items), MOST_ROWS)):
        [edge_id] = GADGETS[name].forward(knapsack, [i]).upgrades
        stands_for[edge_id] = item_name(knapsack, i)

    def with_weight(node: Node) -> str:
        return f"{node} ({gadget.weights[node]})"

    rows = [
        [
            with_weight(edge.source),
            f"--{edge.length}--",
            with_weight(edge.target),
            stands_for.get(edge.id, "(spacer)"),
        ]
        for edge in gadget.edges
    ]
    out.table(["node (weight)", "length", "node (weight)", "stands for"], rows)


def _yes_and_no(out: Prose, name: str, knapsack: Knapsack, best: KnapsackResult) -> None:
    knapsack = start_a_yes(out, knapsack, best)
    gadget = reduce(name, knapsack)
    solution = gadget.forward(best.items)
    found = check(gadget.instance, solution)
    out.say(
        f"Pack {packing_words(knapsack, best.items)}. Forward: {solution_words(solution)}. The "
        f"checker finds that this spends {found.spent} of B = {gadget.instance.budget} and covers "
        f"{found.covered_weight}, where T = {gadget.instance.threshold}. YES."
    )
    result = solved(gadget.instance)
    out.say(
        "Backward: a solver that has never heard of the knapsack covers "
        f"{result.covered_weight}. Pack each item whose edge it shortened by at least g. That "
        f"gives {packing_words(knapsack, gadget.backward(result))}. The budget paid for those "
        "edges, so the items fit."
    )

    out.section("Why the next target up is a NO")
    above = f"U = {best.value + 1} would need T = {gadget.offset + best.value + 1}"
    if best.status == result.status == "optimal":
        out.say(
            f"{above}. Reaching T takes all the heavy weight ({gadget.offset}), since the items "
            f"together are worth less than W. The other {best.value + 1} must come from item "
            "nodes, and each costs its g out of B = K. Those items would be a packing worth "
            f"{best.value + 1}, but the knapsack DP shows that the best is {best.value}. The "
            f"solver agrees: the gadget's optimum is {result.covered_weight}. NO on both sides."
        )
    else:
        out.say(
            f"{above}. This instance was not solved to optimality within the limits, so here "
            "that question stays undecided."
        )


def _without(out: Prose, change: str, broken: Reduction) -> None:
    """Find the smallest knapsack whose NO the broken gadget turns into a YES."""
    for small in KnapsackGrid(items=2, weight=3, value=3)():
        no = small.with_target(knapsack_dp(small).value + 1)
        gadget = broken.build(no)
        result = solve_with(gadget, "brute-force", decide=True)
        if result.decision == "yes":
            items = listing(f"(g = {item.weight}, b = {item.value})" for item in no.items)
            out.say(
                f"{change} Take {items} with K = {no.capacity} and U = {no.target}: a NO. "
                f"But in the altered gadget, {solution_words(result.solution)}. That covers "
                f"{result.covered_weight}, where T = {gadget.threshold}. A NO has become a YES."
            )
            return
    raise AssertionError(f"no counterexample to the change: {change}")
