"""What the walkthroughs of the gadgets, and their page, say of the knapsack itself."""

from functools import lru_cache
from typing import NamedTuple

from problems.clock import UNLIMITED
from problems.knapsack import Item, Knapsack, Packing, item_name
from problems.numbers import show
from reductions.reduction import Reduction
from solvers.knapsack.result import KnapsackResult
from solvers.knapsack.solve import knapsack_dp
from upmclp.explain.lesson import A_NO, A_YES, Case
from upmclp.explain.prose import SECONDS_TO_SOLVE, Prose, listing
from verify.reduction.variants import with_heavy_weight

_MOST_ITEMS_ON_A_PAGE = 8


class Prepared(NamedTuple):
    knapsack: Knapsack
    """In integers, and with a target."""
    best: KnapsackResult
    scaling: str
    """A word on how the numbers were scaled; empty if they were not."""


@lru_cache(maxsize=1)  # The cases and the worked example both ask, and it may take long.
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


def knapsack_cases(knapsack: Knapsack, remark: str = "") -> list[Case]:
    """A YES, and the same with one more as its target, which must be a NO."""
    return [
        Case(A_YES, knapsack, remark),
        Case(A_NO, knapsack.with_target((knapsack.target or 0) + 1), remark),
    ]


def without_heavy_nodes(gadget: Reduction) -> Case:
    items = [Item(2, 3, "bread"), Item(5, 8, "cake")]
    remark = (
        "This gadget is broken on purpose: W is only 1. No packing is worth 4, since the cake is "
        "too heavy. But move a facility onto the cake's node. It gets the cake without paying, and "
        "loses next to nothing. A NO has become a YES."
    )
    light = with_heavy_weight(gadget, lambda _: 1)
    return Case("Without the heavy weight", Knapsack(items, capacity=3, target=4), remark, light)


def cases_to_play_with(knapsack: Knapsack, remark: str) -> list[Case]:
    """A user's knapsack for a page: as a YES and as a NO, and with few enough items."""
    knapsack, best, scaling = prepared(knapsack)
    remarks = [remark, scaling]
    rest = [i for i in best.items if i >= _MOST_ITEMS_ON_A_PAGE]
    hidden = len(knapsack.items) - _MOST_ITEMS_ON_A_PAGE
    if hidden > 0:
        remarks.append(
            f"Only the first {_MOST_ITEMS_ON_A_PAGE} items are shown. The other {hidden:,} stay as "
            f"in the best packing found ({len(rest):,} packed), and K and U are what those leave."
        )
    capacity = knapsack.capacity - knapsack.weight_of(rest)
    target = max(0, (knapsack.target or 0) - knapsack.value_of(rest))
    shown = Knapsack(knapsack.items[:_MOST_ITEMS_ON_A_PAGE], capacity)
    most = knapsack_dp(shown).value
    said = " ".join(filter(None, remarks))
    return [
        Case(A_YES, shown.with_target(min(target, most)), said),
        Case(A_NO, shown.with_target(max(target, most + 1)), said),
    ]


def packing_words(knapsack: Knapsack, packing: Packing) -> str:
    names = listing(item_name(knapsack, i) for i in packing)
    return f"{names}: weight {knapsack.weight_of(packing)}, value {knapsack.value_of(packing)}"


def state_the_knapsack(out: Prose, knapsack: Knapsack, scaling: str) -> None:
    out.section("An example")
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
