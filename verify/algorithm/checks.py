"""The networks on which an algorithm's optimum is checked: small, listed and mid-sized."""

import math
from collections.abc import Sequence
from random import Random
from typing import Any

from hypothesis.strategies import SearchStrategy

from problems.generators.grids import NetworkGrid
from problems.generators.layouts import Layout
from problems.generators.small_networks import INTEGER, Numbers, small_network
from problems.network import Instance
from verify.algorithm.magnified import Magnified, magnified
from verify.algorithm.tags import BINDS, EXACT_BUDGET, EXACT_RADIUS, HELP
from verify.engine.check import Check
from verify.engine.fuzzing import as_strategy, fuzz, sample
from verify.engine.sweeps import sweep
from verify.engine.tally import Needs, Property

TELLING_NETWORKS = {HELP: 0.1, BINDS: 0.05, EXACT_RADIUS: 0.1, EXACT_BUDGET: 0.02}
"""The least share of the random small networks that must have each tag."""


def small_networks(
    shape: Layout,
    numbers: tuple[Numbers, ...] = INTEGER,
    *,
    uniform: bool = False,
    several: bool = False,
) -> SearchStrategy[Instance]:
    return as_strategy(small_network, shape, numbers, uniform, several)


def fuzz_networks(
    holds: Property,
    examples: int,
    shape: Layout,
    numbers: tuple[Numbers, ...] = INTEGER,
    *,
    against: str = "the oracle",
    uniform: bool = False,
    several: bool = False,
    seconds: float = math.inf,
    shrink: bool = True,
    needs: Needs = TELLING_NETWORKS,
) -> Check:
    """Random small networks. Every claim that asks for the same kind gets the same ones."""
    *others, last = (kind.name for kind in numbers)
    data = f"{', '.join(others)} or {last}" if others else last
    weights = "uniform weights, " if uniform else ""
    facilities = "any p" if several else "p = 1"
    kind = f"{shape}s of up to 6 nodes with {data} data, {weights}{facilities}"
    return fuzz(
        holds,
        small_networks(shape, numbers, uniform=uniform, several=several),
        examples,
        scope=f"{kind}; against {against}" if against else kind,
        seed_key=kind,
        needs=needs,
        seconds=seconds,
        shrink=shrink,
    )


def sweep_networks(holds: Property, grid: NetworkGrid, seconds: float = math.inf) -> Check:
    shards = 1 if grid.nodes <= 4 or math.isfinite(seconds) else 8
    needs = {HELP: 0.1, BINDS: 0.02}
    return sweep(holds, grid, needs=needs, shards=shards, size=f"n ≤ {grid.nodes}", seconds=seconds)


def sample_mid_size(
    holds: Property,
    examples: int,
    *,
    layouts: Sequence[Layout],
    sizes: Sequence[int],
    facilities: Sequence[int] = (1,),
    words: str = "",
    needs: Needs | None = None,
    **options: Any,
) -> Check:
    """Layouts, sizes, facilities and magnitudes come in turn, in cycles of different lengths.

    The `options` are those of `magnified`, and the `words` describe them in the scope.
    """

    def make(draw: Random, turn: int) -> Magnified:
        layout = layouts[turn % len(layouts)]
        nodes = sizes[turn // 2 % len(sizes)]
        p = facilities[(turn + turn // len(layouts)) % len(facilities)]
        hops = 1 if layout == "star" else draw.choice((1, 2, 2, 3))
        return magnified(draw, turn, layout, nodes, **{"hops": hops, "facilities": p, **options})

    span = " to ".join(map(str, sorted({min(sizes), max(sizes)})))
    clauses = [
        f"{', '.join(dict.fromkeys(layouts))} layouts of {span} nodes",
        f"p up to {max(facilities)}" if max(facilities) > 1 else "p = 1",
        words,
        "moderate numbers" if options.get("moderate") else "numbers from 1 to beyond 2^64",
        "against a plain DP",
    ]
    scope = "; ".join(filter(None, clauses))
    return sample(holds, make, examples, scope=scope, needs=needs or {HELP: 0.3, BINDS: 0.2})
