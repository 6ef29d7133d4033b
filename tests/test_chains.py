"""The textbook problems, their composition, and the walkthroughs of the new gadgets."""

from itertools import product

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


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 0", "line 1: expected 'p cnf"),
        ("p cnf 4 1\n1 2 3 4 0", "line 2: it has 4 different literals"),
        ("p cnf 1 1\n2 0", "line 2: literal 2 names none of the 1 variables"),
        ("p cnf 1 1\nx 0", "line 2: 'x' is not a literal"),
        ("p cnf 1 2\n1 0", "the header says 2 clauses, but 1 follow"),
        ("p cnf 9999 1\n1 0", "the limit is 500"),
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
