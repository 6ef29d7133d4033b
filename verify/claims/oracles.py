"""The judges of the other claims: the solvers of the source problems, and Z3's formula."""

from dataclasses import replace
from fractions import Fraction
from itertools import compress
from random import Random
from typing import Any
from unittest.mock import patch

from hypothesis import strategies as st

from problems.checker import check
from problems.clock import Clock
from problems.knapsack import Knapsack, Packing, packing_fault
from problems.network import Instance, Solution
from problems.numbers import Number
from solvers.knapsack.solve import knapsack_dp
from verify import Cases, Check, Effort, Failure, broken, claim, tool
from verify.decision import K_SUM, SET_COVER, SUBSET_SUM, THREE_SAT, VERTEX_COVER
from verify.decision.knapsack import KnapsackGrid, guesses, instances
from verify.engine.methods import chosen, fuzz, sample, sweep
from verify.networks import RATIONAL, small_network, with_sites
from verify.reduction.checks import BOTH_ANSWERS
from verify.reduction.ends import NO, YES
from verify.smt import numeral, shared_session, truth
from verify.smt.encoding import encode, simple_routes

CAPACITY_BINDS = "the capacity binds"
_TOTALS = (60, 2**31, 2**32, 10**4, 2**33, 2**62, 2**63, 2**64, 2**66)
_METHODS: tuple[dict[str, float], ...] = (
    {"_BLOCK": 4},
    {"_STATES_IN_A_STEP": 0, "_CELLS_FOR_A_STATE": 1e-9, "_PAIRED": 3},
    {"_STATES_IN_A_STEP": 0, "_CELLS_FOR_A_STATE": 100},
)
"""The table in small blocks; the lists alone, paired early; and short lists before a table."""


@tool("knapsack-dp", "The knapsack DP is optimal, by its lists and by its table")
def knapsack_solver(effort: Effort) -> list[Check]:
    small = "up to 8 items; against every subset"
    large = (
        "up to 40 items, with totals on both sides of 2^31, 2^32, 2^63 and 2^64; against a "
        "plain list"
    )
    few, many = effort.pick(60, 200, 3_000), effort.pick(27, 162, 2_000)
    return [
        fuzz(_every_method_packs_the_most, instances(8), few, small, {CAPACITY_BINDS: 0.3}),
        sample(_matches_a_plain_list, _at_a_limit, many, large, {CAPACITY_BINDS: 0.9}),
    ]


def _best_subset(knapsack: Knapsack) -> Number:
    subsets = guesses(knapsack)
    return max(knapsack.value_of(s) for s in subsets if knapsack.weight_of(s) <= knapsack.capacity)


def _require_packing(knapsack: Knapsack, packing: Packing, worth: Number) -> set[str]:
    if fault := packing_fault(knapsack.with_target(worth), packing):
        raise Failure("wrong packing", fault, knapsack=knapsack, packing=packing)
    total = sum(item.weight for item in knapsack.items)
    return {CAPACITY_BINDS} if total > knapsack.capacity else set()


def _require_every_method(knapsack: Knapsack, best: Number) -> set[str]:
    for tuning in _METHODS:
        with patch.dict(knapsack_dp.__globals__, tuning):
            found = knapsack_dp(knapsack)
        if found.upper_bound != best:
            message = f"the bound is {found.upper_bound}, and the optimum {best}"
            raise Failure("wrong bound", message, knapsack=knapsack)
        tags = _require_packing(knapsack, found.items, best)
    return tags


def _every_method_packs_the_most(knapsack: Knapsack) -> Cases:
    yield _require_every_method(knapsack, _best_subset(knapsack))


