"""The textbook reductions, and the whole chains from 3-SAT to the paper's gadgets and ours."""

from reductions.catalogue import TEXTBOOK_REDUCTIONS
from reductions.reduction import Reduction
from verify.claims.result import Result
from verify.engine.check import Check
from verify.engine.claim import Claim, Section
from verify.engine.effort import Effort
from verify.proofs.running import coq_check
from verify.proofs.theorem import has_a_proof, reduction_theorem
from verify.reduction.chains import CHAINS, Chain
from verify.reduction.checks import TEXTBOOK_EXAMPLES, Examination
from verify.reduction.examiner import Examiner


def _single(reduction: Reduction) -> Claim:
    """The checks that any reduction gets, and its proof in Coq if it has one."""

    def checks(effort: Effort) -> list[Check]:
        listed = Examination(Examiner(reduction), effort).checks(effort.pick(*TEXTBOOK_EXAMPLES))
        if has_a_proof(reduction):
            listed.append(coq_check(reduction_theorem(reduction), effort))
        return listed

    source, target = reduction.ends
    return Claim(reduction.name, f"{source} reduces to {target}", checks, section=Section.TEXTBOOK)


def _chain(chain: Chain) -> Claim:
    def checks(effort: Effort) -> list[Check]:
        return [chain.examples(), coq_check(reduction_theorem(chain.whole, *chain.steps), effort)]

    gadget = chain.steps[-1]
    statement = f"3-SAT reduces to Up-MCLP, by way of {gadget.ends[0]} and the {gadget.name} gadget"
    return Claim(chain.whole.name, statement, checks, section=Section.TEXTBOOK)


RESULT = Result(claims=[*map(_single, TEXTBOOK_REDUCTIONS), *map(_chain, CHAINS.values())])
