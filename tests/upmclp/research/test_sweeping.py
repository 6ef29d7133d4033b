import csv
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

from problems.network import example_one
from tests.support import compiled_latex
from upmclp import InputError, generate, solve, sweep, to_networkx, write_json
from upmclp.research import runs

pytestmark = pytest.mark.medium


def rows_of(file):
    with open(file, encoding="utf-8-sig", newline="") as text:
        return list(csv.DictReader(text))


def timeless(study):
    return [row | {"seconds": None} for row in study]


def test_each_combination_has_the_row_of_its_own_solve_in_order():
    grid = generate("grid", 16, bounds="0..80%")
    settings = {"facilities": [1, 2], "radius": [40, 70], "budget": range(0, 200, 80)}
    study = sweep({"g": grid}, **settings, jobs=2)
    assert [(row["facilities"], row["radius"], row["budget"]) for row in study] == [
        (p, radius, budget) for p in (1, 2) for radius in (40, 70) for budget in (0, 80, 160)
    ]
    for row in study:
        result = solve(replace(grid, **{name: row[name] for name in settings}))
        assert (row["network"], row["status"], row["gap"]) == ("g", "optimal", 0)
        assert row["covered_weight"] == row["upper_bound"] == result.covered_weight
        assert (row["solver"], row["method"], row["spent"]) == ("auto", result.solver, result.spent)
    assert timeless(sweep({"g": grid}, **settings)) == timeless(study)


def test_a_row_names_the_method_that_did_the_work():
    too_large_for_its_table = replace(example_one(), budget=10**15, radius=3)
    [row] = sweep(too_large_for_its_table, solver="algorithm2")
    assert (row["solver"], row["method"]) == ("algorithm2", "heuristic")


def test_the_heuristic_gives_a_solution_and_a_true_bound():
    exact, rough = sweep(generate("grid", 25, facilities=2), solver=["auto", "heuristic"])
    assert (rough["method"], rough["status"]) == ("heuristic", "feasible")
    assert 0.9 * exact["covered_weight"] <= rough["covered_weight"] <= exact["covered_weight"]
    assert rough["upper_bound"] > exact["covered_weight"]
    assert rough["gap"] == 1 - Fraction(rough["covered_weight"], rough["upper_bound"])


def test_shares_are_worked_out_for_each_p_and_cheapest_is_passed_on():
    tree = generate("tree", 20)
    for row in sweep(tree, facilities=[1, 3], radius="60%", budget="50%", cheapest=True):
        same = generate("tree", 20, facilities=row["facilities"], radius="60%", budget="50%")
        assert (row["radius"], row["budget"]) == (same.radius, same.budget)
        assert row["spent"] == solve(same, cheapest=True).spent


def test_a_run_that_does_not_fit_costs_only_its_row(run):
    write_json(example_one(), "n.json")
    ran = run("sweep", "n.json", "--facilities", "1,2,9", "--solver", "algorithm2", "--json")
    assert [row["status"] for row in ran.json] == ["optimal", "skipped", "skipped"]
    assert "exactly one facility" in ran.json[1]["note"]
    assert (ran.code, "2 of 3 runs were not solved" in ran.err) == (0, True)


@pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker has the stand-in")
def test_so_does_a_run_whose_process_dies(run, monkeypatch):
    usual = runs.solve_with
    monkeypatch.setattr(
        runs, "solve_with", lambda one, *rest: os._exit(1) if one.budget == 1 else usual(one, *rest)
    )
    write_json(example_one(), "n.json")
    ran = run("sweep", "n.json", "--budget", "0..2", "--jobs", 2, "--json")
    assert (ran.code, [row["status"] for row in ran.json]) == (3, ["optimal", "error", "optimal"])


def test_a_spreadsheet_reads_the_numbers_and_takes_no_name_for_a_formula(tmp_path):
    heavy = replace(example_one(), weights=dict.fromkeys(example_one().weights, 10**4))
    budgets = [Fraction(7, 3), 1200, Fraction(1, 10**9)]
    sweep({"=1+2": heavy}, budget=budgets, solver="heuristic", output=tmp_path / "t.csv")
    rows = rows_of(tmp_path / "t.csv")
    assert [float(row["budget"]) for row in rows] == pytest.approx(budgets)
    assert (rows[1]["network"], rows[1]["budget"]) == ("'=1+2", "1200")
    assert rows[1]["covered_weight"] == "70000"
    assert all(0 <= float(row["gap"]) < 1 and float(row["seconds"]) >= 0 for row in rows)


