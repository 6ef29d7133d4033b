"""Each benchmark: what is run, beside what, and the target that it must meet."""

import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from benchmarks import cliffs
from benchmarks.rows import NO_TARGET, Row, beside, grows, measure, near_its_bound, within
from benchmarks.tasks import data

ALGORITHM_2_LIMIT = 20
OR_TOOLS_LIMIT = 12
OR_TOOLS = {
    "MULTIDIMENSION_BRANCH_AND_BOUND": "branch and bound",
    "DIVIDE_AND_CONQUER": "divide and conquer",
    "DYNAMIC_PROGRAMMING": "table",
    "MULTIDIMENSION_CBC_MIP": "CBC",
    "MULTIDIMENSION_SCIP_MIP": "SCIP",
    "MULTIDIMENSION_CP_SAT": "CP-SAT",
}
"""Its knapsack solvers that take more than 64 items and need no licence."""
MEDIUM_KNAPSACKS = ["knapPI_1_1000_1000_1", "knapPI_3_1000_1000_1"]
LARGE_KNAPSACKS = ["knapPI_1_10000_1000_1", "knapPI_3_10000_1000_1"]
HARD_FOR_BOUNDS = {
    "even weights": "even",
    "values near the weights": "near",
    "jooken_c1e6_g2.in": "knapsack/jooken_c1e6_g2.in",
}
LARGE_CAPACITY = str(Path(__file__).parent.parent / "tests/cases/files/large-capacity.txt")
LARGE_CAPACITY_OPTIMUM = 3_924_317

PMED = {1: (127, 99), 2: (98, 99), 3: (93, 98), 4: (74, 99), 5: (48, 99)}
"""The published radius that covers all 100 nodes, and the nodes covered at one less."""


class Known(NamedTuple):
    optimum: int
    seconds: int
    """The time in which it should be proved."""


UPGRADING = {
    "pmed1_upgrading_r60": Known(3607, seconds=20),
    "pmed1_upgrading_r80": Known(4768, seconds=20),
    "pmed2_upgrading_r50": Known(4272, seconds=20),
    "pmed3_upgrading_r50": Known(4242, seconds=20),
    "pmed6_upgrading_r45": Known(7720, seconds=10),
}
TOWNS = {
    "piedmont": Known(160, seconds=10),
    "campolide": Known(234, seconds=10),
    "campinas": Known(333, seconds=60),
}
VARIANTS = {
    "costs 1 to 3": ({"varied": {"costs": 3}}, 0.05),
    "costs 1 to 10": ({"varied": {"costs": 10}}, 0.05),
    "p = 10": ({"facilities": 10}, 0),
    "2 existing sites of 5": ({"facilities": 5, "varied": {"existing": 2}}, 0),
}
"""The changes to a town, and the gap that may be left. With uniform costs, none may."""


def knapsacks() -> Iterator[Row]:
    optima = _published_optima()
    for name in LARGE_KNAPSACKS:
        ours = measure("knapsack_dp", file=f"knapsack/{name}")
        peer, peer_name = _fastest_of_or_tools(f"knapsack/{name}")
        yield beside(f"Knapsack DP, {name}", ours, peer, name=peer_name, value=optima[name])

    row = _beside_a_plain_table("a capacity of 9 million", LARGE_CAPACITY, LARGE_CAPACITY_OPTIMUM)
    yield replace(
        row,
        target="twice as fast as a plain table, in 500 MB",
        met=row.met and row.used <= 0.5 and row.megabytes < 500,
        used=2 * row.used,
    )
    for name, file in HARD_FOR_BOUNDS.items():
        yield _beside_a_plain_table(name, file)


