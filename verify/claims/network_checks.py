"""Fuzzing and sweeps over networks, with the shares of telling cases that they must reach."""

from collections.abc import Sequence
from random import Random
from typing import Any

from verify.cases.grids import NetworkGrid
from verify.cases.mid_size import Known, known
from verify.cases.sized import Layout
from verify.cases.strategies import Numbers, ShapeName, networks
from verify.engine.claim import Check, Property
from verify.engine.methods import fuzz, sample, sweep
from verify.properties.optimality import BINDS, EXACT_BUDGET, EXACT_RADIUS, HELP


def fuzz_networks(
    holds: Property,
    examples: int,
    shape: ShapeName,
    numbers: tuple[Numbers, ...] = ("integer",),
    *,
    uniform: bool = False,
    several: bool = False,
    against: str = "the oracle",
) -> Check:
    scope = (
        f"{shape}s of up to 6 nodes with "
        f"{', '.join(numbers[:-1]) + ' or ' * (len(numbers) > 1)}{numbers[-1]} data, "
        f"{'uniform weights, ' * uniform}{'any p' if several else 'p = 1'}; against {against}"
    )
    needs = {HELP: 0.1, BINDS: 0.05, EXACT_RADIUS: 0.1, EXACT_BUDGET: 0.02}
    strategy = networks(shape, numbers, uniform=uniform, several=several)
    return fuzz(holds, strategy, examples, scope, needs)


def sweep_networks(holds: Property, grid: NetworkGrid) -> Check:
    shards = 1 if grid.nodes <= 4 else 8
    return sweep(holds, grid, str(grid), {HELP: 0.1, BINDS: 0.02}, shards, f"n ≤ {grid.nodes}")


def sample_mid_size(
    holds: Property,
    examples: int,
    layouts: Sequence[Layout],
    sizes: Sequence[int],
    facilities: Sequence[int] = (1,),
    words: str = "",
    **options: Any,
) -> Check:
    """Layouts, sizes, facilities and magnitudes come in turn, in cycles of different lengths."""

    def make(draw: Random, turn: int) -> Known:
        layout, nodes = layouts[turn % len(layouts)], sizes[turn // 2 % len(sizes)]
        p = facilities[(turn + turn // len(layouts)) % len(facilities)]
        usual: dict[str, Any] = {
            "hops": 1 if layout == "star" else draw.choice((1, 2, 2, 3)),
            "facilities": p,
        }
        return known(draw, turn, layout, nodes, **usual | options)

    numbers = "moderate numbers" if options.get("plain") else "numbers from 1 to beyond 2^64"
    scope = (
        f"{', '.join(dict.fromkeys(layouts))} layouts of {min(sizes)} to {max(sizes)} nodes; p up "
        "to "
        f"{max(facilities)}; {words}{'; ' * bool(words)}{numbers}; against a table over every "
        "distance"
    )
    return sample(holds, make, examples, scope, {HELP: 0.3, BINDS: 0.2})
