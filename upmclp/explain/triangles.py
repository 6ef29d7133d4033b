"""The walkthrough of the chain of triangles."""

from problems.checker import check
from problems.knapsack import Knapsack
from reductions.knapsack_triangles import ANCHOR, FAR, TRIANGLES, joint, target_of, tip
from solvers.choose import solve_with
from solvers.common.clock import UNLIMITED
from upmclp.explain.prose import SECONDS_TO_SOLVE, Prose, listing, solution_words
from upmclp.explain.reduction import item_name, prepared, state_the_knapsack


def walkthrough(knapsack: Knapsack) -> str:
    knapsack, best, scaling = prepared(knapsack)
    out = Prose("KNAPSACK reduces to Up-MCLP on a chain of triangles")
    out.say(
        "The paper's gadgets hide an item's value in a node's weight. Here every node weighs 1 "
        "and every unit of upgrade costs 1, which on a tree would be easy. Triangles bring the "
        "hardness back, since they offer a choice of routes. This result is this project's own."
    )
    state_the_knapsack(out, knapsack, scaling)

    gadget, target = TRIANGLES.build(knapsack), target_of(knapsack)
    out.section("The gadget")
    out.say(
        "Each item gets a triangle. Its direct edge is b + 2 long, and cannot be shortened. Its "
        "detour is g longer than that, and can be shortened by g + b. So the first g that is "
        "spent on a detour gains nothing, and each further unit saves one unit, up to b."
    )
    rows = [
        [
            item_name(knapsack, i),
            f"{joint(i)}-{joint(i + 1)}",
            direct.length,
            tip(i),
            f"1 + {leg.length}",
            leg.max_upgrade,
        ]
        for i, (direct, leg) in enumerate(zip(gadget.edges[:-2:3], gadget.edges[2::3], strict=True))
    ]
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

    out.section("A YES, carried forward and back")
    if best.value < target:
        out.say(
            f"No packing that was found reaches U = {target}, so this part asks for U = "
            f"{best.value}."
        )
        knapsack = knapsack.with_target(best.value)
        gadget = TRIANGLES.build(knapsack)
    solution = TRIANGLES.forward(knapsack, best.items)
    found = check(gadget, solution)
    out.say(
        f"Pack {listing(item_name(knapsack, i) for i in best.items)}. Forward: "
        f"{solution_words(solution)}. The checker finds that this spends {found.spent} of B = "
        f"{gadget.budget} and covers {found.covered_weight} of the {gadget.threshold} nodes. YES."
    )
    result = solve_with(gadget, None, UNLIMITED.within(SECONDS_TO_SOLVE / 2))
    solved = result.decision == "yes"
    packing = TRIANGLES.backward(knapsack, result.solution if solved else solution)
    out.say(
        "Backward, from "
        f"{'a solution that a solver found by itself' if solved else 'that solution'}: "
        "pack each item whose detour was shortened by at least g. That gives "
        f"{listing(item_name(knapsack, i) for i in packing)}: weight "
        f"{knapsack.weight_of(packing)}, value {knapsack.value_of(packing)}."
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
    result = solve_with(above, None, UNLIMITED.within(SECONDS_TO_SOLVE / 2))
    agrees = (
        f"The solver agrees: at most {result.upper_bound} of the {above.threshold} nodes can be "
        "covered."
    )
    out.say(
        f"The knapsack DP shows that the best packing is worth {best.value}. NO. "
        + (agrees if result.decision == "no" else "The solver did not decide the gadget in time.")
    )
    return str(out)
