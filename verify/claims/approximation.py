"""Our approximation scheme for the paper's hard cases."""

from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from problems.network import Edge, Instance
from problems.numbers import show
from solvers.choose import solve_with
from solvers.common.answer import Answer
from solvers.common.search import Search
from solvers.pareto.front import thinned
from solvers.trees.solve import solve_forest
from verify import Cases, Check, Effort, Failure, MapRow, broken, ours
from verify.engine.counting import RunningTime
from verify.engine.methods import sample
from verify.networks import Layout, Magnified, magnified
from verify.optima import SHORT, require_bracket, with_fault

_SCHEME = "an approximation scheme"
ROWS = [
    MapRow("Star or path", "p", "nothing", _SCHEME, "ours", "approximation steps-scheme-n"),
    MapRow("Tree", "p", "costs, or bounds", _SCHEME, "ours", "approximation"),
]


@ours("approximation", "With a gap, the weight is within that share of a true bound")
def approximation(effort: Effort) -> list[Check]:
    scope = (
        "stars, paths, forests and trees of 26 to 50 nodes with weights of 9 to 12 digits, at gaps "
        "of 20%, 2% and 0.1%; against the exact optimum"
    )
    return [sample(_keeps_the_gap, _approximable, effort.pick(14, 28, 700), scope, {SHORT: 0.2})]


def _keeps_the_gap(case: tuple[Magnified, str, Fraction]) -> Cases:
    known, solver, gap = case
    result = solve_with(known.instance, solver, gap=gap)
    bound = result.upper_bound
    weight = require_bracket(solver, known.instance, Answer(result.solution, bound), known.optimum)
    if weight < (1 - gap) * bound:
        message = f"{solver} covers {weight}, not within {show(gap)} of its bound {bound}"
        raise Failure("gap not kept", message, instance=known.instance)
    yield {SHORT} if weight < bound else set()


def _approximable(draw: Random, turn: int) -> tuple[Magnified, str, Fraction]:
    """Large weights, and a budget that leaves many ways to spend it."""
    kinds: tuple[tuple[Layout, str, str, int], ...] = (
        ("star", "tree", "", 1),
        ("path", "path", "", 4),
        ("deep", "tree", "c", 3),
        ("bushy", "tree", "u", 2),
        ("forest", "tree", "", 5),
        ("bushy", "tree", "c", 1),
        ("deep", "milp", "", 2),
    )
    layout, solver, uniform, p = kinds[turn % len(kinds)]
    hops, nodes = 1 if layout == "star" else 2, 50 if layout in ("star", "forest") else 26
    options: dict[str, Any] = {"hops": hops, "uniform": uniform, "plain": solver == "milp"}
    case = magnified(draw, draw.choice((1, 8)), layout, nodes, facilities=p, **options)
    return case, solver, (Fraction(1, 5), Fraction(1, 50), Fraction(1, 1000))[turn % 3]


def _subset_sum_star(satellites: int, digits: int = 12) -> Instance:
    """Even weights and an odd budget: the bound from prices is never met exactly."""
    shape, noise, unit = Random(0), Random(1), 10 ** (digits - 9)
    first_digits = [shape.randrange(10**8, 10**9) for _ in range(satellites)]
    sizes = [2 * (first * unit + noise.randrange(unit)) for first in first_digits]
    edges = [Edge(0, v, 2 * 10**9 * unit + size, size) for v, size in enumerate(sizes, 1)]
    return Instance(dict(enumerate([0, *sizes])), edges, 2 * 10**9 * unit, sum(sizes) // 2 | 1)


def _scheme(instance: Instance) -> None:
    Search(instance, gap=Fraction(1, 1000)).run(solve_forest)


_time = partial(RunningTime, "Approximation scheme", _scheme)
STEPS = [
    _time("n", 3, (16, 24, 34, 48), _subset_sum_star).claim("scheme-n"),
    _time("digits", 0, (10, 12, 15), partial(_subset_sum_star, 30)).claim("scheme-digits"),
]
_THINS_IN_SILENCE = with_fault(
    _keeps_the_gap, tables.Tables, "thin", lambda self, outcomes: thinned(outcomes, 8 * self.grain)
)
BROKEN = broken(
    "scheme-loss",
    "Approximation: thin the tables, and leave the loss out of the bound",
    sample(_THINS_IN_SILENCE, _approximable, 70, "trees of 26 to 50 nodes"),
)
