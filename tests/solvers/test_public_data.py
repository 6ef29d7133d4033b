"""Known optima of public benchmark files. They are read in place, from UPMCLP_DATA."""

import csv
import re
from fractions import Fraction

import pytest

from benchmarks.cases import PMED, UPGRADING
from upmclp import read_knapsacks, read_network, solve, solve_knapsack


def optima(data):
    with open(data / "knapsack-optima.csv") as file:
        return {row["file"]: Fraction(row["optimum"]) for row in csv.DictReader(file)}


def found(entry):
    assert entry["verdict"] == "agree"
    return Fraction(str(entry["gadget_optimum"])) - Fraction(str(entry["offset"]))


@pytest.mark.medium
@pytest.mark.parametrize(
    "pattern", ["f*", "knapPI_?_?00_*", "*.kp", "knapPI_3_1000_*", "jooken_c1e6*"]
)
def test_both_gadgets_reach_the_known_optimum(run, data, pattern):
    files = sorted((data / "knapsack").glob(pattern))
    entries = run("crosscheck", *files, "--json").json
    assert len(entries) == 2 * len(files) > 0
    assert [found(entry) for entry in entries] == [optima(data)[entry["name"]] for entry in entries]


@pytest.mark.medium
def test_pisingers_hundred(run, data):
    path = data / "knapsack" / "knapPI_13_20_1000.csv"
    published = [int(z) for z in re.findall(r"^z (\d+)", path.read_text(), re.M) for _ in range(2)]
    assert [found(entry) for entry in run("crosscheck", path, "--json").json] == published
    assert len(published) == 200
    assert "--instance, from 1 to 100" in run("reduce", "star", path).err


def test_the_knapsack_dp_on_ten_thousand_items(data):
    [knapsack] = read_knapsacks(data / "knapsack" / "knapPI_3_10000_1000_1")
    assert solve_knapsack(knapsack).value == optima(data)[knapsack.name]


@pytest.mark.parametrize("number", PMED)
def test_p_centre_radii(data, number):
    radius, one_less = PMED[number]
    path = data / "networks" / f"pmed{number}.txt"
    assert [solve(read_network(path, radius=r)).covered_weight for r in (radius, radius - 1)] == [
        100,
        one_less,
    ]


@pytest.mark.medium
@pytest.mark.parametrize(
    "name",
    ["pmed1_upgrading_r60", "pmed1_upgrading_r80", "pmed2_upgrading_r50", "pmed3_upgrading_r50"],
)
def test_upgrading_networks(data, name):
    result = solve(read_network(data / "networks" / f"{name}.json"))
    assert (result.status, result.covered_weight) == ("optimal", UPGRADING[name].optimum)
