"""Each benchmark: what is run, beside what, and the target that it must meet."""

import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

PMED = {1: (127, 99), 2: (98, 99), 3: (93, 98), 4: (74, 99), 5: (48, 99)}
"""The published radius that covers all 100 nodes, and the nodes covered at one less."""
UPGRADING = {
    "pmed1_upgrading_r60": 3607,
    "pmed1_upgrading_r80": 4768,
    "pmed2_upgrading_r50": 4272,
    "pmed3_upgrading_r50": 4242,
}
ALGORITHM_2_LIMIT = 20
OR_TOOLS = {
    "MULTIDIMENSION_BRANCH_AND_BOUND": "branch and bound",
    "DIVIDE_AND_CONQUER": "divide and conquer",
    "DYNAMIC_PROGRAMMING": "table",
    "MULTIDIMENSION_CBC_MIP": "CBC",
    "MULTIDIMENSION_SCIP_MIP": "SCIP",
    "MULTIDIMENSION_CP_SAT": "CP-SAT",
}
"""Its knapsack solvers that take more than 64 items and need no licence."""
OR_TOOLS_LIMIT = 12
HARD_FOR_BOUNDS = {
    "even weights": "even",
    "values near the weights": "near",
    "jooken_c1e6_g2.in": "knapsack/jooken_c1e6_g2.in",
}
NO_TARGET = "none"
TOWNS = {"piedmont": (160, 10), "campolide": (234, 10), "campinas": (333, 60)}
"""The optimum, and the seconds in which it should be proved."""
VARIANTS = {
    "costs 1 to 3": ({"varied": {"costs": 3}}, [(155, 167), (226, 239), (325, 382)]),
    "costs 1 to 10": ({"varied": {"costs": 10}}, [(150, 154), (222, 232), (315, 351)]),
    "p = 10": ({"facilities": 10}, [(314, 322), (349, 354), (799, 881)]),
    "2 existing sites of 5": (
        {"facilities": 5, "varied": {"existing": 2}},
        [(187, 208), (261, 273), (402, 470)],
    ),
}
"""For each town, the plan and the bound that the release aee1cd0 reached in 60 s."""
LARGE_CAPACITY = Path(__file__).parent.parent / "tests/cases/files/large-capacity.txt"


@dataclass(frozen=True)
class Row:
    case: str
    target: str
    measured: str
    met: bool | None
    """None if it could not be measured, or has no target."""
    used: float | None = None
    """The time taken, as a share of what the target allows."""
    megabytes: int = 0


def measure(task: str, timeout: float | None = None, **arguments) -> dict:
    command = [sys.executable, "-m", "benchmarks.measure", task, json.dumps(arguments)]
    output = subprocess.run(
        command, check=True, stdout=subprocess.PIPE, text=True, timeout=timeout
    ).stdout
    return json.loads(output.splitlines()[-1])


def fastest_of_or_tools(file: str) -> tuple[dict, str]:
    runs = {}
    for solver in OR_TOOLS:
        with suppress(subprocess.SubprocessError):
            runs[solver] = measure("or_tools", OR_TOOLS_LIMIT, file=file, solver=solver)
    fastest = min(runs, key=lambda solver: runs[solver].get("seconds", 0))
    return runs[fastest], f"OR-Tools ({OR_TOOLS[fastest]})"


def within(
    case: str, run: dict, seconds: float, value: int | None = None, goal: str = "optimal"
) -> Row:
    proved = run["value"] == run["bound"]
    found = f"{run['value']:,}, " + ("optimal" if proved else f"bound {run['bound']:,}")
    met = proved and value in (None, run["value"]) and run["seconds"] <= seconds
    measured = f"{found}; {run['seconds']:.2f} s by `{run['solver']}`"
    return Row(
        case, f"{goal} in {seconds} s", measured, met, run["seconds"] / seconds, run["megabytes"]
    )


