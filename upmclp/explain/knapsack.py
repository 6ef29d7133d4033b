"""What the walkthroughs of the gadgets, and their page, say of the knapsack itself."""

from typing import NamedTuple

from problems.clock import UNLIMITED
from problems.knapsack import Knapsack, Packing
from problems.numbers import show
from solvers.knapsack.result import KnapsackResult
from solvers.knapsack.solve import knapsack_dp
from upmclp.explain.prose import SECONDS_TO_SOLVE, Prose, listing


class Prepared(NamedTuple):
    knapsack: Knapsack
    """In integers, and with a target."""
    best: KnapsackResult
    scaling: str
    """A word on how the numbers were scaled; empty if they were not."""


def prepared(knapsack: Knapsack) -> Prepared:
    scaled, by_weight, by_value = knapsack.scaled_to_integers()
    best = knapsack_dp(scaled, UNLIMITED.within(SECONDS_TO_SOLVE))
    if scaled.target is None:
        scaled = scaled.with_target(best.value)
    scaling = ""
    if by_weight > 1 or by_value > 1:
        scaling = (
            f"The theorem wants integers, so weights are multiplied by {by_weight} and values by "
            f"{by_value} from here on. In your units, the best packing found is worth "
            f"{show(knapsack.value_of(best.items))}."
        )
    return Prepared(scaled, best, scaling)


def item_name(knapsack: Knapsack, position: int) -> str:
    return knapsack.items[position].name or f"item {position + 1}"


def packing_words(knapsack: Knapsack, packing: Packing) -> str:
    names = listing(item_name(knapsack, i) for i in packing)
    return f"{names}: weight {knapsack.weight_of(packing)}, value {knapsack.value_of(packing)}"


def state_the_knapsack(out: Prose, knapsack: Knapsack, scaling: str) -> None:
    out.section("The knapsack")
    if scaling:
        out.say(scaling)
    rows = [
        [item_name(knapsack, i), item.weight, item.value] for i, item in enumerate(knapsack.items)
    ]
    out.table(["item", "weight g", "value b"], rows)
    out.say(
        f"Do some items weigh at most K = {knapsack.capacity} and have value at least "
        f"U = {knapsack.target}?"
    )


def start_a_yes(out: Prose, knapsack: Knapsack, best: KnapsackResult) -> Knapsack:
    """Open that section. Returns the knapsack, with a target that its best packing meets."""
    out.section("A YES, carried forward and back")
    if best.value >= (knapsack.target or 0):
        return knapsack
    out.say(
        f"No packing that was found reaches U = {knapsack.target}, so this part asks for U = "
        f"{best.value}."
    )
    return knapsack.with_target(best.value)
