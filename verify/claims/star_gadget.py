"""Theorem 3: KNAPSACK reduces to one facility on a star."""

from collections.abc import Callable
from dataclasses import replace
from operator import eq

from problems.knapsack import Knapsack, Packing
from problems.network import Edge, Instance, Solution
from problems.numbers import Number
from reductions import Reduction
from reductions.knapsack_star import CENTRE, STAR, satellite
from verify import Check, Effort, MapRow, claim
from verify.proofs import REDUCES, Theorem, ties
from verify.reduction import altered, paper_gadget, variant, with_heavy_weight

ROW = MapRow("Star", "1", "costs, bounds", "weakly NP-hard", "the paper, Theorem 3", "thm3")
IN_COQ = Theorem.of_the_paper("theorem_3", "StarProof", 3, REDUCES, ties.knapsack_gadget(STAR))
_NEEDLE = 1_000_003


@claim("paper", "thm3", "KNAPSACK reduces to one facility on a weighted star")
def theorem_3(effort: Effort) -> list[Check]:
    return [*paper_gadget(STAR, effort, most_value=4), IN_COQ.check(effort)]


def _edges(field: str, by: int) -> Callable[[Knapsack, Instance], list[Edge]]:
    """Each edge, with that much more in one field."""
    return lambda _, star: [replace(e, **{field: getattr(e, field) + by}) for e in star.edges]


def _budget_at_the_needle(knapsack: Knapsack, star: Instance) -> Number:
    return star.budget + any(item.weight == _NEEDLE for item in knapsack.items)


def _packing_if(test: Callable[[Number, Number], bool]) -> Reduction:
    def backward(knapsack: Knapsack, solution: Solution) -> Packing:
        return [
            i
            for i, item in enumerate(knapsack.items)
            if test(solution.upgrade(CENTRE, satellite(i)), item.weight)
        ]

    return replace(STAR, backward=backward)


def _customers_only(knapsack: Knapsack, solution: Solution) -> Packing:
    packing = STAR.backward(knapsack, solution)
    return [i for i in packing if satellite(i) not in solution.facilities]


def _full_upgrades(knapsack: Knapsack, packing: Packing) -> Solution:
    most = max(item.weight for item in knapsack.items)
    return Solution([CENTRE], {(CENTRE, satellite(i)): most for i in packing})


VARIANTS = [
    variant(
        "star-short", "Star: edges one unit shorter", altered(STAR, edges=_edges("length", -1))
    ),
    variant("star-long", "Star: edges one unit longer", altered(STAR, edges=_edges("length", 1))),
    variant("star-budget", "Star: B = K + 1", altered(STAR, budget=lambda _, g: g.budget + 1)),
    variant(
        "star-threshold",
        "Star: T = W + U − 1",
        altered(STAR, threshold=lambda _, g: g.threshold - 1),
    ),
    variant(
        "star-bound", "Star: u one unit smaller", altered(STAR, edges=_edges("max_upgrade", -1))
    ),
    variant("star-cost", "Star: c = 2", altered(STAR, edges=_edges("cost", 1))),
    variant("star-light", "Star: W = 1", with_heavy_weight(STAR, lambda _: 1)),
    variant(
        "star-needle",
        f"Star: B = K + 1, only if an item weighs {_NEEDLE:,}",
        altered(STAR, budget=_budget_at_the_needle),
    ),
    variant(
        "forward-full", "Forward map: upgrade by u, not by g", replace(STAR, forward=_full_upgrades)
    ),
    variant("backward-any", "Backward map: pack on any upgrade", _packing_if(lambda by, _: by > 0)),
    variant(
        "backward-exact", "Backward map: pack only on an upgrade of exactly g", _packing_if(eq)
    ),
    variant(
        "backward-centre",
        "Backward map: skip a satellite that holds the facility",
        replace(STAR, backward=_customers_only),
    ),
    variant(
        "star-weight", "Star: W = max b is heavy enough", with_heavy_weight(STAR, max), sound=True
    ),
    variant(
        "star-radius",
        "Star: R = u is large enough",
        altered(STAR, edges=_edges("length", -1), radius=lambda _, g: g.radius - 1),
        sound=True,
    ),
]
SLIPS = ["Theorems 3 and 5 allow any U > 0; for integer data, round U up first."]
