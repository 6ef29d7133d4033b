"""Formulas in DIMACS CNF."""

import pytest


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
