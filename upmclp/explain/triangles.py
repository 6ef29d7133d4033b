"""The worked example of the chain of triangles, on any knapsack."""

from problems.checker import check
from problems.knapsack import Knapsack, item_name
from reductions.knapsack_triangles import ANCHOR, FAR, TRIANGLES, joint, target_of, tip
from solvers.knapsack.result import KnapsackResult
from upmclp.explain.knapsack import (
    packing_words,
    prepared,
    start_a_yes,
    state_the_knapsack,
)
from upmclp.explain.prose import SECONDS_TO_SOLVE, Prose, listing, solution_words, solved


def worked(out: Prose, knapsack: Knapsack) -> None:
    knapsack, best, scaling = prepared(knapsack)
    state_the_knapsack(out, knapsack, scaling)
    _gadget(out, knapsack)
    _yes(out, knapsack, best)
    _no(out, knapsack, best)


def _gadget(out: Prose, knapsack: Knapsack) -> None:
    gadget = TRIANGLES.build(knapsack)
    out.section("The gadget")
    rows = []
    for i in range(len(knapsack.items)):
        direct, _, long_leg = gadget.edges[3 * i : 3 * i + 3]
        rows.append(
            [
                item_name(knapsack, i),
                f"{joint(i)}-{joint(i + 1)}",
                direct.length,
                tip(i),
                f"1 + {long_leg.length}",
                long_leg.max_upgrade,
            ]
        )
    out.table(["item", "direct edge", "length", "detour over", "length", "max upgrade"], rows)
    out.terms(
        {
            f"R = {gadget.radius}": "The radius: all the direct edges together, and 1 more.",
            f"anchor {ANCHOR}": (
                f"It hangs R from {joint(0)}, so the facility must stand on {joint(0)}."
            ),
            f"far node {FAR}": (
                f"It hangs U + 1 = {target_of(knapsack) + 1} beyond the last triangle, which is "
                "U too far."
            ),
            f"B = {gadget.budget}": "The budget, K + U: K to open detours, and U to save length.",
            f"T = {gadget.threshold}": "The weight to cover. It is every node.",
        }
    )


def _yes(out: Prose, knapsack: Knapsack, best: KnapsackResult) -> None:
    knapsack = start_a_yes(out, knapsack, best)
    gadget = TRIANGLES.build(knapsack)
    solution = TRIANGLES.forward(knapsack, best.items)
    found = check(gadget, solution)
    out.say(
        f"Pack {listing(item_name(knapsack, i) for i in best.items)}. Forward: "
        f"{solution_words(solution)}. The checker finds that this spends {found.spent} of B = "
        f"{gadget.budget} and covers {found.covered_weight} of the {gadget.threshold} nodes. YES."
    )

    origin = "that solution"
    result = solved(gadget, SECONDS_TO_SOLVE / 2, decide=True)
    if result.decision == "yes":
        origin = "a solution that a solver found by itself"
        solution = result.solution
    out.say(
        f"Backward, from {origin}: pack each item whose detour was shortened by at least g. That "
        f"gives {packing_words(knapsack, TRIANGLES.backward(knapsack, solution))}."
    )


def _no(out: Prose, knapsack: Knapsack, best: KnapsackResult) -> None:
    out.section("Why the next target up is a NO")
    out.say(
        f"With U = {best.value + 1}, the detours must save that much. Saving it takes U of the "
        "budget, which leaves K to open them. So the opened items would weigh at most K and be "
        "worth at least U."
    )
    if best.status != "optimal":
        out.say("The knapsack was not solved within the limits, so that question stays undecided.")
        return

    gadget = TRIANGLES.build(knapsack.with_target(best.value + 1))
    result = solved(gadget, SECONDS_TO_SOLVE / 2, decide=True)
    if result.decision == "no":
        solver_says = (
            f"The solver agrees: at most {result.upper_bound} of the {gadget.threshold} nodes can "
            "be covered."
        )
    else:
        solver_says = "The solver did not decide the gadget in time."
    out.say(f"The knapsack DP shows that the best packing is worth {best.value}. NO. {solver_says}")
