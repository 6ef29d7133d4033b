"""Each submission gets its right row, whatever the others do."""

import os

import pytest

from benchmarks.submissions import SOUND, SUBMISSIONS, starting_with, write_class
from tests.support import needs_fork
from verify.grading.grades import PARTS

pytestmark = needs_fork
TO_CLIQUE = ("--source", "3-SAT", "--target", "clique", "--effort", "quick", "--json")


def row(entry):
    return [entry["verdict"], *(entry[part] for part in PARTS), entry["failure"]]


@pytest.mark.slow
def test_thirty_submissions_with_every_kind_of_accident(run, tmp_path, monkeypatch):
    monkeypatch.setattr("verify.grading.run.LOAD_SECONDS", 2)
    monkeypatch.setattr("verify.grading.marking.CALL_SECONDS", 4)
    write_class(tmp_path / "class")
    ran = run("grade", "class", *TO_CLIQUE)
    assert (ran.code, ran.err, len(ran.json)) == (0, "", 30)
    expected = {os.path.join("class", f"{name}.py"): one.row for name, one in SUBMISSIONS.items()}
    assert {entry["file"]: row(entry) for entry in ran.json} == expected
    assert len(list(tmp_path.rglob("*"))) == 31  # Nothing was left behind.


@pytest.mark.medium
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = input()", "a.py, line 1: EOFError"),
        (
            "raise KeyboardInterrupt",
            "a.py, line 1: the check raised RuntimeError: KeyboardInterrupt",
        ),
        ("import os; os._exit(0)", "the process ended abruptly during loading"),
        ("raise ValueError('x' * 10**6)", "a.py, line 1: ValueError: xxx"),
        ("import time; time.sleep(99)", "a.py, line 1: loading did not end within 0.5 s"),
        (b"\x00\x01", "a.py: this is a binary file"),
    ],
)
def test_an_accident_while_loading_is_named_briefly(run, write, text, message):
    write("a.py", text)
    [entry] = run("grade", "a.py", *TO_CLIQUE, "--time-limit", 1).json
    assert (entry["verdict"], entry["message"][: len(message)]) == ("error", message)
    assert len(entry["message"]) <= 400


@pytest.mark.medium
def test_a_file_that_runs_out_of_time_does_not_hold(run, write):
    write("slow.py", starting_with("build", "sum(range(10**6))"))
    [entry] = run("grade", "slow.py", *TO_CLIQUE, "--time-limit", 1).json
    assert row(entry) == [*["undecided"] * 5, "time limit"]


@pytest.mark.slow
def test_a_fault_on_large_instances_alone_is_found_in_its_own_map(run, write):
    write("a.py", SOUND.replace("if x > 0}", "if 0 < x < 20}"))
    [entry] = run("grade", "a.py", *TO_CLIQUE).json
    assert row(entry) == ["refuted", "holds", "holds", "refuted", "holds", "bad backward witness"]


_TEACHERS = """
from dataclasses import dataclass
from hypothesis import strategies as st
from upmclp import Problem

@dataclass(frozen=True)
class Number:
    value: int

def divides_by(factor, **more):
    def check(number, part):
        return isinstance(number, Number) and part * factor == number.value
    return Problem(name=f"BY {factor}", check=check, guesses=lambda _: range(50), **more)

EVEN = divides_by(2, strategy=st.builds(Number, st.integers(1, 90)))
FOURS = divides_by(4, legal=lambda number: isinstance(number, Number))
"""
_DOUBLING = """
from task import Number
from helper import FACTOR

build = lambda number: Number(FACTOR * number.value)
forward = backward = lambda _, part: part
"""


@pytest.mark.medium
def test_a_teachers_own_problems_and_students_helpers_of_one_name(run, write, tmp_path):
    write("task.py", _TEACHERS)
    for student, factor in (("one", 2), ("two", 4)):
        (tmp_path / student).mkdir()
        write(f"{student}/answer.py", _DOUBLING)
        write(f"{student}/helper.py", f"FACTOR = {factor}")
    problems = ("--source", "task.py:EVEN", "--target", "task.py:FOURS")
    ran = run("grade", ".", "one/answer.py", *problems, "--effort", "quick", "--jobs", 1, "--json")
    assert [(entry["verdict"], entry["failure"]) for entry in ran.json] == [
        ("holds", None),
        ("error", "missing build"),
        ("refuted", "NO became YES"),
        ("error", "missing build"),
    ]
    assert (ran.json[0]["growth"], ran.json[0]["message"]) == (
        "not checked",
        "polynomial time was not checked",
    )


@pytest.mark.slow
def test_the_papers_problems_can_be_set(run, root):
    files = [root / "examples" / name for name in ("mine.py", "exercises/three.py")]
    ran = run("grade", *files, "--source", "knapsack", "--target", "UP_MCLP", *TO_CLIQUE[4:])
    assert [row(entry)[:4] for entry in ran.json] == [
        ["holds"] * 4,
        ["refuted", "holds", "holds", "refuted"],
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("a.py --source 4-SAT --target CLIQUE", "--source '4-SAT' is not FILE.py:NAME, nor one of"),
        ("a.py --source SAT --target a.py:X", "a.py: X is not a Problem"),
        ("b.py --source SAT --target TSP", "b.py: there is no such file or folder"),
        ("empty --source SAT --target TSP", "empty: there is no .py file to grade"),
        ("a.py --source SAT --target TSP --time-limit 0", "is not a positive number of seconds"),
        ("a.py --source SAT --target TSP --csv no/g.csv", "its folder does not exist"),
        ("a.py --source SAT --target TSP --feedback a.py", "a.py is not a folder"),
    ],
)
def test_the_teachers_own_mistakes_are_refused_first(run, write, tmp_path, arguments, message):
    write("a.py", "X = 1")
    (tmp_path / "empty").mkdir()
    ran = run("grade", *arguments.split())
    assert (ran.code, ran.out, message in ran.err) == (2, "", True)