def _published_optima() -> dict[str, int]:
    with data("knapsack-optima.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["optimum"].isdigit()]
    return {row["file"]: int(row["optimum"]) for row in rows}


def _fastest_of_or_tools(file: str) -> tuple[dict, str]:
    runs = {}
    for solver in OR_TOOLS:
        with suppress(subprocess.SubprocessError):
            runs[solver] = measure("or_tools", OR_TOOLS_LIMIT, file=file, solver=solver)
    fastest = min(runs, key=lambda solver: runs[solver].get("seconds", 0))
    return runs[fastest], f"OR-Tools ({OR_TOOLS[fastest]})"


def _beside_a_plain_table(name: str, file: str, optimum: int | None = None) -> Row:
    ours = measure("knapsack_dp", file=file)
    table = measure("plain_table", file=file)
    value = optimum or table["value"]
    return beside(f"Knapsack DP, {name}", ours, table, name="a plain table", value=value)


def gadgets() -> Iterator[Row]:
    optima = _published_optima()

    def row(shape: str, name: str) -> Row:
        run = measure("gadget", shape=shape, file=f"knapsack/{name}")
        case = f"{shape.title()} gadget, {name}"
        return within(case, run, seconds=15, value=optima[name], goal="the published optimum")

    for name in [*LARGE_KNAPSACKS, "jooken_c1e6_g2.in"]:
        yield row("star", name)
    for name in MEDIUM_KNAPSACKS:
        yield row("path", name)
    for name in LARGE_KNAPSACKS:
        yield replace(row("path", name), target=NO_TARGET, met=None, used=None)


def trees() -> Iterator[Row]:
    for seed in range(3):
        small = {"shape": "tree", "nodes": 60, "radius": 20, "budget": 50, "seed": seed}
        ours = measure("generated", **small)
        milp = measure("generated", solver="milp", **small)
        paper = measure("generated", solver="algorithm2", limit=ALGORITHM_2_LIMIT, **small)
        over_milp = milp["seconds"] / ours["seconds"]
        over_paper = paper["seconds"] / ours["seconds"]
        if_stopped = "" if paper["solver"] == "algorithm2" else "over "
        yield Row(
            case=f"Tree, p = 1, n = 60, seed {seed}",
            target="100× faster than the MILP and Algorithm 2",
            measured=f"{ours['seconds']:.3f} s; {over_milp:.0f}× the MILP, "
            f"{if_stopped}{over_paper:,.0f}× Algorithm 2",
            met=min(over_milp, over_paper) >= 100 and ours["value"] == milp["value"],
            used=100 / min(over_milp, over_paper),
            megabytes=ours["megabytes"],
        )
    run = measure("generated", shape="tree", nodes=5000, radius=40, budget=500)
    yield within("Tree, p = 1, n = 5,000", run, seconds=8)
    run = measure("generated", shape="tree", nodes=300, radius=20, budget=60, facilities=5)
    yield within("Tree, p = 5, n = 300", run, seconds=5)


def uniform_trees() -> Iterator[Row]:
    for nodes, seconds in ((150, 1), (400, 15)):
        nine = measure("deep", nodes=nodes, facilities=3, digits=9)
        fifteen = measure("deep", nodes=nodes, facilities=3, digits=15)
        case = f"Deep tree, p = 3, n = {nodes}"
        row = within(case, nine, seconds=seconds, goal="under 1.2 GB, optimal")
        yield replace(row, met=row.met and row.megabytes < 1_200)
        case = f"Deep tree, n = {nodes}, fifteen digits"
        yield grows(case, fifteen, base=nine, most=2, target="within 2× of nine")
    for nodes, seconds in ((150, 30), (400, 60)):
        run = measure("deep", costs=True, nodes=nodes, facilities=2)
        yield within(f"Deep tree, free costs, p = 2, n = {nodes}", run, seconds=seconds)


def paths_and_stars() -> Iterator[Row]:
    path = {"shape": "path", "nodes": 1000, "radius": 25, "budget": 500, "facilities": 20}
    plain = measure("generated", unit_weights=True, **path)
    yield within("Path, unit weights, p = 20, n = 1,000", plain, seconds=2)
    run = measure("generated", unit_weights=True, blow_up=True, **path)
    case = "The same, numbers 10^9 times larger"
    yield grows(case, run, base=plain, most=3, target="within 3× of that")

    for name, shape in (
        ("Path, p = 1", {"shape": "path", "radius": 25, "budget": 50}),
        ("Uniform star", {"shape": "star", "radius": 6, "budget": 10_000, "unit_weights": True}),
    ):
        small = measure("generated", nodes=10_000, **shape)
        large = measure("generated", nodes=100_000, **shape)
        yield within(f"{name}, n = 100,000", large, seconds=10)
        case = f"{name}, against n = 10,000"
        yield grows(case, large, base=small, most=15, target="about 10×, read as at most 15×")


def gaps() -> Iterator[Row]:
    for shape, nodes, facilities in (
        ("star", 81, 1),
        ("path", 200, 5),
        ("path", 200, 20),
        ("path", 200, 60),
    ):
        run = measure("subset_sum", shape=shape, nodes=nodes, facilities=facilities)
        gap = 1 - run["value"] / run["bound"]
        yield Row(
            case=f"Twelve-digit {shape}, p = {facilities}, n = {nodes}",
            target="a gap of 0.1% in 10 s",
            measured=f"{gap:.3%}; {run['seconds']:.2f} s by `{run['solver']}`",
            met=1000 * run["value"] >= 999 * run["bound"] and run["seconds"] <= 10,
            used=run["seconds"] / 10,
            megabytes=run["megabytes"],
        )


def networks() -> Iterator[Row]:
    for number, (covering_all, covered_at_one_less) in PMED.items():
        file = f"networks/pmed{number}.txt"
        for radius, value in ((covering_all, 100), (covering_all - 1, covered_at_one_less)):
            ours = measure("network", file=file, radius=radius)
            peer = measure("spopt", file=file, radius=radius)
            yield beside(f"pmed{number}, R = {radius}", ours, peer, name="spopt", value=value)
    for name, known in UPGRADING.items():
        yield _proves(name, measure("network", file=f"networks/{name}.json", limit=60), known)


def _proves(case: str, run: dict, known: Known) -> Row:
    goal = f"{known.optimum:,} proved"
    return within(case, run, seconds=known.seconds, value=known.optimum, goal=goal)


def streets() -> Iterator[Row]:
    town = {"radius": 500, "budget": 300, "facilities": 3, "limit": 60, "once": True}
    for name, known in TOWNS.items():
        yield _proves(name.title(), measure("network", file=f"streets/{name}.csv", **town), known)

    as_saved = {"undirected": True, "fill": {"max_upgrade": "30%"}}
    run = measure("network", file="streets/piedmont.graphml", **town, **as_saved)
    yield within("Piedmont, with decimal lengths", run, seconds=30)

    for words, (changes, gap) in VARIANTS.items():
        for name in TOWNS:
            run = measure("network", file=f"streets/{name}.csv", **town | changes)
            case = f"{name.title()}, {words}"
            if gap:
                yield near_its_bound(case, run, most=gap, seconds=town["limit"])
            else:
                yield within(case, run, seconds=town["limit"])


def awkward() -> Iterator[Row]:
    """A target in seconds is here also the time limit."""

    def row(case: str, task: str, seconds: float, **parameters) -> Row:
        return within(case, measure(task, limit=seconds, **parameters), seconds=seconds)

    yield row(
        "A grid of 1,600 nodes, B = 0", "grid", 10, side=40, radius=110, budget=0, facilities=3
    )
    yield row("A grid of 6,084 nodes", "grid", 20, side=78, radius=12, budget=5, facilities=3)
    yield row("One city among 15 villages", "one_city", 1, side=4)
    yield row("One city among 24 villages", "one_city", 1, side=5)

    small = measure("bushy_tree", nodes=2_001)
    large = measure("bushy_tree", nodes=20_001)
    case = "A bushy tree of 20,001 nodes"
    yield grows(case, large, base=small, most=15, target="at most 15× of a tenth the size")

    table = measure("plain_table", file=LARGE_CAPACITY)
    run = measure("gadget", shape="star", file=LARGE_CAPACITY)
    case = "Star gadget, a capacity of 9 million"
    yield beside(case, run, table, name="a plain table", value=LARGE_CAPACITY_OPTIMUM)

    run = measure("grid", side=12, radius=40, budget=10, facilities=2, limit=10, threshold=1)
    yield Row(
        case="A dense grid, `--decide`",
        target="YES in 0.1 s",
        measured=f"{run['seconds']:.3f} s",
        met=run["value"] >= 1 and run["seconds"] <= 0.1,
        megabytes=run["megabytes"],
    )

    small = measure("binary_tree", edges=20_000)
    large = measure("binary_tree", edges=200_000)
    case = "Binary tree, n = 200,001"
    yield grows(case, large, base=small, most=15, target="at most 15× of a tenth the size")


def large_inputs() -> Iterator[Row]:
    draw = random.Random(0)
    shapes = {
        "grid": _grid_pairs(side=317),
        "tree": [(draw.randrange(node), node) for node in range(1, 200_001)],
    }
    with tempfile.TemporaryDirectory() as folder:
        for shape, pairs in shapes.items():
            lines = ["from,to,length,max_upgrade\n"]
            for source, target in pairs:
                length = draw.uniform(30, 120)
                lines.append(f"{source},{target},{length:.2f},{0.3 * length:.2f}\n")
            file = Path(folder, f"{shape}.csv")
            file.write_text("".join(lines))
            yield _from_the_command_line(f"A {shape} of {len(pairs):,} edges, limit 20 s", file)

        grid = str(Path(folder, "grid.csv"))
        yield _beside_networkx("Reading", "read", grid, peer_name="its edge-list reader")
        yield _beside_networkx("Checking", "check", grid, peer_name="its Dijkstra")


def _grid_pairs(side: int) -> list[tuple[int, int]]:
    pairs = []
    for node in range(side**2):
        row, column = divmod(node, side)
        if column + 1 < side:
            pairs.append((node, node + 1))
        if row + 1 < side:
            pairs.append((node, node + side))
    return pairs


def _beside_networkx(doing: str, task: str, file: str, *, peer_name: str) -> Row:
    ours = measure(task, file=file, peer=False)
    peer = measure(task, file=file, peer=True)
    ratio = ours["seconds"] / peer["seconds"]
    return Row(
        case=f"{doing} the grid, beside networkx",
        target=f"within 3× of {peer_name}",
        measured=f"{ours['seconds']:.2f} s against {peer['seconds']:.2f} s ({ratio:.1f}×)",
        met=ratio <= 3 and ours["value"] == peer["value"],
        used=ratio / 3,
        megabytes=ours["megabytes"],
    )


def _from_the_command_line(case: str, file: Path) -> Row:
    flags = ["--radius=300", "--budget=100", "--facilities=5", "--time-limit=20", "--json"]
    command = [sys.executable, "-m", "upmclp", "solve", file, *flags]
    started = time.perf_counter()
    ran = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    seconds = time.perf_counter() - started
    found = json.loads(ran.stdout)
    spent = float(Fraction(found["spent"]))
    return Row(
        case=case,
        target="200 nodes and most of the budget, in 25 s",
        measured=f"{found['covered_weight']:,}, spending {spent:.0f} of 100; {seconds:.1f} s by "
        f"`{found['solver']}`",
        met=found["covered_weight"] >= 200 and spent >= 80 and seconds <= 25,
        used=seconds / 25,
    )


GROUPS = (
    knapsacks,
    gadgets,
    trees,
    uniform_trees,
    paths_and_stars,
    gaps,
    networks,
    streets,
    awkward,
    *cliffs.GROUPS,
    large_inputs,
)
