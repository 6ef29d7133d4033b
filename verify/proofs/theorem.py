"""What Coq must accept for a claim: a theorem, its example, and the tests against the Python."""

from dataclasses import dataclass, replace

from reductions.dominating_set_up_mclp import DOMINATING_SET_TO_UP_MCLP
from reductions.reduction import Reduction
from verify.paper_problems.ends import source_of, target_of
from verify.paper_problems.knapsack import KNAPSACK
from verify.paper_problems.up_mclp import UP_MCLP
from verify.proofs import files
from verify.proofs.copies import CHECKER_TEST
from verify.proofs.differential import DifferentialTest
from verify.proofs.proved_code import Code, code_of, number_checks, verifier_code
from verify.proofs.translated import VERIFIER_TEST, translation_test
from verify.proofs.witness_checks import witness_test

RUNNING_TIME = "the running time"
_OUR_PYTHON = "about our Python itself"
_CHECKER = {"Statements.checker_agrees": "CheckerProof.checker_agrees"}
_TEXTBOOK_PROBLEMS = {
    "ReductionStatements.both_answers": "BothAnswers.both_answers",
    "ReductionStatements.witness_checks": "WitnessChecksProof.witness_checks",
}


@dataclass(frozen=True)
class Theorem:
    statements: dict[str, str]
    """The theorem and its example, each with its proof, as Coq names them."""
    scope: str
    tests: tuple[DifferentialTest, ...] = ()
    code: tuple[Code, ...] = ()
    """The Python that the statements and their proofs speak of."""
    subject: str = ""
    """Which code the proof is about, if any."""
    unproved: str = ""
    """The part of the claim's statement that it leaves out."""

    def requires(self, file: str) -> bool:
        named = files.named_in([*self.statements, *self.statements.values()])
        return file in files.needed(named, {code.file: "" for code in self.code})


def papers_theorem(
    name: str,
    *,
    proof_file: str,
    example: int,
    covers: str,
    test: DifferentialTest | None = None,
    unproved: str = "",
) -> Theorem:
    """One of Statements.v. The checker's test is what binds its definitions to the Python. A
    theorem about an algorithm has a further `test`, which binds Coq's copy of it likewise."""
    statements = {
        f"Statements.{name}": f"{proof_file}.{name}",
        **_CHECKER,
        f"Statements.example_{example}": f"Examples.example_{example}",
    }
    tests = (test, CHECKER_TEST) if test else (CHECKER_TEST,)
    subject = "about Coq's own copy of the algorithm" if test else ""
    scope = f"{name}, for every n: {covers}"
    return Theorem(statements, scope, tests, subject=subject, unproved=unproved)


def optimal_if_numbered(how: str) -> str:
    """What the proof of an algorithm covers."""
    return (
        f"optimal for all real data, with the nodes numbered {how}; the running time is not proved"
    )


def reduction_theorem(reduction: Reduction, *steps: Reduction, inputs: str = "") -> Theorem:
    """One of ReductionStatements.v, about the translated maps. A chain names its `steps`;
    `inputs` is a condition on them."""
    name = reduction.name.replace("-", "_")
    code = code_of(reduction)
    numbers = number_checks()
    statements = {
        f"ReductionStatements.{name} {code.arguments()}": f"{code.proof_file}.proof",
        f"ReductionStatements.number_checks {numbers.arguments()}": f"{numbers.proof_file}.proof",
        **_TEXTBOOK_PROBLEMS,
    }
    tests = [translation_test(reduction), witness_test(source_of(reduction))]
    covers = ["the same answer", "both witness maps", "polynomial time and size"]
    # The statements about the paper's two problems say more than the others.
    if target_of(reduction) == UP_MCLP:
        statements |= _CHECKER
        tests.append(CHECKER_TEST)
        if reduction.name == DOMINATING_SET_TO_UP_MCLP.name:
            covers += ["that nothing can be upgraded", "what is uniform"]
        else:
            covers += ["a NO that stands against real upgrades", "the shape", "what is uniform"]
    else:
        tests.append(witness_test(target_of(reduction)))
    if source_of(reduction) == KNAPSACK:
        inputs += " with positive integers and a target"
    scope = (
        f"{name}, of the Python itself as translated in this run, for every n{inputs}: "
        f"{', '.join(covers)}"
    )
    all_code = (*map(code_of, steps), code, numbers)
    return Theorem(statements, scope, tuple(tests), all_code, subject=_OUR_PYTHON)


def membership_theorem() -> Theorem:
    """Up-MCLP is in NP."""
    code = verifier_code()
    statements = {
        f"NPStatements.np_membership {code.arguments()}": f"{code.proof_file}.proof",
        "NPStatements.example": "NPComplete.example",
        **_CHECKER,
    }
    scope = (
        "np_membership, of the Python itself as translated in this run, for every n with integers "
        "for all numbers: the verifier takes polynomial time, accepts nothing on a NO, and accepts "
        "some certificate of polynomial size on a YES"
    )
    return Theorem(statements, scope, (VERIFIER_TEST, CHECKER_TEST), (code,), subject=_OUR_PYTHON)


def completeness_theorem(chain: Reduction, *steps: Reduction) -> Theorem:
    """On the networks at which a `chain` from 3-SAT ends, Up-MCLP is NP-complete."""
    membership = membership_theorem()
    hardness = reduction_theorem(chain, *steps)
    shape = steps[-1].name
    name = f"np_complete_{shape}"
    arguments = f"{verifier_code().arguments()} {code_of(chain).arguments()}"
    statements = {
        f"NPStatements.{name} {arguments}": f"NPComplete{shape.title()}.proof",
        **hardness.statements,
        **membership.statements,
    }
    scope = (
        f"{name}, of the Python itself as translated in this run, for every n with integers for "
        f"all numbers: on a {shape} the problem is in NP, and 3-SAT reduces to it in polynomial "
        "time; Cook's theorem and the cost model are trusted"
    )
    tests = tuple(dict.fromkeys([*hardness.tests, *membership.tests]))
    code = (*hardness.code, *membership.code)
    return replace(hardness, statements=statements, scope=scope, tests=tests, code=code)


def has_a_proof(reduction: Reduction) -> bool:
    return (files.SOURCES / "code" / f"{code_of(reduction).proof_file}.v").exists()
