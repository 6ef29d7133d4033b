"""Run every benchmark, and write docs/solving/benchmarks.md with its plot."""

import os
import platform
import re
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from matplotlib.figure import Figure
from tabulate import tabulate

from benchmarks import cases
from benchmarks.rows import NO_TARGET, Row
from problems.formats.disk import write_whole
from problems.pictures.figures import BLUE, ORANGE, figure_bytes

DOCS = Path(__file__).parent.parent / "docs"
MOST_MEGABYTES = 2_000

PAGE = """# Benchmarks

Each row times one task against its target. The words are those of [the problem](../problem.md)
and of [the algorithms](algorithms.md). OR-Tools and spopt are other libraries for the same tasks,
our *peers*. MB is the peak memory in megabytes. A row that reads NO missed its target. The
machine's speed varies, so a row near its target can read either way.

`make bench` writes this page. It needs the public data files in the folder that `UPMCLP_DATA`
names (see [Formats](formats.md#benchmark-files)), and takes about half an hour. It then
sets `solve` [beside the exported model in HiGHS](../research/beside-highs.md).

{table}

![The share of each target's time that was used](../figures/benchmarks.svg)

## Method

- Measured on {machine}, with {versions}.
- Each task runs in a process of its own. The time covers building the gadget or model, solving
  and checking, but not imports or reading. A task of under six seconds, ours or a peer's, is
  repeated at least three times and for two seconds, and the median counts.
- Ratios come from one run, and carry over to other machines better than seconds do. Memory is
  the peak of this project's process; a row above 2 GB counts as not met.
- Six knapsack solvers of OR-Tools are tried, each for up to {peer_limit} s, and the fastest
  counts. The plain table is one row of 32-bit integers over the capacity, and gives no
  packing. The two knapsacks after the large capacity have 301 items, made so that bounds rule
  out little.
- spopt runs its MCLP on the same HiGHS, and its time includes the distance matrix. Algorithm 2 is
  stopped after {limit} s.
- The trees of 60 nodes can miss their 100× because `milp` rules out most sites before HiGHS
  starts, while the tree solver is near its floor. It makes about 150 small tables, and a profile
  shows its time spread over their NumPy calls, whose cost does not fall with their size.
- Random networks have lengths 1 to 12, any max upgrade below the length, costs 1 to 3 and
  weights 1 to 100; each node's parent is drawn from the earlier nodes. (R, B) is (20, 50),
  (40, 500) and (20, 60) for the trees, (25, 500) and (25, 50) for the paths, and (6, 10,000)
  for the star. The larger numbers get random low digits, so they share no factor.
- In a deep tree, each node hangs from one of the three before it. Lengths go up to 10⁹, with any
  bound up to the length; weights and costs are 1; R = n·10⁹/40 and B = n·10⁹/20. With free costs,
  they are 1 to 9, and B = n·10⁹/4.
- The street networks (© OpenStreetMap contributors, Open Database Licence) have R = 500, B = 300,
  p = 3 and bounds of 30%. Each is run once, under a limit of 60 s. Varied costs and existing sites
  are drawn at random.
- The grids and the other awkward instances stand in `benchmarks/networks.py`. A target in seconds
  is also their time limit.
- So do the instances from the tree of 300 on, each of which is a small step from an easy one.
  Where that is the baseline, the two run in turns in one process.
- The tree of 300 has p = 5. Its useless edge is too long to be crossed, its triangle has three
  light nodes, and its grid has 25 that compete for the facilities. The ring's path lacks one of its
  edges. The stars have R = 80, lengths of 50 to 150 and a budget of 3 for each satellite, and must
  stay under 1.2 GB. The deep weighted trees have 55 nodes, nine-digit lengths and p = 3. The
  tables hold straight-line distances with bounds of 30%. Each is run once, and its time is also
  given as a multiple of the time for the same table with no budget.
- The large grid and tree have lengths of 30 to 120 with two decimals, bounds of 30%, R = 300,
  B = 100 and p = 5. Their time is that of the whole command, reading included. The checker's row
  uses a radius that holds every node, and gives networkx a graph of floats that is already built.
"""


def met(row: Row) -> str:
    if row.met is None:
        return "" if row.target == NO_TARGET else "not measured"
    return "yes" if row.met and row.megabytes < MOST_MEGABYTES else "NO"


def plot(rows: list[Row]) -> Figure:
    timed = [row for row in rows if row.used is not None][::-1]
    figure = Figure(figsize=(9, 0.25 * len(timed) + 1), layout="constrained")
    axes = figure.add_subplot()
    axes.barh(
        [r.case for r in timed],
        [r.used for r in timed],
        color=[BLUE if r.met else ORANGE for r in timed],
    )
    axes.axvline(1, color="black", linestyle="--")
    axes.set_xlabel("time used, as a share of the target (left of the line is within it)")
    axes.margins(y=0.01)
    return figure


def installed(name: str) -> str:
    try:
        return f"{name} {version(name)}"
    except PackageNotFoundError:
        return f"no {name}"


def processor() -> str:
    described = Path("/proc/cpuinfo")
    text = described.read_text() if described.exists() else ""
    named = re.search(r"model name\s*: (.*)", text)
    return named[1] if named else platform.machine()


def machine() -> str:
    return f"{os.cpu_count()} cores ({processor()}) under {platform.system()}"


def versions(*libraries: str) -> str:
    return ", ".join([f"Python {platform.python_version()}", *map(installed, libraries)])


def require_data() -> None:
    if not os.environ.get("UPMCLP_DATA"):
        raise SystemExit(
            "Set UPMCLP_DATA to the folder of public data files; see docs/solving/formats.md."
        )


def main() -> None:
    require_data()
    rows = []
    for group in cases.GROUPS:
        for row in group():
            print(f"{met(row):4} {row.case}: {row.measured}", flush=True)
            rows.append(row)
    cells = [[r.case, r.target, r.measured, r.megabytes or "", met(r)] for r in rows]
    page = PAGE.format(
        table=tabulate(cells, ["Case", "Target", "Measured", "MB", "Met"], "github"),
        machine=machine(),
        versions=versions("numpy", "scipy", "networkx", "highspy", "pulp", "ortools", "spopt"),
        limit=cases.ALGORITHM_2_LIMIT,
        peer_limit=cases.OR_TOOLS_LIMIT,
    )
    write_whole(DOCS / "figures" / "benchmarks.svg", figure_bytes(plot(rows), "svg"))
    write_whole(DOCS / "solving" / "benchmarks.md", page)


if __name__ == "__main__":
    main()
