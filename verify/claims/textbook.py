"""The textbook reductions that make KNAPSACK and SET COVER hard, and the whole chains."""

from dataclasses import replace

from problems.textbook import Formula
from reductions import Reduction, compose
from reductions.gadget import GADGETS
from verify import Check, Claim, Effort, decision
from verify.engine.methods import sweep
from verify.proofs import Theorem
from verify.reduction.checks import BOTH_ANSWERS, Examination
from verify.reduction.examiner import Examiner

_TO_KNAPSACK = (decision.SAT_TO_SUBSET_SUM, decision.SUBSET_SUM_TO_KNAPSACK)
_TO_SET_COVER = (decision.SAT_TO_VERTEX_COVER, decision.VERTEX_COVER_TO_SET_COVER)
_TINY = [Formula(1, [(1,)]), Formula(1, [()]), Formula(1, [(1,), (-1,)]), Formula(2, [(-1, 2)])]


def _step(step: Reduction) -> Claim:
    def checks(effort: Effort) -> list[Check]:
        tested = Examination(Examiner(step), effort).checks(effort.pick(33, 100, 2_000))
        return [*tested, Theorem.of_the_code(step).check(effort)]

    return Claim(step.name, "{} reduces to {}".format(*step.ends), checks, section="textbook")


def _chain(*steps: Reduction) -> Claim:
    """Each step is tested on its own. This is of their composition, so a few formulas do."""
    name = steps[-1].name
    chain = replace(compose(*steps), name=f"chain-{name}")
    holds = Examiner(chain, solvers=()).varied_witnesses
    in_coq = Theorem.of_the_code(chain, *steps)
    scope = "four formulas, to Up-MCLP and back"
    check = sweep(holds, lambda: _TINY, scope, BOTH_ANSWERS, method="example")
    statement = f"Composed, the steps reduce 3-SAT to the {name} gadget"
    return Claim(chain.name, statement, lambda e: [check, in_coq.check(e)], section="textbook")


STEPS = [_step(step) for step in (*_TO_KNAPSACK, *_TO_SET_COVER)]
CHAINS = [_chain(*_TO_KNAPSACK, gadget) for gadget in GADGETS.values()]
STRONG_CHAIN = _chain(*_TO_SET_COVER, decision.BIPARTITE)
