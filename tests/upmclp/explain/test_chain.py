"""The walkthrough from 3-SAT down to Up-MCLP, and back."""

import re
from dataclasses import replace
from itertools import product
from random import Random

import pytest

from problems.formats.disk import load
from problems.formats.readers.cnf import cnf_formula
from upmclp import Formula


def test_a_formula_goes_down_both_chains_and_an_assignment_comes_back(run, write):
    file = write("f.cnf", "c short, repeated, split\np cnf 3 3\n1 1 -2 0\n2 0 -1\n-3 0\n%\n0\n")
    assert cnf_formula(load(file)) == Formula(3, [(1, -2), (2,), (-1, -3)])
    ran = run("explain", "chain", file)
    assert (ran.code, ran.out.count("  YES"), ran.out.count("x1 true, x2 true, x3 false")) == (
        0,
        8,
        2,
    )


@pytest.mark.parametrize("clauses", [list(product((1, -1), (2, -2))), [(1,), ()]])
def test_an_unsatisfiable_formula_is_a_no_at_each_step(run, write, clauses):
    lines = "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
    ran = run("explain", "chain", write("f.cnf", f"p cnf 2 {len(clauses)}\n{lines}"))
    assert (ran.code, ran.out.count("  NO"), "YES" in ran.out) == (0, 8, False)


@pytest.mark.medium
@pytest.mark.parametrize(("variables", "count"), [(12, 50), (20, 91), (125, 538)])
@pytest.mark.parametrize("answer", ["YES", "NO"])
def test_one_answer_gives_all_the_others(run, write, variables, count, answer):
    draw, every = Random(count), range(1, variables + 1)
    hidden, clauses = {draw.choice((x, -x)) for x in every}, []
    while len(clauses) < count:
        clause = [draw.choice((x, -x)) for x in draw.sample(every, 3)]
        if hidden.intersection(clause):
            clauses.append(clause)
    if answer == "NO":
        clauses[-8:] = product((1, -1), (2, -2), (3, -3))
    lines = "".join(f"{a} {b} {c} 0\n" for a, b, c in clauses)
    ran = run("explain", "chain", write("f.cnf", f"p cnf {variables} {count}\n{lines}"))
    assert (ran.code, ran.out.count(f"  {answer}  "), "undecided" in ran.out) == (0, 8, False)
    how = "a checked witness" if answer == "YES" else "the reductions"
    assert len(re.findall(f"{how} +-", ran.out)) == 6
    assert len(ran.out.splitlines()) < 200
    for said in re.findall(r"3-SAT {5,}((?:true are|x1 \w+,).*?)This", ran.out, re.S):
        true = {int(x) for x in re.findall(r"x(\d+)\b(?!\s+false)", said)}
        assert all(any((abs(x) in true) == (x > 0) for x in clause) for clause in clauses)
        answer += "!"
    assert answer in ("YES!!", "NO")


def test_a_small_formula_is_also_solved_at_each_step(run):
    assert run("explain", "chain").out.count("agrees") == 8


def test_a_witness_that_is_spoilt_on_the_way_is_noticed(run, monkeypatch):
    from upmclp.explain import chain

    first, *others = chain._STRONG
    spoilt = replace(first.reduction, forward=lambda *given: first.reduction.forward(*given)[1:])
    monkeypatch.setattr(chain, "_STRONG", [first._replace(reduction=spoilt), *others])
    with pytest.raises(AssertionError, match="the checker of VERTEX COVER rejects"):
        run("explain", "chain")
