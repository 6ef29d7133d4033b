"""Theorem 5: KNAPSACK reduces to p facilities on a path."""

from collections.abc import Callable
from dataclasses import replace

from problems.network import Edge, Instance
from problems.numbers import Number
from reductions import Reduction
from reductions.knapsack_path import PATH
from verify import WEAKLY_HARD, Check, Effort, MapRow, paper
from verify.proofs import Theorem
from verify.reduction import altered, paper_gadget, shifted, slack, variant, with_heavy_weight

_WHOSE = "hardness: the paper, Theorem 5; algorithm: ours"
ROW = MapRow("Path", "p", "costs, bounds", WEAKLY_HARD, _WHOSE, "solver-tree", "thm5")
IN_COQ = Theorem.of_the_code(PATH)


@paper("thm5", "KNAPSACK reduces to p facilities on a path")
def theorem_5(effort: Effort) -> list[Check]:
    return [*paper_gadget(PATH, effort, most_value=3), IN_COQ.check(effort)]


def with_spacers(length: Callable[[Number], Number]) -> Reduction:
    """The gadget with spacers of another length, which is made from R."""

    def edges(_: object, path: Instance) -> list[Edge]:
        spacer = length(path.radius)
        return [replace(e, length=spacer) if i % 2 else e for i, e in enumerate(path.edges)]

    return altered(PATH, edges=edges)


_FORGETFUL = replace(PATH, forward=lambda knapsack, packing: PATH.forward(knapsack, packing[1:]))
_TIGHT = with_spacers(lambda radius: 2 * radius - 1)
BROKEN = [
    variant("path-budget", "Path: B = K − 1", shifted(PATH, "budget", -1)),
    variant("path-spacer", "Path: spacers of length R", with_spacers(lambda radius: radius)),
    variant("path-tight-spacer", "Path: spacers of length 2R − 1", _TIGHT),
    variant("path-facilities", "Path: p = n + 1", shifted(PATH, "facilities", 1)),
    variant("path-light", "Path: W = 1", with_heavy_weight(PATH, lambda _: 1)),
    variant("forward-forgetful", "Forward map: skip the first item", _FORGETFUL),
]
SLACK = slack("path-weight", "Path: W = max b is heavy enough", with_heavy_weight(PATH, max))
SLIPS = [
    "Theorem 5: M is a set of even nodes, but then indexes δ, g and b; and the sum runs to 2n over "
    "2n − 1 edges. The sentence that announces the construction appears twice."
]
