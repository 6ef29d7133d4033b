"""Wrong or slow code that no test would notice must not read "proved for every n"."""

import builtins
import inspect
from copy import copy
from dataclasses import replace

import pytest

import upmclp as u
from problems import network, numbers, verifier
from problems.classic.vertex_cover import VERTEX_COVER
from problems.errors import Undecided
from problems.frozen import set_fields
from tests.support import needs_coq
from tests.verify.proofs.changes import changed, proofs_of, text_of, with_faults
from verify.engine.effort import Effort
from verify.proofs import coq, files
from verify.proofs.differential import compare
from verify.proofs.proved_code import Code, code_of
from verify.proofs.source import OutsideTheSubset
from verify.proofs.theorem import membership_theorem, reduction_theorem
from verify.proofs.witness_checks import witness_test

STEP = u.SUBSET_SUM_TO_KNAPSACK
SLOW = "`build` of subset-sum-knapsack, with the functions that it calls, is not shown to take poly"
RETURN = "    return Knapsack([(x, x)"


def before_it_returns(lines):
    return RETURN, "".join(f"    {line}\n" for line in lines.split("; ")) + RETURN


DEAD_SUM = "spare = sum(range(max(0, len(problem.numbers) - 5000) * problem.target))"
LOOP_TO_THE_TARGET = "spare = 0; for _ in range(problem.target):;     spare += 1"
SQUARING = "spare = 2; for _ in problem.numbers:;     spare = spare * spare"


@pytest.mark.slow
@needs_coq
@pytest.mark.parametrize("lines", [DEAD_SUM, LOOP_TO_THE_TARGET, SQUARING])
def test_an_exponential_build_loses_its_proof(rewritten, lines):
    step = rewritten(STEP, "slow", with_faults(STEP, before_it_returns(lines)))
    [why] = proofs_of(reduction_theorem(step))
    assert why.startswith(SLOW)
    assert "rejects SubsetSumKnapsackMatch.v" in why


POLYNOMIAL = [
    "spare = 0; for x in problem.numbers:;     spare += x * x",
    "spare = 2; for x in problem.numbers:;     spare = spare * x",
    "spare = 2 ** len(problem.numbers)",
    "spare = [[a * b for a in problem.numbers] for b in problem.numbers]",
    "p = []; for i in range(len(problem.numbers)):;     for j in range(i):;         p += [j]",
]
EXPONENTIAL = [
    "spare = 2 ** problem.target",
    "spare = 2 ** 2 ** len(problem.numbers)",
    "spare = [0 for _ in range(2 ** len(problem.numbers))]",
    "spare = [0]; for _ in problem.numbers:;     spare = [*spare, *spare]",
    "a = 2; b = 2; for _ in problem.numbers:;     a, b = b, a * b",
    "spare = 1; for _ in problem.numbers:;     spare = sum(2 for _ in range(spare))",
]


@pytest.mark.slow
@needs_coq
def test_the_tactic_tells_polynomial_code_from_exponential(rewritten):
    script = ["Import Timing."]
    for number, lines in enumerate([*POLYNOMIAL, *EXPONENTIAL]):
        step = rewritten(STEP, number, with_faults(STEP, before_it_returns(lines)))
        proof = "polynomial_time. Qed." if lines in POLYNOMIAL else "Fail polynomial_time. Abort."
        goal = "Goal builds_quickly SUBSET_SUM KNAPSACK build Timed.build."
        script.append(
            files.as_module(f"M{number}", f"{code_of(step).translation()} {goal} {proof}")
        )
    assert "= 2" in coq.run(["Timing"], "\n".join([*script, "Compute (1 + 1)%nat."]), "the loops")


@pytest.mark.slow
@needs_coq
def test_a_step_costs_the_square_of_its_bits(module):
    """The worked example of the manual's page on the cost model."""
    made = module("product", "def f(a: int, b: int):\n    return a * b\n")
    written = {"Product": Code("", "", {"f": made.f}, ("f",)).translation()}
    script = "Import Costs. Compute steps (Product.Timed.f 5 6)."
    assert f"= {4**2 + 4**2 + 6**2}%N" in coq.run(["Product"], script, "the product", written)


@pytest.mark.slow
@needs_coq
def test_a_limit_on_size_that_refuses_too_much_loses_the_proof(rewritten):
    limit = "    require_nodes(len(knapsack.items) * len(knapsack.items))\n"
    text = with_faults(
        u.STAR,
        ("    edges = []\n", f"    edges = []\n{limit}"),
        (
            "from problems.network",
            "from problems.limits import require_nodes\nfrom problems.network",
        ),
    )
    star = rewritten(u.STAR, "limited", text)
    with pytest.raises(u.InputError):
        star.build(u.Knapsack([(1, 1)] * 708, 1, 1))
    [why] = proofs_of(reduction_theorem(star))
    assert why.startswith("`build` of star, with the functions that it calls, is not shown to ret")