def test_a_name_stays_text_in_markdown_latex_and_the_figure(tmp_path):
    name = r"_a|b & $\x$ 5% [c]"
    study = sweep({name: example_one(), "other": to_networkx(example_one())}, budget=[0, 3])
    study.save(tmp_path / "t.md")
    study.save(tmp_path / "t.tex")
    assert r"| \_a\|b \& \$\\x\$ 5% \[c\] | 1 | 2 | 0 |" in (tmp_path / "t.md").read_text()

    figure = study.plot()
    figure.savefig(tmp_path / "f.png")
    assert [text.get_text() for text in figure.legends[0].get_texts()] == [name, "other"]
    assert figure.axes[0].lines[0].get_xydata().tolist() == [[0, 6], [3, 7]]

    compiled_latex(r"\documentclass{article}\begin{document}\input{t}\end{document}", tmp_path)


def test_an_interrupt_keeps_the_finished_rows(tmp_path, monkeypatch):
    usual = runs.solve_with

    def until_three(instance, *rest):
        if instance.budget == 3:
            assert len(rows_of(tmp_path / "t.csv")) == 3  # They would survive a kill, too.
            raise KeyboardInterrupt
        return usual(instance, *rest)

    monkeypatch.setattr(runs, "solve_with", until_three)
    with pytest.raises(KeyboardInterrupt) as caught:
        sweep(example_one(), budget=range(9), output=tmp_path / "t.csv")
    assert [row["budget"] for row in caught.value.rows] == [0, 1, 2]


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_so_does_ctrl_c_on_the_command_line(tmp_path):
    write_json(generate("grid", 20, radius=150, facilities=5, bounds="90%"), tmp_path / "n.json")
    flags = ["--budget", "500", "--solver", "heuristic,brute-force", "--jobs", "2", "-o", "t.csv"]
    command = [sys.executable, "-m", "upmclp", "sweep", "n.json", *flags]
    # A shell starts a background job with Ctrl-C ignored, and the command would inherit that.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    options = {"cwd": tmp_path, "stderr": subprocess.PIPE, "text": True, "preexec_fn": listen}
    with subprocess.Popen(command, **options) as process:
        while not (tmp_path / "t.csv").exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        said = process.stderr.read()
    assert process.returncode == 130
    assert "1 of the rows were finished, and are in t.csv" in said
    assert [row["solver"] for row in rows_of(tmp_path / "t.csv")] == ["heuristic"]


def test_budgets_that_can_buy_nothing_get_a_note(run, root):
    ran = run("sweep", root / "examples/distances.csv", "--radius", 4, "--budget", "0,50%")
    assert "nothing can be upgraded, so no budget helps; read it with --fill" in ran.err


def test_standard_output_gets_the_table_once(run):
    write_json(example_one(), "n.json")
    assert len(run("sweep", "n.json", "--budget", "0..2", "-o", "-").out.splitlines()) == 4


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--solver magic", "solver 'magic' is not one of auto"),
        ("--budget 1,,2", "budget '' is not a finite number"),
        ("--budget 5..1", "a range must rise"),
        ("--budget 1..", "expected a range such as 0..20:5"),
        ("--budget 0..1e9", "over 10,000 values"),
        ("--facilities 1.5", "facilities 1.5 is not a whole number"),
        ("-o t.xlsx", "must end in .csv, .md or .tex"),
        ("-o roads.csv", "it is an input too"),
        ("--plot f.gif", "must end in .png"),
        ("--time-limit 0", "not a positive number of seconds"),
    ],
)
def test_bad_input_is_refused_before_any_run(run, root, tmp_path, flags, words):
    shutil.copy(root / "examples/roads.csv", tmp_path)
    ran = run("sweep", "roads.csv", "--radius", 5, *flags.split())
    assert (ran.code, ran.out) == (2, "")
    assert words in ran.err
    assert [file.name for file in tmp_path.iterdir()] == ["roads.csv"]


@pytest.mark.parametrize("arguments", [{"networks": []}, {"networks": example_one(), "budget": []}])
def test_an_empty_list_is_refused(arguments):
    with pytest.raises(InputError, match="the list is empty"):
        sweep(**arguments)
