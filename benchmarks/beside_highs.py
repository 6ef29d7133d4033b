"""Time `solve` beside the exported model in HiGHS, and write docs/research/beside-highs.md.

Run it with `python -m benchmarks.beside_highs`.
"""

from statistics import geometric_mean
from typing import NamedTuple

from tabulate import tabulate

from benchmarks.cases import UPGRADING
from benchmarks.rows import measure
from benchmarks.run import DOCS, machine, require_data, versions
from problems.formats.disk import write_whole

LIMIT = 180
"""In seconds, for each side."""
WANTED = 10

PAGE = """# `solve` beside HiGHS

Without `solve`, you would give [the model](model.md) to a MILP solver. This page times both ways,
with HiGHS as that solver. The aim is to be {wanted} times faster in the geometric mean, and never
slower.

A *ratio* is HiGHS's seconds over ours. The first counts the time to build the model. The second
leaves that out, and so is of HiGHS's run alone.

{summary}

A side that met the limit of {limit} s has two weights: its best solution's, and its upper bound.
Where HiGHS met it, the true ratio is larger, and so are the true means.

{table}

## Method

- `python -m benchmarks.beside_highs` writes this page, in about twenty minutes. It needs
  [the public data files](../solving/formats.md#benchmark-files).
- Measured on {machine}, with {versions}.
- The complete graphs come from `generate` with the seed 0. So do the weights, bounds and costs of
  pmed1 to pmed5. R and B are [shares](experiments.md#generate). The last five files have their
  own numbers.
- HiGHS reads the LP file. It has its default settings, but for a gap of 0. Its run alone leaves
  out the reading.
- Each side runs in a process of its own, and its imports are not timed. A run of under six
  seconds is repeated at least three times, and the median counts. If one side covers more than
  the other's bound, the benchmark ends with an error.
"""


class Timed(NamedTuple):
    case: str
    ours: dict
    highs: dict

    @property
    def ratio(self) -> float:
        return self.highs["seconds"] / self.ours["seconds"]

    @property
    def ratio_of_the_run(self) -> float:
        return self.highs["run_seconds"] / self.ours["seconds"]


def cases() -> dict[str, dict]:
    """Each size has a tight budget with few facilities, and an ample one with many."""
    found = {}
    for nodes in (40, 60, 80, 100, 120):
        for p, radius, budget in ((nodes // 20, "60%", "0.05%"), (nodes // 10, "50%", "0.5%")):
            name = f"Complete, n = {nodes}, p = {p}, R = {radius}, B = {budget}"
            found[name] = {"nodes": nodes, "facilities": p, "radius": radius, "budget": budget}
    for number in range(1, 6):
        settings = {"radius": "70%", "budget": "2%"}
        found[f"pmed{number}, R = 70%, B = 2%"] = {"file": f"pmed{number}.txt", **settings}
    for name in UPGRADING:
        found[name] = {"file": f"{name}.json"}
    return found


def timed(case: str, arguments: dict) -> Timed:
    ours = measure("study", limit=LIMIT, **arguments)
    highs = measure("study_in_highs", limit=LIMIT, **arguments)
    if max(ours["value"], highs["value"]) > min(ours["bound"], highs["bound"]):
        raise SystemExit(f"{case}: the two sides contradict each other: {ours} and {highs}")
    return Timed(case, ours, highs)


def _found(run: dict) -> str:
    weight = f"{run['value']:,}"
    return weight if run["value"] == run["bound"] else f"{weight} to {run['bound']:,}"


def _cells(one: Timed) -> list[str]:
    over = "" if one.highs["value"] == one.highs["bound"] else "over "
    return [
        one.case,
        _found(one.ours),
        f"{one.ours['seconds']:.3f}",
        _found(one.highs),
        f"{one.highs['seconds']:.3f}",
        f"{over}{one.ratio:.1f}",
        f"{over}{one.ratio_of_the_run:.1f}",
    ]


def _summary(rows: list[Timed]) -> str:
    cells = []
    for title, ratios in (
        ("With the building of the model", [one.ratio for one in rows]),
        ("HiGHS's run alone", [one.ratio_of_the_run for one in rows]),
    ):
        slower = f"{sum(ratio < 1 for ratio in ratios)} of {len(ratios)}"
        cells.append([title, f"{geometric_mean(ratios):.1f}", f"{min(ratios):.1f}", slower])
    headers = ["Against", "Geometric mean of the ratios", "Least ratio", "`solve` is slower on"]
    return tabulate(cells, headers, "github", disable_numparse=True)


def main() -> None:
    require_data()
    rows = []
    for case, arguments in cases().items():
        rows.append(timed(case, arguments))
        print(*_cells(rows[-1]), sep="; ", flush=True)
    headers = ["Case", "Our weight", "Our seconds", "HiGHS's weight", "Its seconds", "Ratio"]
    page = PAGE.format(
        wanted=WANTED,
        limit=LIMIT,
        summary=_summary(rows),
        table=tabulate(map(_cells, rows), [*headers, "Run alone"], "github", disable_numparse=True),
        machine=machine(),
        versions=versions("numpy", "scipy", "highspy", "pulp"),
    )
    write_whole(DOCS / "research" / "beside-highs.md", page)


if __name__ == "__main__":
    main()
