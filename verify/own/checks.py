"""As much of the paper's treatment as a reduction's two problems allow, within limits."""

from dataclasses import replace

from problems.errors import InputError
from reductions import Problem, Reduction
from verify.cases.grids import KnapsackGrid
from verify.cases.strategies import knapsacks
from verify.claims.reduction_checks import BOTH_ANSWERS
from verify.decision_problems import KNAPSACK, UP_MCLP
from verify.engine.claim import Check, Effort, Tally
from verify.engine.growth import KNAPSACK_FAMILIES, growth
from verify.engine.methods import fuzz, sample, sweep
from verify.own.cases import around_constants, wide_knapsack
from verify.own.sandbox import CALL_SECONDS, guarded, sandboxed
from verify.properties.reduction import NO, YES, Examiner
from verify.smt.proof import proof

_SOLVE_SECONDS = 60


def any_reduction(reduction: Reduction, effort: Effort) -> list[Check]:
    """Each method has its share of the time; what it has not reached by then is skipped."""
    unit = effort.pick(1.5, 4, 60)
    if reduction.source in (None, KNAPSACK):
        checks = _from_knapsack(reduction, effort, unit)
    else:
        checks = _from_another_problem(reduction, effort, unit)
    return [sandboxed(check, 8 * unit + _SOLVE_SECONDS) for check in checks]


def _examiner(reduction: Reduction, seconds: float) -> Examiner:
    maps = {
        name: guarded(function, name, seconds)
        for name in ("build", "forward", "backward", "offset")
        if (function := getattr(reduction, name))
    }
    ends = {"source": _guarded(reduction.source), "target": _guarded(reduction.target)}
    return Examiner(replace(reduction, **maps, **ends), solvers=(), seconds=2)  # type: ignore[arg-type]


def _guarded(problem: Problem | None) -> Problem | None:
    if problem is None or problem in (KNAPSACK, UP_MCLP):
        return problem
    solve = guarded(problem.solve, "solve", _SOLVE_SECONDS)
    return replace(problem, solve=solve, check=guarded(problem.check, "check"))


def _from_knapsack(reduction: Reduction, effort: Effort, unit: float) -> list[Check]:
    examiner, examples = _examiner(reduction, CALL_SECONDS), effort.pick(60, 500, 5_000)
    grid = effort.pick(KnapsackGrid(2, 3, 3), KnapsackGrid(3, 3, 3), KnapsackGrid(3, 4, 4))
    near = examiner.near_the_optimum
    checks = [
        fuzz(near, knapsacks(5), examples, "knapsacks of up to 5 items", BOTH_ANSWERS, 3 * unit),
        sweep(examiner.every_target, grid, str(grid), BOTH_ANSWERS, seconds=5 * unit),
        sample(
            near,
            wide_knapsack,
            effort.pick(88, 250, 2_500),
            "up to 20 items; numbers around 2^31, 2^53, 2^63, 2^64 and 10^30; K and U also far "
            "from the totals",
            BOTH_ANSWERS,
            2 * unit,
        ),
        replace(
            sweep(
                near,
                lambda: around_constants(reduction),
                "knapsacks made of the numbers in the reduction's code",
                method="fuzz",
                seconds=unit,
            ),
            optional=True,
        ),
        growth(examiner.build, KNAPSACK_FAMILIES),
    ]
    if reduction.target not in (None, UP_MCLP):
        return [*checks, _NO_PROOF]
    smallest = effort.pick(KnapsackGrid(2, 2, 1), KnapsackGrid(2, 3, 2), KnapsackGrid(2, 3, 3))
    scope = f"every whole witness mapped back, for {smallest}"
    seconds = 5 * unit
    return [
        *checks,
        replace(sweep(examiner.every_witness, smallest, scope, seconds=unit), optional=True),
        # A symbolic call includes Z3's work on its branches, so it gets all of the proof's time.
        proof(_examiner(reduction, seconds + 2), effort.pick(4, 8, 10), False, seconds),
    ]


def _from_another_problem(reduction: Reduction, effort: Effort, unit: float) -> list[Check]:
    examiner, source = _examiner(reduction, CALL_SECONDS), reduction.source
    assert source is not None
    if source.strategy is None:
        raise InputError(f"the source problem {source.name} needs a strategy")
    examples, holds = effort.pick(60, 500, 5_000), examiner.any_source
    checks = [
        fuzz(
            holds, source.strategy, examples, f"instances of {source.name}", BOTH_ANSWERS, 6 * unit
        )
    ]
    if source.small_instances is None:
        checks.append(_skipped("exhaustive", f"{source.name} has no small_instances"))
    else:
        scope, needs = f"every small instance of {source.name}", {YES: 0.01, NO: 0.01}
        checks.append(sweep(holds, source.small_instances, scope, needs, seconds=6 * unit))
    if source.of_size is None:
        checks.append(_skipped("growth", f"{source.name} has no of_size"))
    else:
        checks.append(growth(examiner.build, {"size": source.of_size}))
    return [*checks, _NO_PROOF]


def _skipped(method: str, why: str) -> Check:
    return Check(method, "", lambda _, __: Tally(skipped=why))


_NO_PROOF = _skipped("smt", "only a reduction from KNAPSACK to Up-MCLP can be run symbolically")
