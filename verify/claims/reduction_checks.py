"""The treatment that the paper's gadgets get, and a lighter one for broken variants."""

from problems.knapsack import Knapsack
from verify.cases.grids import KnapsackGrid
from verify.cases.strategies import knapsacks
from verify.engine.claim import Cases, Check, Effort
from verify.engine.growth import growth
from verify.engine.methods import fuzz, sweep
from verify.properties.reduction import HEAVY_ITEM, NO, YES, Examiner
from verify.properties.witnesses import MOVED, WASTED
from verify.smt.proof import proof

BOTH_ANSWERS = {YES: 0.1, NO: 0.1}


def paper_gadget(examiner: Examiner, effort: Effort) -> list[Check]:
    oracle_only = Examiner(examiner.reduction)
    values = 4 if examiner.reduction.name == "star" else 3  # Stars are cheaper to solve.
    grid = effort.pick(KnapsackGrid(2, 3, 3), KnapsackGrid(3, 3, values), KnapsackGrid(4, 4, 3))
    smallest = effort.pick(KnapsackGrid(2, 2, 1), KnapsackGrid(2, 3, 2), KnapsackGrid(3, 2, 2))
    examples = effort.pick(60, 500, 5_000)
    return [
        fuzz(
            examiner.near_the_optimum,
            knapsacks(),
            examples,
            f"{examples:,} or more knapsacks of up to 6 items, some with numbers beyond 2^63, "
            "asked at the optimum, just above it and elsewhere; gadgets solved by "
            f"{', '.join(examiner.solvers)} (brute force up to 8 nodes)",
            {YES: 0.25, NO: 0.25, HEAVY_ITEM: 0.05, MOVED: 0.03, WASTED: 0.03},
        ),
        sweep(
            oracle_only.every_target,
            grid,
            str(grid),
            BOTH_ANSWERS,
            effort.pick(1, 2, 32),
            f"n ≤ {grid.items}",
        ),
        sweep(
            oracle_only.every_witness,
            smallest,
            f"every integer witness mapped back, for {smallest}",
            {YES: 1},
            effort.pick(1, 1, 8),
        ),
        proof(oracle_only, effort.pick(4, 8, 11)),
    ]


def small_scale(examiner: Examiner, effort: Effort) -> list[Check]:
    """Enough to catch a broken gadget, and cheap enough to run on many."""
    grid, examples = KnapsackGrid(2, 3, 2), effort.pick(30, 60, 500)

    def both(knapsack: Knapsack) -> Cases:
        yield from examiner.every_target(knapsack)
        if knapsack.weight_of(range(len(knapsack.items))) <= 3:
            yield from examiner.every_witness(knapsack)

    return [
        fuzz(
            examiner.near_the_optimum,
            knapsacks(3),
            examples,
            f"{examples} or more knapsacks of up to 3 items",
            BOTH_ANSWERS,
        ),
        sweep(
            both,
            grid,
            f"{grid}; every integer witness where the total weight is at most 3",
            BOTH_ANSWERS,
        ),
        proof(examiner, effort.pick(3, 4, 8), split=False),
    ]


def between_problems(examiner: Examiner, effort: Effort, examples: int = 100) -> list[Check]:
    """For a shipped reduction whose source is not KNAPSACK."""
    source, holds = examiner.reduction.source, examiner.any_source
    assert source and source.small_instances and source.of_size
    count = effort.pick(examples // 3, examples, 20 * examples)
    return [
        fuzz(holds, source.strategy, count, f"instances of {source.name}", BOTH_ANSWERS),
        sweep(
            holds, source.small_instances, f"every small instance of {source.name}", BOTH_ANSWERS
        ),
        growth(examiner.build, {"size": source.of_size}, memory=False),
    ]
