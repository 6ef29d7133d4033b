"""Our result: KNAPSACK reduces to a chain of triangles with uniform weights and costs."""

from problems.knapsack import Knapsack
from problems.network import Instance
from reductions import Reduction
from reductions.knapsack_triangles import ANCHOR, TRIANGLES
from verify import Check, Claim, Effort, MapRow, broken, ours
from verify.decision.knapsack import KnapsackGrid, instances
from verify.engine.methods import fuzz, sweep
from verify.optima import PATHS
from verify.proofs import Theorem
from verify.reduction import shifted, with_edges_to
from verify.reduction.checks import BOTH_ANSWERS, Examination
from verify.reduction.examiner import Examiner
from verify.reduction.growth import growth
from verify.reduction.symbolic import proof

_HARD = "NP-hard, by a weak reduction"
ROW = MapRow("Chain of triangles", "1", "weights, costs", _HARD, "ours", reduction="triangles")


@ours("triangles", "KNAPSACK reduces to a chain of triangles with uniform weights and costs")
def triangles(effort: Effort) -> list[Check]:
    examiner = Examiner(TRIANGLES, (PATHS, "brute-force"), _promises)
    oracle, grid = Examiner(TRIANGLES), KnapsackGrid(2, 2, effort.pick(1, 2, 4))
    scope = (
        "knapsacks of up to 4 items; gadgets solved by the MILP, and by brute force up to 8 nodes"
    )
    examples = effort.pick(12, 30, 1_000)
    return [
        fuzz(examiner.varied_witnesses, instances(4), examples, scope, BOTH_ANSWERS),
        sweep(oracle.same_answer, grid, needs=BOTH_ANSWERS, size="n ≤ 2"),
        proof(oracle, effort.pick(2, 2, 4)),
        Examination(examiner, effort).planted(),
        growth(oracle, thorough=False),
        Theorem.of_the_code(TRIANGLES).check(effort),
    ]


def _promises(knapsack: Knapsack, gadget: Instance) -> dict[str, bool]:
    n, size = len(knapsack.items), (len(gadget.weights), len(gadget.edges))
    ones = {gadget.facilities, *gadget.weights.values(), *(edge.cost for edge in gadget.edges)}
    return {
        "2n + 3 nodes and 3n + 2 edges": size == (2 * n + 3, 3 * n + 2),
        "that p and all weights and costs are 1": ones == {1},
    }


def _broken(name: str, statement: str, reduction: Reduction) -> Claim:
    examiner = Examiner(reduction)
    checks = sweep(examiner.same_answer, KnapsackGrid(2, 2, 2)), proof(examiner, 1)
    return broken(f"triangles-{name}", f"Triangles: {statement}", *checks)


BROKEN = [
    _broken("budget", "B = K + U + 1", shifted(TRIANGLES, "budget", 1)),
    _broken("anchor", "the anchor hangs at length 1", with_edges_to(TRIANGLES, ANCHOR, length=1)),
]
