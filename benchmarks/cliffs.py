"""Small changes that could make an easy instance hard, each beside its easy neighbour."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.rows import Row, grows, measure, near_its_bound

TABLE_MEGABYTES = 1_200


def _beside_its_neighbour(case: str, run: dict, *, name: str, most: int, optimum: int) -> Row:
    target = f"{optimum:,}, within {most}× of {name}"
    return grows(case, run, base=run["base"], most=most, target=target, value=optimum)


def nearly_forests() -> Iterator[Row]:
    for words, change, optimum, most in (
        ("a useless edge", "useless edge", 11_548, 2),
        ("a triangle of its own", "triangle", 11_548, 2),
        ("a grid of its own", "grid", 11_555, 30),
        ("one shortcut", "1 shortcut", 11_566, 10),
        ("two shortcuts", "2 shortcuts", 11_664, 10),
    ):
        run = measure("plain_tree", change=change, in_turns_with={"change": None})
        case = f"Tree of 300, {words}"
        yield _beside_its_neighbour(case, run, name="the tree", most=most, optimum=optimum)

    run = measure("ring", nodes=300, in_turns_with={"closed": False})
    yield _beside_its_neighbour("Ring of 300", run, name="its path", most=10, optimum=4_190)


def wide_stars() -> Iterator[Row]:
    for name, task, satellites, optimum in (
        ("Star", "wide_star", 3_000, 75_790),
        ("Star", "wide_star", 10_000, 252_467),
        ("Double star", "double_star", 3_000, 75_697),
    ):
        run = measure(task, satellites=satellites, in_turns_with={"facilities": 1})
        case = f"{name} of {satellites:,}, p = 2"
        row = _beside_its_neighbour(case, run, name="p = 1", most=10, optimum=optimum)
        yield replace(row, met=row.met and row.megabytes < TABLE_MEGABYTES)


def two_solvers() -> Iterator[Row]:
    for seed in range(6):
        tree = {"task": "deep_weighted_tree", "nodes": 55, "seed": seed}
        named = {solver: measure(solver=solver, **tree) for solver in ("tree", "milp")}
        quicker = min(named, key=lambda solver: named[solver]["seconds"])
        run = measure(**tree)
        allowed = 3 * named[quicker]["seconds"] + 0.5
        agree = run["value"] == run["bound"] == named["tree"]["value"] == named["milp"]["value"]
        yield Row(
            case=f"Deep weighted tree, seed {seed}",
            target="3× the quicker of `tree` and `milp`, and 0.5 s",
            measured=f"{run['seconds']:.2f} s against {named[quicker]['seconds']:.2f} s by "
            f"`{quicker}` ({run['seconds'] / named[quicker]['seconds']:.1f}×)",
            met=agree and run["seconds"] <= allowed,
            used=run["seconds"] / allowed,
            megabytes=run["megabytes"],
        )


def distance_tables() -> Iterator[Row]:
    for places, most in ((100, 0.025), (250, 0.08), (300, 0.08)):
        run = measure("distance_table", places=places, limit=30, once=True)
        base = measure("distance_table", places=places, budget=0)
        row = near_its_bound(f"Table of {places} places", run, most=most, seconds=30)
        ratio = run["seconds"] / base["seconds"]
        yield replace(row, measured=f"{row.measured}; {ratio:,.0f}× that with B = 0")


GROUPS = (nearly_forests, wide_stars, two_solvers, distance_tables)
