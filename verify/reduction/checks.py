"""The one list of checks for a reduction between any two problems, ours or a reader's."""

from dataclasses import replace
from typing import Any

from verify import Check, Effort, Tally
from verify.decision import KNAPSACK, SUBSET_SUM, UP_MCLP
from verify.decision.knapsack import KnapsackGrid
from verify.engine.methods import fuzz, sweep
from verify.reduction import larger
from verify.reduction.ends import NO, YES, Patience
from verify.reduction.examiner import Examiner
from verify.reduction.larger import MACHINE_LIMITS, ascending, by_size

BOTH_ANSWERS = {YES: 0.1, NO: 0.1}
_EITHER_AT_ALL = {YES: 0.01, NO: 0.01}
_STEPS, _STEPS_IN_A_GUESS = 100_000, 20
_NOT_EVERY_WITNESS = "not every witness"


def examination(
    examiner: Examiner, effort: Effort, examples: int, most_solved: int = 30, unit: float = 0
) -> list[Check]:
    """A reader's code gets a few `unit`s of seconds for each check. Ours has no limit in time, so
    that every run is the same."""
    source, name = examiner.source, examiner.source.name
    drawn = (
        source.problem.strategy,
        examples,
        f"instances of {name}",
        BOTH_ANSWERS,
        3 * unit or None,
    )
    checks = [fuzz(examiner.varied_witnesses, *drawn), *_small(examiner, effort, examples, unit)]
    checks += _awkward_numbers(examiner, effort, examples, unit)
    if source.problem.of_size is None:
        why = f"{name} has no of_size"
        return [*checks, lacking("fuzz", why, "no larger instances"), lacking("growth", why)]
    # Each solver will meet its match among the larger instances, so none gets long.
    steps = effort.pick(1, 10 if unit else 1, 200) * _STEPS
    examiner = replace(
        examiner, patience=Patience(unit / 8 or None, steps, steps // _STEPS_IN_A_GUESS)
    )
    orders = by_size(examiner, larger.SOLVED, effort.pick(1, 2 if unit else 1, 20), most_solved)
    scope = f"instances of {name}, YES and then stricter, with both ends solved"
    solved = ascending(examiner.up_to_a_no, source, orders, scope, "solved", 2 * unit or None)
    solved = replace(solved, needs={} if unit else BOTH_ANSWERS, gap="no mid-sized instances")
    wanted = [*[solved] * bool(most_solved), planted(examiner, effort, unit)]
    checks += [replace(check, optional=bool(unit)) for check in wanted]
    return [*checks, larger.polynomial(examiner, thorough=bool(unit))]


def planted(examiner: Examiner, effort: Effort, unit: float = 0) -> Check:
    orders = by_size(examiner, larger.PLANTED, effort.pick(1, 3 if unit else 1, 20))
    source, seconds = examiner.source, 1.5 * unit or None
    scope = f"instances of {source.name}, with witnesses carried forward and back"
    check = ascending(examiner.there_and_back, source, orders, scope, "carried", seconds)
    return replace(check, gap="no large instances")


def _small(examiner: Examiner, effort: Effort, examples: int, unit: float) -> list[Check]:
    """Every small instance, and every witness of the smallest."""
    source, name = examiner.source.problem, examiner.source.name
    small: Any = source.small_instances
    smallest, scope = small, f"every small instance of {name}"
    listed = f"every witness of {scope}, mapped to the other end"
    if source is KNAPSACK:
        small = KnapsackGrid(*effort.pick((2, 3, 3), (3, 3, 3), (3, 4, 4)))
        smallest = KnapsackGrid(*effort.pick((2, 2, 1), (2, 3, 2), (2, 3, 3)))
        scope, listed = str(small), f"every witness mapped to the other end, for {smallest}"
    every, seconds = examiner.every_witness, 2 * unit or None
    if small:
        checks = [
            sweep(examiner.same_answer, small, scope, _EITHER_AT_ALL, seconds=3 * unit or None)
        ]
        witnesses = sweep(every, smallest, listed, seconds=seconds)
    else:
        checks = [lacking("exhaustive", f"{name} has no small_instances")]
        scope = f"every witness of some instances of {name}, mapped to the other end"
        witnesses = fuzz(every, source.strategy, examples // 4, scope, seconds=seconds)
    ends = {"forward": source, "backward": examiner.target.problem}
    if any(problem.guesses for problem in ends.values()):
        checks.append(replace(witnesses, optional=bool(unit), gap=_NOT_EVERY_WITNESS))
    for way, problem in ends.items():
        if not problem.guesses:
            why = (
                f"{way} saw only the solver's witnesses of {problem.name}; to try the others, give "
                "that Problem guesses=, a function that lists every possible witness"
            )
            checks.append(lacking("exhaustive", why, _NOT_EVERY_WITNESS))
    return checks


def _awkward_numbers(examiner: Examiner, effort: Effort, examples: int, unit: float) -> list[Check]:
    """In a formula, a graph or a family of sets, only the sizes are numbers."""
    source, constants = examiner.source, larger.constants(examiner.reduction)
    scope = f"instances of {source.name} with numbers around 2^53, 2^64 and the code's constants"
    if not source.strict:
        numbers = tuple(x + by for x in (*MACHINE_LIMITS, *constants) for by in (0, 1, -1))
        given = source.problem.strategy, examples // 2, f"{scope}, where its strategy allows them"
        return [fuzz(examiner.varied_witnesses, *given, seconds=unit or None, numbers=numbers)]
    if source.problem not in (KNAPSACK, SUBSET_SUM, UP_MCLP):
        return []
    numbers = (*constants * 4, *MACHINE_LIMITS)  # A constant matters only in the right place.
    turns = range(effort.pick(3, 6, 100))
    orders = {0.0: [(size, number) for _ in turns for number in numbers for size in (1, 2, 3)]}
    return [ascending(examiner.up_to_a_no, source, orders, scope, "", 1.5 * unit or None)]


def lacking(method: str, why: str, gap: str = "") -> Check:
    return Check(method, "", lambda _, __: Tally(skipped=why), gap=gap)