def beside(case: str, ours: dict, peer: dict, name: str, value: int) -> Row:
    target, measured = (
        f"{value:,}, no slower than {name}",
        f"{ours['value']:,}; {ours['seconds']:.3f} s",
    )
    if "missing" in peer:
        return Row(
            case, target, f"{measured}; {name} is not installed", None, None, ours["megabytes"]
        )
    used = ours["seconds"] / peer["seconds"]
    met = ours["value"] == peer["value"] == value and used <= 1
    return Row(
        case,
        target,
        f"{measured} against {peer['seconds']:.3f} s ({used:.2f}×)",
        met,
        used,
        ours["megabytes"],
    )


def knapsacks() -> Iterator[Row]:
    with Path(os.environ["UPMCLP_DATA"], "knapsack-optima.csv").open() as file:
        optima = {row["file"]: row["optimum"] for row in csv.DictReader(file)}
    large, medium = ([f"knapPI_{kind}_{n}_1000_1" for kind in (1, 3)] for n in (10000, 1000))
    for name in large:
        ours = measure("knapsack_dp", file=f"knapsack/{name}")
        peer = fastest_of_or_tools(f"knapsack/{name}")
        yield beside(f"Knapsack DP, {name}", ours, *peer, int(optima[name]))
    ours, table = (measure(x, file=str(LARGE_CAPACITY)) for x in ("knapsack_dp", "plain_table"))
    row = beside("Knapsack DP, a capacity of 9 million", ours, table, "a plain table", 3_924_317)
    met = row.met and row.used <= 0.5 and row.megabytes < 500
    yield replace(
        row, target="twice as fast as a plain table, in 500 MB", met=met, used=2 * row.used
    )
    for name, kind in HARD_FOR_BOUNDS.items():
        ours, table = (measure(x, file=kind) for x in ("knapsack_dp", "plain_table"))
        yield beside(f"Knapsack DP, {name}", ours, table, "a plain table", table["value"])
    for shape, names in (("star", [*large, "jooken_c1e6_g2.in"]), ("path", medium + large)):
        for name in names:
            run = measure("gadget", shape=shape, file=f"knapsack/{name}")
            row = within(
                f"{shape.title()} gadget, {name}",
                run,
                15,
                int(optima[name]),
                "the published optimum",
            )
            if shape == "path" and name in large:
                row = replace(row, target=NO_TARGET, met=None, used=None)
            yield row


def trees() -> Iterator[Row]:
    for seed in range(3):
        small = {"shape": "tree", "nodes": 60, "radius": 20, "budget": 50, "seed": seed}
        ours, milp = measure("generated", **small), measure("generated", solver="milp", **small)
        paper = measure("generated", solver="algorithm2", limit=ALGORITHM_2_LIMIT, **small)
        ratios = [peer["seconds"] / ours["seconds"] for peer in (milp, paper)]
        over = "" if paper["solver"] == "algorithm2" else "over "
        yield Row(
            f"Tree, p = 1, n = 60, seed {seed}",
            "100× faster than the MILP and Algorithm 2",
            f"{ours['seconds']:.3f} s; {ratios[0]:.0f}× the MILP, {over}{ratios[1]:,.0f}× "
            "Algorithm 2",
            min(ratios) >= 100 and ours["value"] == milp["value"],
            100 / min(ratios),
            ours["megabytes"],
        )
    yield within(
        "Tree, p = 1, n = 5,000",
        measure("generated", shape="tree", nodes=5000, radius=40, budget=500),
        8,
    )
    yield within(
        "Tree, p = 5, n = 300",
        measure("generated", shape="tree", nodes=300, radius=20, budget=60, facilities=5),
        5,
    )


def grows(case: str, target: str, base: dict, run: dict, most: float) -> Row:
    ratio = run["seconds"] / base["seconds"]
    measured = f"{run['seconds']:.2f} s against {base['seconds']:.2f} s ({ratio:.1f}×)"
    return Row(
        case,
        target,
        measured,
        ratio <= most and run["value"] == run["bound"],
        ratio / most,
        run["megabytes"],
    )


