"""A reader's reduction, and what becomes of Python branches on unknown numbers."""

import contextlib
import gc
import time
from dataclasses import replace

import pytest

from upmclp import STAR, InputNote, Reduction, Solution, check, check_reduction
from verify import Effort, smt
from verify.reduction.examiner import Examiner
from verify.reduction.from_reader import claim_of, load_claims
from verify.reduction.symbolic.proof import proof

NEEDLE = 1_000_003


def wrong_when(rare):
    def build(knapsack):
        gadget = STAR.build(knapsack)
        return (
            replace(gadget, budget=gadget.budget + 1) if rare(knapsack.items[0].weight) else gadget
        )

    return replace(STAR, build=build)


def proved(reduction, items=2):
    return proof(Examiner(reduction), items, split=False).run(0, 0)


def swallowing(weight):
    with contextlib.suppress(BaseException):
        return weight in {NEEDLE}


@pytest.mark.parametrize(
    "rare",
    [
        lambda g: g == NEEDLE,
        lambda g: not g - NEEDLE,
        lambda g: g in [NEEDLE],
        lambda g: NEEDLE - 1 < g < NEEDLE + 1,
        lambda g: isinstance(g, int) and g == NEEDLE,
        lambda g: g % NEEDLE == 0,
        lambda g: abs(g - NEEDLE) < 1,
    ],
)
def test_both_sides_of_a_branch_are_followed(rare):
    found = proved(wrong_when(rare)).counterexample
    assert found.kind == "NO became YES"
    assert found.shown["source"].data["items"] == [{"weight": NEEDLE, "value": 1}]


@pytest.mark.parametrize(
    "rare",
    [
        lambda g: g in {NEEDLE},
        lambda g: str(g) == str(NEEDLE),
        lambda g: int(g) == NEEDLE,
        lambda g: g / 2 == NEEDLE / 2,
        lambda g: g.bit_length() == 20,
        lambda g: type(g) is int,
        swallowing,
    ],
)
def test_any_other_use_of_the_value_is_refused(rare):
    assert "cannot be run symbolically" in proved(wrong_when(rare)).skipped


def test_the_witness_maps_are_part_of_the_proof():
    def forward(knapsack, packing):
        return STAR.forward(knapsack, [i for i in packing if knapsack.items[i].value != NEEDLE])

    def backward(knapsack, solution):
        return [i for i in STAR.backward(knapsack, solution) if knapsack.items[i].value != NEEDLE]

    assert proved(replace(STAR, forward=forward)).counterexample.kind == "bad forward witness"
    assert proved(replace(STAR, backward=backward)).counterexample.kind == "bad backward witness"


def by_coverage(knapsack, solution):
    covered = check(STAR.build(knapsack), solution).covered
    return [i for i in range(len(knapsack.items)) if f"v{i + 1}" in covered]


def test_the_proof_stands_without_a_symbolic_backward_map():
    tally = proved(replace(STAR, backward=by_coverage))
    assert (tally.cases, tally.counterexample, tally.skipped) == (12, None, None)
    assert "not part of the proof" in tally.remark
    broken = replace(wrong_when(lambda g: g == NEEDLE), backward=by_coverage)
    assert proved(broken).counterexample.kind == "NO became YES"


def test_what_the_garbage_collector_runs_is_not_taken_for_the_reduction():
    def build(knapsack):
        kept = list(map(list, [()] * 200_000))  # Enough to start a collection.
        return kept and STAR.build(knapsack)

    gc.callbacks.append(lambda *_: time.monotonic())
    tally = proved(replace(STAR, build=build), 1)
    gc.callbacks.pop()
    assert (tally.skipped, tally.cases) == (None, 4)


def test_z3_giving_up_is_undecided(monkeypatch):
    monkeypatch.setattr(smt, "_WORK_LIMIT", 300)
    tally = proved(STAR, 4)
    assert tally.undecided
    assert not tally.counterexample


def with_gadget(**changes):
    return replace(STAR, offset=None, build=lambda k: replace(STAR.build(k), **changes))


