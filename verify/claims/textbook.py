"""The textbook reductions that make KNAPSACK and SET COVER hard, and the whole chains."""

from functools import partial
from itertools import combinations
from typing import Any

from hypothesis import strategies as st

from problems.textbook import Formula, SubsetSum, VertexCover
from reductions import Problem, Reduction, compose
from reductions.gadget import GADGETS
from verify import chains
from verify.claims.reduction_checks import BOTH_ANSWERS, between_problems
from verify.engine.claim import Cases, Check, Claim, Effort, Failure
from verify.engine.methods import fuzz, sweep
from verify.properties.reduction import NO, YES, Examiner

_PROBLEMS = (chains.THREE_SAT, chains.SUBSET_SUM, chains.VERTEX_COVER, chains.SET_COVER)
_STEPS = (
    chains.SAT_TO_SUBSET_SUM,
    chains.SUBSET_SUM_TO_KNAPSACK,
    chains.SAT_TO_VERTEX_COVER,
    chains.VERTEX_COVER_TO_SET_COVER,
)


def _choices(instance: Any) -> range:
    if isinstance(instance, Formula):
        return range(1, instance.variables + 1)
    if isinstance(instance, VertexCover):
        return range(instance.vertices)
    return range(len(instance.numbers if isinstance(instance, SubsetSum) else instance.sets))


def _solver_matches_every_subset(case: tuple[Problem, Any]) -> Cases:
    problem, instance = case
    choices, witness = _choices(instance), problem.solve(instance)
    subsets = (s for size in range(len(choices) + 1) for s in combinations(choices, size))
    exists = any(problem.check(instance, subset) for subset in subsets)
    if exists != (witness is not None) or (exists and not problem.check(instance, witness)):
        raise Failure(
            "wrong answer", f"the solver of {problem.name} gives {witness}", source=instance
        )
    yield {YES if exists else NO}


def _solvers(effort: Effort) -> list[Check]:
    cases = st.one_of([st.tuples(st.just(problem), problem.strategy) for problem in _PROBLEMS])
    scope = "instances of all four problems; against every subset"
    return [
        fuzz(_solver_matches_every_subset, cases, effort.pick(60, 160, 3_000), scope, BOTH_ANSWERS)
    ]


def _chain(chain: Reduction, _: Effort) -> list[Check]:
    """Each step is tested on its own. This is of their composition, so a few formulas do."""
    tiny = [Formula(1, [(1,)]), Formula(1, [()]), Formula(1, [(1,), (-1,)]), Formula(2, [(-1, 2)])]
    holds, scope = Examiner(chain, solvers=()).any_source, "four formulas, to Up-MCLP and back"
    return [sweep(holds, lambda: tiny, scope, BOTH_ANSWERS, method="example")]


_CHAINS = {
    **{name: compose(*_STEPS[:2], gadget) for name, gadget in GADGETS.items()},
    "bipartite": compose(*_STEPS[2:], chains.BIPARTITE),
}

CLAIMS = [
    *(
        Claim(
            step.name,
            "{} reduces to {}".format(*step.ends),
            partial(between_problems, Examiner(step)),
        )
        for step in _STEPS
    ),
    *(
        Claim(
            f"chain-{name}",
            f"Composed, the steps reduce 3-SAT to the {name} gadget",
            partial(_chain, chain),
        )
        for name, chain in _CHAINS.items()
    ),
    Claim("textbook-solvers", "The solvers of the four textbook problems are exact", _solvers),
]
