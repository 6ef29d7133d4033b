"""The walkthrough of Theorems 3 and 5."""

from problems.checker import check
from problems.knapsack import Knapsack, Packing
from problems.network import Instance
from problems.numbers import show
from reductions.gadget import GADGETS, reduce
from reductions.interface import Reduction
from solvers.choose import solve_with
from solvers.common.clock import UNLIMITED
from solvers.knapsack_dp import KnapsackResult, knapsack_dp
from upmclp.explain.prose import SECONDS_TO_SOLVE, Prose, listing, solution_words
from verify.cases.grids import KnapsackGrid
from verify.claims.broken_gadgets import with_heavy_weight, with_spacers


def prepared(knapsack: Knapsack) -> tuple[Knapsack, KnapsackResult, str]:
    """The knapsack in integers and with a target, its best packing, and a word on any scaling."""
    scaled, by_weight, by_value = knapsack.scaled_to_integers()
    best = knapsack_dp(scaled, UNLIMITED.within(SECONDS_TO_SOLVE))
    scaling = ""
    if by_weight > 1 or by_value > 1:
        scaling = (
            f"The theorem wants integers, so weights are multiplied by {by_weight} and values by "
            f"{by_value} from here on. In your units, the best packing found is worth "
            f"{show(knapsack.value_of(best.items))}."
        )
    return scaled.with_target(best.value if scaled.target is None else scaled.target), best, scaling


def item_name(knapsack: Knapsack, position: int) -> str:
    return knapsack.items[position].name or f"item {position + 1}"


def state_the_knapsack(out: Prose, knapsack: Knapsack, scaling: str) -> None:
    out.section("The knapsack")
    if scaling:
        out.say(scaling)
    out.table(
        ["item", "weight g", "value b"],
        [[item_name(knapsack, i), x.weight, x.value] for i, x in enumerate(knapsack.items)],
    )
    out.say(
        f"Do some items weigh at most K = {knapsack.capacity} and have value at least U = "
        f"{knapsack.target}?"
    )


def walkthrough(name: str, knapsack: Knapsack) -> str:
    knapsack, best, scaling = prepared(knapsack)
    out = Prose(f"Theorem {3 if name == 'star' else 5}: KNAPSACK reduces to Up-MCLP on a {name}")
    out.say(
        "Up-MCLP places p facilities on a network and spends a budget B on shortening edges. A "
        "node is covered if it ends up within distance R of a facility. Can weight T be "
        "covered? We disguise a knapsack as such a question, with the same answer. A fast "
        "method for the disguise would then be a fast method for KNAPSACK, which is NP-hard."
    )
    state_the_knapsack(out, knapsack, scaling)

    gadget = reduce(name, knapsack)
    out.section("The constants")
    out.terms(_constants(name, gadget.instance))
    out.section("The gadget")
    _gadget(out, name, knapsack, gadget.instance)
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
    return str(out)


def _constants(name: str, gadget: Instance) -> dict[str, str]:
    star = name == "star"
    heavy, bound = next(iter(gadget.weights.values())), gadget.edges[0].max_upgrade
    meanings = {
        f"W = {heavy}": (
            f"The weight of {'the centre' if star else 'each odd node'}: one more than all the "
            "values together, so that no YES can leave it uncovered."
        ),
        f"u = {bound}": (
            "The most that any edge can be shortened: the largest item weight, so that one "
            "bound serves every item."
        ),
        f"R = {gadget.radius}": (
            "The radius, u + 1. It keeps every edge longer than u, so no length can fall to 0."
        ),
        "c = 1": "The cost of shortening any edge by one unit.",
        f"B = {gadget.budget}": "The budget. It is the capacity K.",
        f"p = {gadget.facilities}": "One facility."
        if star
        else "The number of facilities: one for each item.",
        f"T = {gadget.threshold}": (
            f"The weight to cover, {'W' if star else 'pW'} + U: the heavy part, and U more."
        ),
    }
    if not star:
        meanings[f"2R = {2 * gadget.radius}"] = (
            "The length of a spacer between two items. Fully shortened it is still "
            f"{2 * gadget.radius - bound}, beyond R, so nothing crosses it."
        )
    return meanings


def _gadget(out: Prose, name: str, knapsack: Knapsack, gadget: Instance) -> None:
    out.say(
        "Each item gets a node of weight b, on an edge of length R + g from "
        + ("the centre v0." if name == "star" else "a heavy node of its own.")
        + " That is exactly g too far: covering the node costs g and gains b, just "
        "as packing the item does."
    )
    owners = {
        next(iter(GADGETS[name].forward(knapsack, [i]).upgrades)): item_name(knapsack, i)
        for i in range(min(len(knapsack.items), 20))
    }
    rows = [
        [
            f"{e.source} ({gadget.weights[e.source]})",
            f"--{e.length}--",
            f"{e.target} ({gadget.weights[e.target]})",
            owners.get(e.id, "(spacer)"),
        ]
        for e in gadget.edges
    ]
    out.table(["node (weight)", "length", "node (weight)", "stands for"], rows)


def _yes_and_no(out: Prose, name: str, knapsack: Knapsack, best: KnapsackResult) -> None:
    def packing_words(packing: Packing) -> str:
        names = listing(item_name(knapsack, i) for i in packing)
        return f"{names}: weight {knapsack.weight_of(packing)}, value {knapsack.value_of(packing)}"

    out.section("A YES, carried forward and back")
    if best.value < (knapsack.target or 0):
        out.say(
            f"No packing that was found reaches U = {knapsack.target}, so this part asks for U = "
            f"{best.value}."
        )
        knapsack = knapsack.with_target(best.value)
    gadget = reduce(name, knapsack)
    solution = gadget.forward(best.items)
    found = check(gadget.instance, solution)
    out.say(
        f"Pack {packing_words(best.items)}. Forward: {solution_words(solution)}. The checker "
        f"finds that this spends {found.spent} of B = {gadget.instance.budget} and covers "
        f"{found.covered_weight}, where T = {gadget.instance.threshold}. YES."
    )
    result = solve_with(gadget.instance, None, UNLIMITED.within(SECONDS_TO_SOLVE))
    out.say(
        "Backward: a solver that has never heard of the knapsack covers "
        f"{result.covered_weight}. Pack each item whose edge it shortened by at least g. That "
        f"gives {packing_words(gadget.backward(result.solution))}. The budget paid for those "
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
    for small in KnapsackGrid(2, 3, 3)():
        small = small.with_target(knapsack_dp(small).value + 1)
        gadget = broken.build(small)
        if (result := solve_with(gadget, "brute-force")).decision == "yes":
            items = listing(f"(g = {item.weight}, b = {item.value})" for item in small.items)
            out.say(
                f"{change} Take {items} with K = {small.capacity} and U = {small.target}: a NO. "
                f"But in the altered gadget, {solution_words(result.solution)}. That covers "
                f"{result.covered_weight}, where T = {gadget.threshold}. A NO has become a YES."
            )
            return
    raise AssertionError(f"no counterexample to the change: {change}")
