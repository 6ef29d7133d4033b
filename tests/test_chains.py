"""The textbook problems, their composition, and the walkthroughs of the new gadgets."""

import re
from dataclasses import replace
from itertools import product
from random import Random

import pytest

import upmclp
from problems.formats.benchmarks import cnf_formula
from problems.formats.disk import load
from upmclp import Formula, InputError, Knapsack, SetCover, Solution, SubsetSum, VertexCover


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


@pytest.mark.parametrize(("variables", "count"), [(12, 50), (20, 91), (125, 538)])
@pytest.mark.parametrize("answer", ["YES", "NO"])
def test_one_answer_gives_all_the_others(run, write, variables, count, answer):
    draw, every = Random(count), range(1, variables + 1)
    hidden, clauses = {draw.choice((x, -x)) for x in every}, []
    while len(clauses) < count:
        clause = [draw.choice((x, -x)) for x in draw.sample(every, 3)]
        clauses += [clause] * bool(hidden.intersection(clause))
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
    from upmclp.cli.explain import chain

    first, *others = chain._STRONG
    spoilt = replace(first, forward=lambda *given: first.forward(*given)[1:])
    monkeypatch.setattr(chain, "_STRONG", [spoilt, *others])
    with pytest.raises(AssertionError, match="the checker of VERTEX COVER rejects"):
        run("explain", "chain")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 0", "line 1: expected 'p cnf"),
        ("p cnf 4 1\n1 2 3 4 0", "line 2: it has 4 different literals"),
        ("p cnf 1 1\n2 0", "line 2: literal 2 names none of the 1 variables"),
        ("p cnf 1 1\nx 0", "line 2: 'x' is not a literal"),
        ("p cnf 1 2\n1 0", "the header says 2 clauses, but 1 follow"),
        ("p cnf 9999 1\n1 0", "the limit is 1,000"),
        ("p cnf 2 2\n1 2 0\n-1 0\n0\n", "but 3 follow; the lone 0 on line 4"),
        ("p cnf 5 1\n1 0\nc\n2 0\n", "the first one too many is on line 4"),
        ("p cnf 5 2\n1 2\n3 0\n", "but 1 follow; line 2 may lack a closing 0"),
        ("p cnf 5 2\n1 2 3\n4 5 0\n", "allows three; line 2 may lack a closing 0"),
        ("c\np cnf 5 3\n1 0\n2 0\n", "line 2: the header says 3 clauses, but 2 follow; the file"),
        ("p cnf 3 1\n1 0\n-1 0\n1 0\n", "the header's two counts are swapped"),
        ("p cnf 1 1\n-2 0", "the header may count too few"),
    ],
)
def test_a_bad_formula_is_refused(run, write, text, message):
    ran = run("explain", "chain", write("f.cnf", text))
    assert (ran.code, message in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: SubsetSum([0], 1), "number 0 is too small"),
        (lambda: VertexCover(2, [(0, 0)], 1), "edge 1: it needs two different ends"),
        (lambda: SetCover(2, [(0, 2)], 1), "set 1: 2 is none of the 2 elements"),
        (
            lambda: upmclp.compose(upmclp.STAR, upmclp.BIPARTITE),
            "star ends at Up-MCLP, but bipartite",
        ),
        (lambda: upmclp.reduce("triangles", Knapsack([(1, 1)], 1)), "give one with target="),
        (
            lambda: upmclp.reduce("triangles", Knapsack([(1, 1)], 1, 1)).backward(Solution(["a"])),
            "misses",
        ),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize("witness", [[0, 0], [5], [True], None, "0"])
def test_a_checker_rejects_what_is_no_set_of_positions(witness):
    assert SubsetSum([1, 1], 1).accepts([0])
    assert not any(SubsetSum([1, 1], target).accepts(witness) for target in (1, 2))


@pytest.mark.parametrize(("target", "decision"), [(13, "yes"), (14, "no")])
def test_the_triangles_from_the_command_line(run, root, target, decision):
    knapsack = root / "examples" / "knapsack.json"
    assert run("reduce", "triangles", knapsack, "--target", target, "-o", "g.json").code == 0
    assert run("solve", "g.json", "--json").json["decision"] == decision
    assert "at most 10 of the 11 nodes" in " ".join(
        run("explain", "triangles", knapsack, "--target", target).out.split()
    )