def _at_a_limit(draw: Random, turn: int) -> Knapsack:
    """The best packing's weight or value lies just below a machine type's limit, or just above."""
    count = 40 if turn % 23 == 5 else (3, 8, 12, 5, 16)[turn % 5]

    def column(total: int) -> list[int]:
        mean = max(4, int(total * draw.choice((0.45, 0.9, 1.1, 1.9, 2.5))) // count)
        return [draw.randint(mean // 2, mean + mean // 2) for _ in range(count)]

    weights = column(_TOTALS[turn // 9 % len(_TOTALS)] if turn % 2 else 200)
    values = column(_TOTALS[turn % len(_TOTALS)])
    if turn % 4 == 0:  # With all ratios nearly alike, the bounds decide by single units.
        values = [weight + draw.randint(0, 2) for weight in weights]
    rows = zip(weights, values, strict=True)
    return Knapsack(rows, sum(weights) * draw.randint(3, 9) // 10)


def _matches_a_plain_list(knapsack: Knapsack) -> Cases:
    """The DP must be optimal. Stopped at once, it must still give a packing and a true bound."""
    totals: list[tuple[Number, Number]] = [(0, 0)]
    for item in knapsack.items:
        more = [(load + item.weight, worth + item.value) for load, worth in totals]
        both, totals = sorted(totals + more, key=lambda total: (total[0], -total[1])), []
        for load, worth in both:
            if load <= knapsack.capacity and (not totals or worth > totals[-1][1]):
                totals.append((load, worth))
    best = totals[-1][1]
    if (stopped := knapsack_dp(knapsack, Clock(deadline=0))).upper_bound < best:
        message = f"stopped, its bound is {stopped.upper_bound}, and the optimum {best}"
        raise Failure("wrong bound", message, knapsack=knapsack)
    # With so few items, the search at a limit is exact as well.
    _require_packing(knapsack, stopped.items, best if len(knapsack.items) <= 30 else 0)
    yield _require_every_method(knapsack, best)


def _one_column_short(knapsack: Knapsack) -> Cases:
    packing = knapsack_dp(Knapsack(knapsack.items, knapsack.capacity - 1)).items
    yield _require_packing(knapsack, packing, _best_subset(knapsack))


BROKEN = broken(
    "short-table",
    "Knapsack DP: a table one column short",
    fuzz(_one_column_short, instances(), 250, "up to 6 items", shrink=False),
    sweep(_one_column_short, KnapsackGrid(2, 3, 3)),
)


@claim("textbook", "textbook-solvers", "The solvers of the five textbook problems are exact")
def textbook_solvers(effort: Effort) -> list[Check]:
    problems = (THREE_SAT, SUBSET_SUM, K_SUM, VERTEX_COVER, SET_COVER)
    cases = st.one_of([st.tuples(st.just(problem), problem.strategy) for problem in problems])
    scope = "instances of all five problems; against every guess"
    return [fuzz(_matches_every_guess, cases, effort.pick(75, 200, 3_000), scope, BOTH_ANSWERS)]


def _matches_every_guess(case: tuple[Any, Any]) -> Cases:
    problem, instance = case
    witness = problem.solve(instance)
    exists = any(problem.check(instance, guess) for guess in problem.guesses(instance))
    if exists != (witness is not None) or (exists and not problem.check(instance, witness)):
        message = f"the solver of {problem.name} gives {witness}"
        raise Failure("wrong answer", message, source=instance)
    yield {YES if exists else NO}


@tool("smt-encoding", "Z3's formula judges a solution as the checker does")
def smt_encoding(effort: Effort) -> list[Check]:
    scope = "valid and invalid solutions on networks of up to 6 nodes"
    needs = {"valid": 0.2, "invalid": 0.05, "some uncovered": 0.05}
    examples = effort.pick(80, 150, 3_000)
    return [fuzz(_matches_the_checker, chosen(_any_solution), examples, scope, needs)]


def _any_solution(draw: Random) -> tuple[Instance, Solution]:
    """Valid or not: upgrades may pass their bounds or the budget, and a site may be missing."""
    instance = small_network(draw, "network", RATIONAL, several=True)
    if draw.randrange(4) == 2:
        instance = with_sites(draw, instance)
    sites = draw.sample(list(instance.weights), instance.facilities - (draw.randrange(20) == 7))
    shares = (0, 0, 0, 1, 1, 1, 1, Fraction(1, 2), Fraction(1, 3), Fraction(101, 100))
    upgrades = {edge: edge.max_upgrade * draw.choice(shares) for edge in instance.edges}
    if draw.randrange(3):
        instance = replace(instance, budget=sum(edge.cost * by for edge, by in upgrades.items()))
    return instance, Solution(sites, {edge.id: by for edge, by in upgrades.items()})


def _matches_the_checker(case: tuple[Instance, Solution]) -> Cases:
    (instance, solution), session = case, shared_session()
    sites = {node: truth(node in solution.facilities) for node in instance.weights}
    upgrades = [numeral(solution.upgrade(*edge.id)) for edge in instance.edges]
    formula = encode(instance, simple_routes(instance, session.possible), sites, upgrades)
    values = session.example("true", [formula.valid, formula.weight, *formula.covered.values()])
    assert values is not None
    (valid, weight, *reached), found = values, check(instance, solution)
    covered = tuple(compress(instance.weights, reached))
    same_cover = (weight, covered) == (found.covered_weight, found.covered)
    if valid != found.valid or (valid and not same_cover):
        message = "it disagrees with the checker"
        raise Failure("encoding", message, instance=instance, solution=solution)
    tags = {"valid", "some uncovered"} if len(covered) < len(sites) else {"valid"}
    yield tags if valid else {"invalid"}
