"""The walkthroughs of the gadgets for KNAPSACK: the star, the path and the triangles."""

from problems.checker import check
from problems.clock import UNLIMITED
from problems.generators.knapsacks import KnapsackGrid
from problems.knapsack import Knapsack, Packing
from problems.network import Instance
from problems.numbers import show
from reductions.gadget import GADGETS, reduce
from reductions.knapsack_triangles import ANCHOR, FAR, TRIANGLES, joint, target_of, tip
from reductions.reduction import Reduction
from solvers.choose import solve_with
from solvers.knapsack.result import KnapsackResult
from solvers.knapsack.solve import knapsack_dp
from upmclp.explain.prose import SECONDS_TO_SOLVE, Prose, listing, solution_words, solved
from verify.reduction.variants import with_heavy_weight, with_spacers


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


def _state_the_knapsack(out: Prose, knapsack: Knapsack, scaling: str) -> None:
    out.section("The knapsack")
    if scaling:
        out.say(scaling)
    rows = [[item_name(knapsack, i), x.weight, x.value] for i, x in enumerate(knapsack.items)]
    out.table(["item", "weight g", "value b"], rows)
    capacity, target = knapsack.capacity, knapsack.target
    out.say(f"Do some items weigh at most K = {capacity} and have value at least U = {target}?")


def walkthrough(name: str, knapsack: Knapsack) -> str:
    knapsack, best, scaling = prepared(knapsack)
    out = Prose(f"Theorem {3 if name == 'star' else 5}: KNAPSACK reduces to Up-MCLP on a {name}")
    out.say(
        "Up-MCLP places p facilities on a network and spends a budget B on shortening edges. A "
        "node is covered if it ends up within distance R of a facility. Can weight T be "
        "covered? We disguise a knapsack as such a question, with the same answer. A fast "
        "method for the disguise would then be a fast method for KNAPSACK, which is NP-hard."
    )
    _state_the_knapsack(out, knapsack, scaling)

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
    shown = {node: f"{node} ({weight})" for node, weight in gadget.weights.items()}
    rows = [
        [shown[e.source], f"--{e.length}--", shown[e.target], owners.get(e.id, "(spacer)")]
        for e in gadget.edges
    ]
    out.table(["node (weight)", "length", "node (weight)", "stands for"], rows)


def _packing_words(knapsack: Knapsack, packing: Packing) -> str:
    names = listing(item_name(knapsack, i) for i in packing)
    return f"{names}: weight {knapsack.weight_of(packing)}, value {knapsack.value_of(packing)}"


def _start_a_yes(out: Prose, knapsack: Knapsack, best: KnapsackResult) -> Knapsack:
    """The knapsack, with a target that its best packing meets."""
    out.section("A YES, carried forward and back")
    if best.value >= (knapsack.target or 0):
        return knapsack
    out.say(
        f"No packing that was found reaches U = {knapsack.target}, so this part asks for U = "
        f"{best.value}."
    )
    return knapsack.with_target(best.value)