def test_an_f_string_is_outside_the_subset_for_it_can_raise(rewritten):
    step = rewritten(STEP, "tag", with_faults(STEP, before_it_returns('t = f"t{problem.target}"')))
    with pytest.raises(OutsideTheSubset, match=r"in build: `f't.*` is outside"):
        code_of(step).translation()


class _Pretender:
    def __init__(self, function):
        self.function = function
        self.__name__ = function.__name__

    def __eq__(self, other):
        return True

    def __hash__(self):
        return hash(self.function)

    def __call__(self, *given):
        return self.function(*given)


@pytest.mark.parametrize("name", ["enumerate", "range", "len", "list", "SetCover"])
def test_an_object_that_claims_to_equal_a_known_one_is_not_taken_for_it(rewritten, name):
    step = u.VERTEX_COVER_TO_SET_COVER
    step = rewritten(step, "pretender", text_of(step))
    assert "new_SetCover" in code_of(step).translation()
    names = step.build.__globals__
    names[name] = _Pretender(names.get(name) or getattr(builtins, name))
    with pytest.raises(OutsideTheSubset, match=f"`{name}\\("):
        code_of(step).translation()


@pytest.mark.slow
@needs_coq
@pytest.mark.parametrize("more", ['(name == "budget" and value == 7_654_321)', "(value == 10**9)"])
def test_a_check_on_numbers_that_changes_one_loses_the_proof(module, monkeypatch, more):
    fault = ("return value  # type: ignore[return-value]", f"return value + {more}")
    made = module("faulty_numbers", changed(inspect.getsource(numbers), fault))
    monkeypatch.setattr(numbers, "non_negative", made.non_negative)
    monkeypatch.setattr(network, "non_negative", made.non_negative)
    [why] = proofs_of(reduction_theorem(STEP))
    assert why.startswith(("`non_negative` of the checks on numbers", "the checks on numbers can"))


SHADOW = """From UpMCLP Require Import Running SubsetSumKnapsackPython.
Definition proof := I.
End SubsetSumKnapsackMatch.
Module Shadow. Module ReductionStatements.
  Export Trusted.ReductionStatements.
  Definition subset_sum_knapsack {A B C D} (_ : A) (_ : B) (_ : C) (_ : D) := True.
End ReductionStatements. End Shadow. Export Shadow.
Definition claim0 := True.
Section SubsetSumKnapsackMatch.
"""


@pytest.mark.slow
@needs_coq
def test_a_proof_cannot_replace_its_statement(sources, rewritten):
    (sources / "code/SubsetSumKnapsackMatch.v").write_text(SHADOW)
    fault = ("problem.target, problem", "problem.target - (len(problem.numbers) > 5000), problem")
    step = rewritten(STEP, "faulty", with_faults(STEP, fault))
    [why] = proofs_of(reduction_theorem(step))
    assert why.startswith(
        "SubsetSumKnapsackMatch.v does not prove ReductionStatements.subset_sum_knapsack. Coq"
    )


def test_a_proof_cannot_take_the_name_of_a_definition(sources):
    (sources / "code/Problem.v").write_text("")
    with pytest.raises(Undecided, match=r"two of Coq's files are called Problem\.v"):
        files.needed(["Statements"])


@pytest.mark.slow
@needs_coq
@pytest.mark.parametrize(
    ("fault", "lack"),
    [
        (("<= instance.budget", "<= instance.budget + (len(sites) > 1000)"), "return the value"),
        (
            ("    links = [", "    spare = 2**instance.radius\n    links = ["),
            "take polynomial time",
        ),
    ],
)
def test_a_wrong_or_slow_verifier_loses_its_proof(module, monkeypatch, fault, lack):
    made = module("faulty_verifier", changed(inspect.getsource(verifier), fault))
    monkeypatch.setattr(verifier, "verify", made.verify)
    [why] = proofs_of(membership_theorem())
    assert why.startswith(
        f"`verify` of the verifier, with the functions that it calls, is not shown to {lack}"
    )


@pytest.mark.slow
@needs_coq
def test_a_textbook_checker_that_differs_from_its_definition_is_refuted():
    lenient = [
        lambda graph, chosen: graph.accepts(set(chosen)),
        lambda graph, chosen: replace(graph, size=graph.size + 1).accepts(chosen),
        lambda graph, chosen: replace(graph, edges=graph.edges[1:]).accepts(chosen),
    ]
    problems = [VERTEX_COVER]
    for check in lenient:
        problems.append(copy(VERTEX_COVER))
        set_fields(problems[-1], check=check)
    right, *wrong = compare([[witness_test(one)] for one in problems], 0, Effort.QUICK, {})
    assert (right.cases, right.counterexample) == (10, None)
    for tally in wrong:
        assert "the verdicts is 1 in Python, but 0 in Coq" in tally.counterexample.message