@pytest.mark.parametrize(
    ("reduction", "kind"),
    [
        (with_gadget(facilities=0), "malformed target"),
        (with_gadget(threshold=None), "malformed target"),
        (with_gadget(budget=0), "YES became NO"),
        (wrong_when(lambda g: g > 1), "NO became YES"),
        (replace(STAR, forward=lambda k, p: Solution(["v0"])), "bad forward witness"),
        (replace(STAR, forward=lambda k, p: None), "bad forward witness"),
        (replace(STAR, backward=lambda k, s: [9]), "bad backward witness"),
        (replace(STAR, backward=lambda k, s: 1 / 0), "bad backward witness"),
        (replace(STAR, offset=lambda k: 0), "wrong offset"),
    ],
)
def test_a_failure_says_which_thing_broke(reduction, kind):
    first = claim_of(reduction).checks(Effort.QUICK)[0]
    found = first.run(0, 0).counterexample
    assert (found.kind, found.shown["source"].text[:5]) == (kind, "items")


def test_from_python_a_failure_is_an_assertion_error():
    with pytest.raises(AssertionError, match=r"YES became NO: .*\n  source: items"):
        check_reduction(with_gadget(budget=0), effort="quick")


def test_a_reduction_that_is_not_symbolic_gets_the_other_methods_and_is_told():
    reduction = Reduction(wrong_when(lambda g: int(g) < 0).build, STAR.forward, STAR.backward)
    with pytest.warns(InputNote, match="no smt evidence: it cannot be run symbolically"):
        evidence = check_reduction(reduction, effort="quick")
    assert "fuzzed" in evidence
    assert "exhausted" in evidence
    assert "proved" not in evidence


def test_the_needle_is_caught_from_the_command_line(run, write):
    write(
        "needle.py",
        "from dataclasses import replace\nfrom upmclp import PATH\n"
        "def build(k):\n    print('noise')\n    g = PATH.build(k)\n"
        "    return replace(g, budget=g.budget + any(i.weight == 1_000_003 for i in k.items))\n"
        "REDUCTION = replace(PATH, build=build)\n",
    )
    ran = run(
        "verify", "--reduction", "needle.py:REDUCTION", "--effort", "quick", "--json", "--jobs", 1
    )
    [claim] = ran.json["claims"]
    assert (ran.code, claim["verdict"]) == (1, "refuted")
    assert claim["counterexample"]["source"]["items"][0]["weight"] == NEEDLE
    assert {"target", "target_witness"} <= claim["counterexample"].keys()


@pytest.mark.parametrize(
    ("name", "wrong", "right"),
    [
        ("one", "min(item", "max(item"),
        ("two", "= gadget.radius", "= 2 * gadget.radius"),
        ("three", "== item", ">= item"),
        ("four", "min(knapsack.capacity, 10**30)", "knapsack.capacity"),
        ("five", "if i in part]", "if (i in part) == (first_new in part)]"),
        ("six", "{edge[0]}{edge[1]}", "{edge[0]}-{edge[1]}"),
    ],
)
def test_each_exercise_is_broken_and_can_be_mended(run, write, root, name, wrong, right):
    source = (root / "examples" / "exercises" / f"{name}.py").read_text()
    [broken] = load_claims(f"{write('broken.py', source)}:REDUCTION")
    assert any(check.run(0, 0).counterexample for check in broken.checks(Effort.QUICK))
    mended = f"{write('mended.py', source.replace(wrong, right))}:REDUCTION"
    ran = run("verify", "--reduction", mended, "--effort", "quick", "--jobs", 1)
    assert ran.code == 0, ran.out


def test_a_broken_reduction_from_another_problem_is_caught(run, write, root):
    source = (root / "examples" / "partition_knapsack.py").read_text("utf-8")
    write("p.py", source.replace("target=sum(numbers)", "target=sum(numbers) - 1"))
    ran = run("verify", "--reduction", "p.py:REDUCTION", "--effort", "quick", "--jobs", 1)
    assert ran.code == 1
    assert "NO became YES" in ran.out


@pytest.mark.parametrize(
    ("text", "reference", "message"),
    [
        ("X = 1", "m.py", "expected FILE.py:NAME"),
        ("X = 1", "m.py:X", "X is not a Reduction"),
        ("X = 1", "absent.py:X", "absent.py: cannot read"),
        ("\ndef f(:", "m.py:X", "m.py, line 2: SyntaxError"),
        ("\n\n1 / 0", "m.py:X", "m.py, line 3: ZeroDivisionError"),
    ],
)
def test_a_file_that_cannot_be_loaded(run, write, text, reference, message):
    write("m.py", text)
    ran = run("verify", "--reduction", reference)
    assert ran.code == 2
    assert message in ran.err
