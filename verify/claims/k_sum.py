"""Our result: k-SUM reduces to a tree with uniform weights, which so is probably not polynomial."""

from dataclasses import replace

from problems.network import Instance, Solution, shape_of
from problems.textbook import KSum
from reductions import Reduction
from verify import Check, Claim, Effort, MapRow, broken, needed, ours
from verify.decision import K_SUM, K_SUM_TO_TREE, k_sum
from verify.engine.methods import fuzz, sweep
from verify.optima import PATHS
from verify.proofs import Theorem
from verify.reduction import shifted, with_edges_to
from verify.reduction.checks import BOTH_ANSWERS, Examination
from verify.reduction.examiner import Examiner
from verify.reduction.growth import growth

_HARD = "no n^o(log n) algorithm, if the exponential time hypothesis holds"
ROW = MapRow("Tree", "1 or p", "weights", _HARD, "ours", reduction="k-sum")
_FIXED = "for each fixed number of lists"


@ours("k-sum", f"k-SUM reduces to one facility on a tree with uniform weights, {_FIXED}")
def theorem(effort: Effort) -> list[Check]:
    examiner = Examiner(K_SUM_TO_TREE, ["tree"], _promises)
    both = replace(examiner, solvers=["tree", PATHS])
    drawn = "up to 3 lists of 3 entries, some beyond 2^63; gadgets solved by the tree solver"
    listed = (
        "one or two lists, each one of (0), (1), (1, 1) and (2, 0), at every target; gadgets "
        "solved by the tree solver and the MILP"
    )
    examples = effort.pick(15, 40, 1_500)
    return [
        fuzz(examiner.varied_witnesses, K_SUM.strategy, examples, drawn, BOTH_ANSWERS),
        sweep(both.varied_witnesses, k_sum.small_instances, listed, BOTH_ANSWERS, size="2 lists"),
        Examination(examiner, effort).planted(),
        growth(examiner, thorough=False),
        Theorem.of_the_code(K_SUM_TO_TREE, inputs=f" and {_FIXED}").check(effort),
    ]


def _promises(problem: KSum, gadget: Instance) -> dict[str, bool]:
    others = 1 + sum(len(entries) * (3 + 2**b) for b, entries in enumerate(problem.lists))
    return {
        "a tree, with every node a candidate": shape_of(gadget).tree and not gadget.restricted,
        "that p and all weights are 1": {gadget.facilities, *gadget.weights.values()} == {1},
        "2 (3 + 2^b) nodes for each entry of list b, and 2 more": len(gadget.weights) == 2 * others,
    }


_MORE_LISTS = replace(K_SUM, of_size=lambda lists: [KSum([[0]] * lists, 0)])
EXPONENTIAL = needed(
    "fixed-lists",
    "The k-SUM gadget stays polynomial as the number of lists grows",
    growth(Examiner(replace(K_SUM_TO_TREE, source=_MORE_LISTS)), thorough=False),
)


def _broken(name: str, statement: str, reduction: Reduction) -> Claim:
    check = sweep(Examiner(reduction, ["tree"]).same_answer, k_sum.small_instances, "small k-SUMs")
    return broken(f"k-sum-{name}", f"k-SUM: {statement}", check)


def _sorted_positions(problem: KSum, solution: Solution) -> list[int]:
    in_order = KSum([sorted(entries) for entries in problem.lists], problem.target)
    return list(K_SUM_TO_TREE.backward(in_order, solution))


_NEAR_ANCHORS = with_edges_to(K_SUM_TO_TREE, "a", length=1)
_UNSORTED = replace(K_SUM_TO_TREE, backward=_sorted_positions)
BROKEN = [
    _broken("budget", "B + 1", shifted(K_SUM_TO_TREE, "budget", 1)),
    _broken("threshold", "T − 1", shifted(K_SUM_TO_TREE, "threshold", -1)),
    _broken("spine", "the spine costs 1 throughout", with_edges_to(K_SUM_TO_TREE, "s", cost=1)),
    _broken("anchors", "the anchors hang at length 1", _NEAR_ANCHORS),
    _broken("backward", "give positions on the spine, not in the lists", _UNSORTED),
]
