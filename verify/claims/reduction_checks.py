"""The treatment that every reduction gets: the paper's two, broken ones, and a reader's own."""

from problems.errors import InputError
from problems.knapsack import Knapsack
from reductions.interface import Reduction
from verify.cases.grids import KnapsackGrid
from verify.cases.strategies import knapsacks
from verify.decision_problems import KNAPSACK, UP_MCLP
from verify.engine.claim import Cases, Check, Effort, Tally
from verify.engine.methods import fuzz, sweep
from verify.properties.reduction import HEAVY_ITEM, NO, YES, Examiner
from verify.properties.witnesses import MOVED, WASTED
from verify.smt.proof import proof

_BOTH_ANSWERS = {YES: 0.1, NO: 0.1}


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
            _BOTH_ANSWERS,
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
            _BOTH_ANSWERS,
        ),
        sweep(
            both,
            grid,
            f"{grid}; every integer witness where the total weight is at most 3",
            _BOTH_ANSWERS,
        ),
        proof(examiner, effort.pick(3, 4, 8), split=False),
    ]


def any_reduction(reduction: Reduction, effort: Effort) -> list[Check]:
    """As much of the paper's treatment as the reduction's two problems allow."""
    examiner = Examiner(reduction, solvers=())
    examples = effort.pick(60, 500, 5_000)
    source = reduction.source or KNAPSACK
    if source is not KNAPSACK:
        if source.strategy is None:
            raise InputError(f"the source problem {source.name} needs a strategy")
        checks = [
            fuzz(
                examiner.any_source,
                source.strategy,
                examples,
                f"instances of {source.name}",
                _BOTH_ANSWERS,
            )
        ]
        if source.small_instances is None:
            checks.append(_skipped("exhaustive", f"{source.name} has no small_instances"))
        else:
            scope = f"every small instance of {source.name}"
            checks.append(
                sweep(examiner.any_source, source.small_instances, scope, {YES: 0.01, NO: 0.01})
            )
        return [*checks, _NO_PROOF]

    grid = effort.pick(KnapsackGrid(2, 3, 3), KnapsackGrid(3, 3, 3), KnapsackGrid(3, 4, 4))
    into_up_mclp = reduction.target in (None, UP_MCLP)
    checks = [
        fuzz(
            examiner.near_the_optimum,
            knapsacks(5),
            examples,
            f"{examples:,} or more knapsacks of up to 5 items",
            _BOTH_ANSWERS,
        ),
        sweep(examiner.every_target, grid, str(grid), _BOTH_ANSWERS),
    ]
    if not into_up_mclp:
        return [*checks, _NO_PROOF]
    smallest = effort.pick(KnapsackGrid(2, 2, 1), KnapsackGrid(2, 3, 2), KnapsackGrid(2, 3, 3))
    scope = f"every integer witness mapped back, for {smallest}"
    return [
        *checks,
        sweep(examiner.every_witness, smallest, scope),
        proof(examiner, effort.pick(4, 8, 10), split=False),
    ]


def _skipped(method: str, why: str) -> Check:
    return Check(method, "", lambda _, __: Tally(skipped=why))


_NO_PROOF = _skipped("smt", "only a reduction from KNAPSACK to Up-MCLP can be run symbolically")
