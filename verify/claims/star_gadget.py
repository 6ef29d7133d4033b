"""Theorem 3: KNAPSACK reduces to one facility on a star."""

from collections.abc import Callable
from dataclasses import replace
from operator import eq

from problems.knapsack import Knapsack, Packing
from problems.network import Instance, Solution
from problems.numbers import Number
from reductions import Reduction
from reductions.knapsack_star import CENTRE, STAR, satellite
from verify import WEAKLY_HARD, Check, Effort, MapRow, paper
from verify.proofs import Theorem
from verify.reduction import altered, paper_gadget, shifted, slack, variant, with_heavy_weight

_WHOSE = "the paper: hardness, Theorem 3; algorithm, Theorem 8"
ROW = MapRow("Star", "1", "costs, bounds", WEAKLY_HARD, _WHOSE, "thm8", "thm3")
IN_COQ = Theorem.of_the_code(STAR)
_NEEDLE = 1_000_003


@paper("thm3", "KNAPSACK reduces to one facility on a weighted star")
def theorem_3(effort: Effort) -> list[Check]:
    return [*paper_gadget(STAR, effort, most_value=4), IN_COQ.check(effort)]


def _one_more_at_the_needle(knapsack: Knapsack, star: Instance) -> Number:
    return star.budget + any(item.weight == _NEEDLE for item in knapsack.items)


def _pack_if(test: Callable[[Number, Number], bool]) -> Reduction:
    def backward(knapsack: Knapsack, solution: Solution) -> Packing:
        upgrades = [solution.upgrade(CENTRE, satellite(i)) for i in range(len(knapsack.items))]
        return [i for i, item in enumerate(knapsack.items) if test(upgrades[i], item.weight)]

    return replace(STAR, backward=backward)


def _customers_only(knapsack: Knapsack, solution: Solution) -> Packing:
    packing = STAR.backward(knapsack, solution)
    return [i for i in packing if satellite(i) not in solution.facilities]


def _full_upgrades(knapsack: Knapsack, packing: Packing) -> Solution:
    most = max(item.weight for item in knapsack.items)
    return Solution([CENTRE], {(CENTRE, satellite(i)): most for i in packing})


_SHORT, _FULL = shifted(STAR, "length", -1), replace(STAR, forward=_full_upgrades)
_AT_THE_NEEDLE = altered(STAR, budget=_one_more_at_the_needle)
_NO_HOST = replace(STAR, backward=_customers_only)
BROKEN = [
    variant("star-short", "Star: edges one unit shorter", _SHORT),
    variant("star-long", "Star: edges one unit longer", shifted(STAR, "length", 1)),
    variant("star-budget", "Star: B = K + 1", shifted(STAR, "budget", 1)),
    variant("star-threshold", "Star: T = W + U − 1", shifted(STAR, "threshold", -1)),
    variant("star-bound", "Star: u one unit smaller", shifted(STAR, "max_upgrade", -1)),
    variant("star-cost", "Star: c = 2", shifted(STAR, "cost", 1)),
    variant("star-light", "Star: W = 1", with_heavy_weight(STAR, lambda _: 1)),
    variant("star-needle", f"Star: B = K + 1, only if an item weighs {_NEEDLE:,}", _AT_THE_NEEDLE),
    variant("forward-full", "Forward map: upgrade by u, not by g", _FULL),
    variant("backward-any", "Backward map: pack on any upgrade", _pack_if(lambda by, _: by > 0)),
    variant("backward-exact", "Backward map: pack only on an upgrade of exactly g", _pack_if(eq)),
    variant("backward-centre", "Backward map: skip a satellite that holds the facility", _NO_HOST),
]
SLACK = [
    slack("star-weight", "Star: W = max b is heavy enough", with_heavy_weight(STAR, max)),
    slack("star-radius", "Star: R = u is large enough", shifted(_SHORT, "radius", -1)),
]
SLIPS = ["Theorems 3 and 5 allow any U > 0; for integer data, round U up first."]
