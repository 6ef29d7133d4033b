"""A row of the benchmarks' table: measure a task, and hold the result against a target."""

import json
import subprocess
import sys
from dataclasses import dataclass

NO_TARGET = "none"


@dataclass(frozen=True, kw_only=True)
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
    """Run one of the `TASKS` in a process of its own. Gives its result, seconds and megabytes."""
    command = [sys.executable, "-m", "benchmarks.measure", task, json.dumps(arguments)]
    ran = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, timeout=timeout)
    return json.loads(ran.stdout.splitlines()[-1])


def within(
    case: str, run: dict, *, seconds: float, value: int | None = None, goal: str = "optimal"
) -> Row:
    """The run must prove its optimum in time. If a `value` is given, that must be the optimum."""
    proved = run["value"] == run["bound"]
    status = "optimal" if proved else f"bound {run['bound']:,}"
    return Row(
        case=case,
        target=f"{goal} in {seconds} s",
        measured=f"{run['value']:,}, {status}; {run['seconds']:.2f} s by `{run['solver']}`",
        met=proved and value in (None, run["value"]) and run["seconds"] <= seconds,
        used=run["seconds"] / seconds,
        megabytes=run["megabytes"],
    )


def beside(case: str, ours: dict, peer: dict, *, name: str, value: int) -> Row:
    """Both must find the value, and ours must be no slower than the peer of that name."""
    measured = f"{ours['value']:,}; {ours['seconds']:.3f} s"
    if "missing" in peer:
        measured += f"; {name} is not installed"
        used = None
        met = None
    else:
        used = ours["seconds"] / peer["seconds"]
        met = ours["value"] == peer["value"] == value and used <= 1
        measured += f" against {peer['seconds']:.3f} s ({used:.2f}×)"
    return Row(
        case=case,
        target=f"{value:,}, no slower than {name}",
        measured=measured,
        met=met,
        used=used,
        megabytes=ours["megabytes"],
    )


def grows(
    case: str, run: dict, *, base: dict, most: float, target: str, value: int | None = None
) -> Row:
    """The run must prove its optimum, in at `most` so many times the time of the `base`."""
    ratio = run["seconds"] / base["seconds"]
    return Row(
        case=case,
        target=target,
        measured=f"{run['seconds']:.2f} s against {base['seconds']:.2f} s ({ratio:.1f}×)",
        met=ratio <= most and run["value"] == run["bound"] and value in (None, run["value"]),
        used=ratio / most,
        megabytes=run["megabytes"],
    )


def near_its_bound(case: str, run: dict, *, most: float, seconds: float) -> Row:
    """At its time limit, the run's gap must be at `most` that share of its own upper bound."""
    gap = 1 - run["value"] / run["bound"]
    status = f"bound {run['bound']:,} ({gap:.1%})" if gap else "optimal"
    return Row(
        case=case,
        target=f"within {100 * most:g}% of its bound in {seconds} s",
        measured=f"{run['value']:,}, {status}; {run['seconds']:.1f} s by `{run['solver']}`",
        met=gap <= most,
        megabytes=run["megabytes"],
    )