def paths_and_stars() -> Iterator[Row]:
    path = {
        "shape": "path",
        "nodes": 1000,
        "radius": 25,
        "budget": 500,
        "facilities": 20,
        "unit_weights": True,
    }
    plain = measure("generated", **path)
    yield within("Path, unit weights, p = 20, n = 1,000", plain, 2)
    yield grows(
        "The same, numbers 10^9 times larger",
        "within 3× of that",
        plain,
        measure("generated", blow_up=True, **path),
        3,
    )
    for name, shape in (
        ("Path, p = 1", {"shape": "path", "radius": 25, "budget": 50}),
        ("Uniform star", {"shape": "star", "radius": 6, "budget": 10_000, "unit_weights": True}),
    ):
        small, large = (measure("generated", nodes=n, **shape) for n in (10_000, 100_000))
        yield within(f"{name}, n = 100,000", large, 10)
        yield grows(
            f"{name}, against n = 10,000", "about 10×, read as at most 15×", small, large, 15
        )


def networks() -> Iterator[Row]:
    for number, (radius, one_less) in PMED.items():
        for r, value in ((radius, 100), (radius - 1, one_less)):
            ours, peer = (
                measure(task, file=f"networks/pmed{number}.txt", radius=r)
                for task in ("network", "spopt")
            )
            yield beside(f"pmed{number}, R = {r}", ours, peer, "spopt", value)
    for name, value in UPGRADING.items():
        yield within(
            name,
            measure("network", file=f"networks/{name}.json", limit=60),
            20,
            value,
            f"{value:,} proved",
        )
    run = measure("network", file="networks/pmed6_upgrading_r45.json", limit=60)
    yield within("pmed6_upgrading_r45", run, 10, 7720, "7,720 proved")


def uniform_trees() -> Iterator[Row]:
    for nodes, seconds in ((150, 1), (400, 15)):
        nine, fifteen = (measure("deep", nodes=nodes, facilities=3, digits=d) for d in (9, 15))
        row = within(f"Deep tree, p = 3, n = {nodes}", nine, seconds, goal="under 1.2 GB, optimal")
        yield replace(row, met=row.met and row.megabytes < 1_200)
        yield grows(
            f"Deep tree, n = {nodes}, fifteen digits", "within 2× of nine", nine, fifteen, 2
        )
    for nodes, seconds in ((150, 30), (400, 60)):
        run = measure("deep", costs=True, nodes=nodes, facilities=2)
        yield within(f"Deep tree, free costs, p = 2, n = {nodes}", run, seconds)


def gaps() -> Iterator[Row]:
    for shape, nodes, p in (
        ("star", 81, 1),
        ("path", 200, 5),
        ("path", 200, 20),
        ("path", 200, 60),
    ):
        run = measure("subset_sum", shape=shape, nodes=nodes, facilities=p)
        gap = 1 - run["value"] / run["bound"]
        yield Row(
            f"Twelve-digit {shape}, p = {p}, n = {nodes}",
            "a gap of 0.1% in 10 s",
            f"{gap:.3%}; {run['seconds']:.2f} s by `{run['solver']}`",
            1000 * run["value"] >= 999 * run["bound"] and run["seconds"] <= 10,
            run["seconds"] / 10,
            run["megabytes"],
        )


def streets() -> Iterator[Row]:
    town = {"radius": 500, "budget": 300, "facilities": 3, "limit": 60}
    for name, (value, seconds) in TOWNS.items():
        run = measure("network", file=f"streets/{name}.csv", **town)
        yield within(name.title(), run, seconds, value, f"{value} proved")
    as_saved = {"undirected": True, "fill": {"max_upgrade": "30%"}}
    run = measure("network", file="streets/piedmont.graphml", **town, **as_saved)
    yield within("Piedmont, with decimal lengths", run, 30)
    for words, (changes, released) in VARIANTS.items():
        for name, (plan, bound) in zip(TOWNS, released, strict=True):
            run = measure("network", file=f"streets/{name}.csv", **town | changes)
            yield Row(
                f"{name.title()}, {words}",
                f"plan ≥ {plan}, bound ≤ {bound} in 60 s",
                f"plan {run['value']}, bound {run['bound']}; {run['seconds']:.1f} s by "
                f"`{run['solver']}`",
                run["value"] >= plan and run["bound"] <= bound,
                megabytes=run["megabytes"],
            )