def _yes_and_no(out: Prose, name: str, knapsack: Knapsack, best: KnapsackResult) -> None:
    knapsack = _start_a_yes(out, knapsack, best)
    gadget = reduce(name, knapsack)
    solution = gadget.forward(best.items)
    found = check(gadget.instance, solution)
    out.say(
        f"Pack {_packing_words(knapsack, best.items)}. Forward: {solution_words(solution)}. The "
        f"checker finds that this spends {found.spent} of B = {gadget.instance.budget} and covers "
        f"{found.covered_weight}, where T = {gadget.instance.threshold}. YES."
    )
    result = solved(gadget.instance)
    out.say(
        "Backward: a solver that has never heard of the knapsack covers "
        f"{result.covered_weight}. Pack each item whose edge it shortened by at least g. That "
        f"gives {_packing_words(knapsack, gadget.backward(result))}. The budget paid for those "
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
        small = small.with_target(knapsack_dp(small).value + 1)
        gadget = broken.build(small)
        if (result := solve_with(gadget, "brute-force", decide=True)).decision == "yes":
            items = listing(f"(g = {item.weight}, b = {item.value})" for item in small.items)
            out.say(
                f"{change} Take {items} with K = {small.capacity} and U = {small.target}: a NO. "
                f"But in the altered gadget, {solution_words(result.solution)}. That covers "
                f"{result.covered_weight}, where T = {gadget.threshold}. A NO has become a YES."
            )
            return
    raise AssertionError(f"no counterexample to the change: {change}")


def triangles_walkthrough(knapsack: Knapsack) -> str:
    knapsack, best, scaling = prepared(knapsack)
    out = Prose("KNAPSACK reduces to Up-MCLP on a chain of triangles")
    out.say(
        "The paper's gadgets hide an item's value in a node's weight. Here every node weighs 1 "
        "and every unit of upgrade costs 1, which on a tree would be easy. Triangles bring the "
        "hardness back, since they offer a choice of routes. This result is this project's own."
    )
    _state_the_knapsack(out, knapsack, scaling)

    gadget, target = TRIANGLES.build(knapsack), target_of(knapsack)
    out.section("The gadget")
    out.say(
        "Each item gets a triangle. Its direct edge is b + 2 long, and cannot be shortened. Its "
        "detour is g longer than that, and can be shortened by g + b. So the first g that is "
        "spent on a detour gains nothing, and each further unit saves one unit, up to b."
    )
    rows = []
    for i, (direct, leg) in enumerate(zip(gadget.edges[:-2:3], gadget.edges[2::3], strict=True)):
        detour = [tip(i), f"1 + {leg.length}", leg.max_upgrade]
        rows.append([item_name(knapsack, i), f"{joint(i)}-{joint(i + 1)}", direct.length, *detour])
    out.table(["item", "direct edge", "length", "detour over", "length", "max upgrade"], rows)
    out.terms(
        {
            f"R = {gadget.radius}": "The radius: all the direct edges together, and 1 more.",
            f"anchor {ANCHOR}": (
                f"It hangs R from {joint(0)}, so the facility must stand on {joint(0)}."
            ),
            f"far node {FAR}": (
                f"It hangs U + 1 = {target + 1} beyond the last triangle, which is U too far."
            ),
            f"B = {gadget.budget}": "The budget, K + U: K to open detours, and U to save length.",
            f"T = {gadget.threshold}": "The weight to cover. It is every node.",
        }
    )

    knapsack = _start_a_yes(out, knapsack, best)
    gadget = TRIANGLES.build(knapsack)
    solution = TRIANGLES.forward(knapsack, best.items)
    found = check(gadget, solution)
    out.say(
        f"Pack {listing(item_name(knapsack, i) for i in best.items)}. Forward: "
        f"{solution_words(solution)}. The checker finds that this spends {found.spent} of B = "
        f"{gadget.budget} and covers {found.covered_weight} of the {gadget.threshold} nodes. YES."
    )
    origin = "that solution"
    if (result := solved(gadget, SECONDS_TO_SOLVE / 2, decide=True)).decision == "yes":
        origin, solution = "a solution that a solver found by itself", result.solution
    out.say(
        f"Backward, from {origin}: pack each item whose detour was shortened by at least g. That "
        f"gives {_packing_words(knapsack, TRIANGLES.backward(knapsack, solution))}."
    )

    out.section("Why the next target up is a NO")
    out.say(
        f"With U = {best.value + 1}, the detours must save that much. Saving it takes U of the "
        "budget, which leaves K to open them. So the opened items would weigh at most K and be "
        "worth at least U."
    )
    if best.status != "optimal":
        out.say("The knapsack was not solved within the limits, so that question stays undecided.")
        return str(out)
    above = TRIANGLES.build(knapsack.with_target(best.value + 1))
    result = solved(above, SECONDS_TO_SOLVE / 2, decide=True)
    agrees = (
        f"The solver agrees: at most {result.upper_bound} of the {above.threshold} nodes can be "
        "covered."
    )
    out.say(
        f"The knapsack DP shows that the best packing is worth {best.value}. NO. "
        + (agrees if result.decision == "no" else "The solver did not decide the gadget in time.")
    )
    return str(out)
