"""Running times, by counting the work that the algorithms do on ever larger inputs."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from statistics import linear_regression
from typing import Any, ClassVar

from problems.network import Edge, Instance, Node
from problems.numbers import Number, StandIn
from solvers.common.clock import Clock
from solvers.paper.algorithm_one import algorithm_one
from solvers.paper.algorithm_two import algorithm_two
from solvers.paper.star_greedy import star_greedy
from solvers.paths.intervals import path_intervals
from solvers.trees.solve import solve_forest
from verify.engine.claim import Check, Claim, Failure, Tally
from verify.engine.counting import lines_and_cells

TOLERANCE = 0.2
"""How far a fitted exponent may lie above the bound's: lower-order terms bend a finite range."""
_WORST_CASE = "within 0.5 of the bound"


class Counted(int, StandIn):
    """An int that counts each sum, product and comparison. The algorithms run unchanged on it."""

    steps: ClassVar[int] = 0


def _counting(name: str) -> Callable[..., Any]:
    operation = getattr(int, name)

    def counted(*operands: Any) -> Any:
        Counted.steps += 1
        result = operation(*operands)
        return Counted(result) if type(result) is int else result

    return counted


for _name in (
    "add",
    "radd",
    "sub",
    "rsub",
    "mul",
    "rmul",
    "floordiv",
    "rfloordiv",
    "neg",
    "lt",
    "le",
    "gt",
    "ge",
):
    setattr(Counted, f"__{_name}__", _counting(f"__{_name}__"))


def _network(
    pairs: list[tuple[int, int]],
    length: int,
    max_upgrade: int,
    radius: int,
    budget: int,
    costs: list[int] | None = None,
) -> Instance:
    edges = [
        Edge(*ends, Counted(length), Counted(max_upgrade), Counted(cost))
        for ends, cost in zip(pairs, costs or [1] * len(pairs), strict=True)
    ]
    return Instance(
        dict.fromkeys(range(len(pairs) + 1), Counted(1)),
        tuple(edges),
        Counted(radius),
        Counted(budget),
    )


def _row(nodes: int) -> list[tuple[int, int]]:
    return [(v - 1, v) for v in range(1, nodes)]


def _shuffled_star(n: int) -> Instance:
    """Every satellite is affordable, and their costs come in no order."""
    costs = random.Random(0).sample(range(1, n), n - 1)
    return _network([(0, v) for v in range(1, n)], 2, 1, 1, n * n, costs)


@dataclass(frozen=True)
class Family:
    algorithm: str
    run: Callable[[Instance], object]
    variable: str
    bound: str
    growth: Callable[[int], float]
    sizes: tuple[int, ...]
    instance: Callable[[int], Instance]
    ours: bool = False
    """Our solvers use NumPy, so their lines and array cells are counted."""
    tight: bool = True
    """Whether the family is a worst case, which must come near the bound."""

    def count(self, size: int) -> int:
        instance = self.instance(size)
        if self.ours:
            return lines_and_cells(lambda: self.run(instance))
        Counted.steps = 0
        self.run(instance)
        return Counted.steps

    @property
    def stated_exponent(self) -> float:
        return exponent([(size, self.growth(size)) for size in self.sizes])


def exponent(series: Sequence[tuple[int, float]]) -> float:
    """The slope of the least-squares line through the logarithms."""
    return linear_regression(
        [math.log(x) for x, _ in series], [math.log(y) for _, y in series]
    ).slope


def _all_within_reach(nodes: int, facilities: int) -> Instance:
    edges = [Edge(*ends, nodes + 1, nodes, 1 + i % 2) for i, ends in enumerate(_row(nodes))]
    return Instance(dict.fromkeys(range(nodes), 1), edges, nodes, 2 * nodes**2, facilities)


def _deep(nodes: int, digits: int = 9, uniform: str = "wc") -> Instance:
    """The same tree at any number of digits: only the last ones are drawn afresh."""
    shape, noise, unit = random.Random(0), random.Random(1), 10 ** (digits - 3)
    edges = []
    for node in range(1, nodes):
        length, share, cost = shape.randint(400, 999), shape.random(), shape.randint(1, 3)
        bound = (
            300 * unit + 1 if "u" in uniform else int(share * length) * unit + noise.randrange(unit)
        )
        parent = shape.randint(max(0, node - 3), node - 1)
        edges.append(
            Edge(
                parent,
                node,
                (length + 1) * unit + noise.randrange(unit),
                bound,
                1 if "c" in uniform else cost,
            )
        )
    weights: dict[Node, Number] = {
        v: 1 if "w" in uniform else shape.randint(100, 999) * unit + noise.randrange(unit)
        for v in range(nodes)
    }
    return Instance(weights, edges, 60 * nodes * unit + 1, 50 * nodes * unit, 2)