def awkward() -> Iterator[Row]:
    for case, name, given, seconds in (
        ("A grid of 1,600 nodes, B = 0", "grid", [40, 110, 0, 3], 10),
        ("A grid of 6,084 nodes", "grid", [78, 12, 5, 3], 20),
        ("One city among 15 villages", "one_city", [4], 1),
        ("One city among 24 villages", "one_city", [5], 1),
        ("A bushy tree of 20,001 nodes", "bushy_tree", [20_001], 3.9),
    ):
        yield within(case, measure("made", name=name, given=given, limit=seconds), seconds)
    run = measure("gadget", shape="star", file=str(LARGE_CAPACITY), limit=8)
    yield within("Star gadget, a capacity of 9 million", run, 8, 3_924_317)
    run = measure("made", name="grid", given=[12, 40, 10, 2], limit=10, threshold=1)
    met = run["value"] >= 1 and run["seconds"] <= 0.1
    measured = f"{run['seconds']:.3f} s"
    yield Row("A dense grid, `--decide`", "YES in 0.1 s", measured, met, megabytes=run["megabytes"])
    small, large = (measure("made", name="binary_tree", given=[n]) for n in (20_000, 200_000))
    yield grows("Binary tree, n = 200,001", "at most 15× of a tenth the size", small, large, 15)


def large_inputs() -> Iterator[Row]:
    draw, side = random.Random(0), 317
    grid = [
        (v, v + step) for v in range(side**2) for step in (1, side) if (v + 1) % side or step > 1
    ]
    shapes = {
        "grid": [(a, b) for a, b in grid if b < side**2],
        "tree": [(draw.randrange(v), v) for v in range(1, 200_001)],
    }
    with tempfile.TemporaryDirectory() as folder:
        for shape, pairs in shapes.items():
            file = Path(folder, f"{shape}.csv")
            lengths = (draw.uniform(30, 120) for _ in pairs)
            rows = (
                f"{a},{b},{x:.2f},{0.3 * x:.2f}\n" for (a, b), x in zip(pairs, lengths, strict=True)
            )
            file.write_text("from,to,length,max_upgrade\n" + "".join(rows))
            yield _from_the_command_line(f"A {shape} of {len(pairs):,} edges, limit 20 s", file)
        for task, name in (("read", "its edge-list reader"), ("check", "its Dijkstra")):
            ours, peer = (
                measure(task, file=str(Path(folder, "grid.csv")), peer=p) for p in (False, True)
            )
            ratio = ours["seconds"] / peer["seconds"]
            yield Row(
                f"{task.title()}ing the grid, beside networkx",
                f"within 3× of {name}",
                f"{ours['seconds']:.2f} s against {peer['seconds']:.2f} s ({ratio:.1f}×)",
                ratio <= 3 and ours["value"] == peer["value"],
                ratio / 3,
                ours["megabytes"],
            )


def _from_the_command_line(case: str, file: Path) -> Row:
    flags = [
        "--radius",
        "300",
        "--budget",
        "100",
        "--facilities",
        "5",
        "--time-limit",
        "20",
        "--json",
    ]
    started = time.perf_counter()
    ran = subprocess.run(
        [sys.executable, "-m", "upmclp", "solve", file, *flags], stdout=subprocess.PIPE, check=False
    )
    seconds, found = time.perf_counter() - started, json.loads(ran.stdout)
    spent = float(Fraction(found["spent"]))
    return Row(
        case,
        "200 nodes and most of the budget, in 25 s",
        f"{found['covered_weight']:,}, spending {spent:.0f} of 100; {seconds:.1f} s by "
        f"`{found['solver']}`",
        found["covered_weight"] >= 200 and spent >= 80 and seconds <= 25,
        seconds / 25,
    )