def _subset_sum_star(satellites: int, digits: int = 12) -> Instance:
    """Even weights and an odd budget: the bound from prices is never met exactly."""
    shape, noise, unit = random.Random(0), random.Random(1), 10 ** (digits - 9)
    sizes = [
        2 * (shape.randrange(10**8, 10**9) * unit + noise.randrange(unit))
        for _ in range(satellites)
    ]
    edges = [Edge(0, v, 2 * 10**9 * unit + size, size) for v, size in enumerate(sizes, 1)]
    return Instance(dict(enumerate([0, *sizes])), edges, 2 * 10**9 * unit, sum(sizes) // 2 | 1)


def _ours(
    algorithm: str,
    run: Callable[[Instance], object],
    variable: str,
    degree: int,
    sizes: tuple[int, ...],
    instance: Callable[[int], Instance],
    tight: bool = False,
) -> Family:
    bound = {0: "1", 1: variable}.get(degree, f"{variable}{'⁰¹²³⁴⁵⁶⁷⁸'[degree]}")
    return Family(
        algorithm, run, variable, bound, lambda x: x**degree, sizes, instance, True, tight
    )


_SCHEME = partial(solve_forest, clock=Clock(gap=Fraction(1, 1000)))
_DIGITS = (10, 12, 15)

FAMILIES = {
    "steps-greedy": Family(
        "Star greedy",
        star_greedy,
        "n",
        "n log n",
        lambda n: n * math.log(n),
        (128, 256, 512, 1024, 2048),
        _shuffled_star,
    ),
    # Every node is within reach of every other, but only if nearly every edge between is upgraded.
    "steps-path": Family(
        "Algorithm 1",
        algorithm_one,
        "n",
        "n³",
        lambda n: n**3,
        (24, 32, 48, 64),
        lambda n: _network(_row(n), n + 1, n, n, n * n),
    ),
    "steps-tree-n": Family(
        "Algorithm 2",
        algorithm_two,
        "n",
        "n²",
        lambda n: n**2,
        (12, 16, 24, 32),
        lambda n: _network(_row(n), 3, 2, 2, 2),
    ),
    # Bounds of R or of B let every distance and every split of the budget occur.
    "steps-tree-r": Family(
        "Algorithm 2",
        algorithm_two,
        "R",
        "R",
        lambda r: r,
        (32, 64, 128, 256),
        lambda r: _network(_row(3), r + 1, r, r, 2),
    ),
    "steps-tree-b": Family(
        "Algorithm 2",
        algorithm_two,
        "B",
        "B³",
        lambda b: b**3,
        (24, 36, 54, 80),
        lambda b: _network(_row(2), b + 1, b, 1, b),
    ),
    "steps-intervals-n": _ours(
        "Interval table",
        path_intervals,
        "n",
        3,
        (20, 28, 36, 48),
        lambda n: _all_within_reach(n, 3),
        tight=True,
    ),
    "steps-intervals-p": _ours(
        "Interval table", path_intervals, "p", 1, (4, 8, 16, 24), lambda p: _all_within_reach(24, p)
    ),
    "steps-uniform-costs-n": _ours(
        "Tree table, uniform costs", solve_forest, "n", 4, (14, 20, 28, 40), _deep
    ),
    "steps-uniform-costs-digits": _ours(
        "Tree table, uniform costs", solve_forest, "digits", 0, _DIGITS, partial(_deep, 20)
    ),
    "steps-uniform-bounds-n": _ours(
        "Tree table, uniform bounds",
        solve_forest,
        "n",
        8,
        (10, 14, 20, 28),
        lambda n: _deep(n, uniform="wu"),
    ),
    "steps-uniform-bounds-digits": _ours(
        "Tree table, uniform bounds",
        solve_forest,
        "digits",
        0,
        _DIGITS,
        lambda d: _deep(18, d, "wu"),
    ),
    "steps-scheme-n": _ours(
        "Approximation scheme", _SCHEME, "n", 3, (16, 24, 34, 48), _subset_sum_star
    ),
    "steps-scheme-digits": _ours(
        "Approximation scheme", _SCHEME, "digits", 0, _DIGITS, partial(_subset_sum_star, 30)
    ),
}


def _grows_like(family: Family, stated: float) -> Check:
    def run(_: int, __: int) -> Tally:
        tally = Tally(cases=len(family.sizes), series=[(n, family.count(n)) for n in family.sizes])
        fitted = exponent(tally.series)
        if fitted > stated + TOLERANCE:
            message = (
                f"the steps grow like {family.variable}^{fitted:.2f}, not "
                f"{family.variable}^{stated:.2f}"
            )
            tally.counterexample = Failure(
                "too slow", message, sizes_and_steps=tally.series
            ).counterexample
        tally.tags[_WORST_CASE] = tally.cases * (fitted > stated - 0.5)
        return tally

    scope = (
        f"{'lines and array cells' if family.ours else 'sums, products and comparisons'} for "
        f"{family.variable} = "
        f"{', '.join(map(str, family.sizes))}"
    )
    return Check("steps", scope, run, needs={_WORST_CASE: family.tight})


def tree_bound_of_section_six() -> Check:
    return _grows_like(FAMILIES["steps-tree-n"], stated=1)


def _claim(name: str, family: Family) -> Claim:
    statement = f"{family.algorithm} takes O({family.bound}) steps as {family.variable} grows"
    return Claim(name, statement, lambda _: [_grows_like(family, family.stated_exponent)])


CLAIMS = [_claim(name, family) for name, family in FAMILIES.items()]
