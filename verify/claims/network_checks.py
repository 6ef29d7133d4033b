"""Fuzzing and sweeps over networks, with the shares of telling cases that they must reach."""

from hypothesis import strategies as st

from verify.cases.grids import NetworkGrid
from verify.cases.strategies import Numbers, ShapeName, networks
from verify.engine.claim import Check, Property
from verify.engine.methods import fuzz, sweep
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
    nodes: tuple[int, int] | None = None,
) -> Check:
    size = {"nodes": st.integers(*nodes)} if nodes else {}
    scope = (
        f"{shape}s of {f'{nodes[0]} to {nodes[1]}' if nodes else 'up to 6'} nodes with "
        f"{', '.join(numbers[:-1]) + ' or ' * (len(numbers) > 1)}{numbers[-1]} data, "
        f"{'uniform weights, ' * uniform}{'any p' if several else 'p = 1'}; against {against}"
    )
    needs = {HELP: 0.1, BINDS: 0.05, EXACT_RADIUS: 0.1, EXACT_BUDGET: 0.02}
    strategy = networks(shape, numbers, uniform=uniform, several=several, **size)
    return fuzz(holds, strategy, examples, scope, needs)


def sweep_networks(holds: Property, grid: NetworkGrid) -> Check:
    shards = 1 if grid.nodes <= 4 else 8
    return sweep(holds, grid, str(grid), {HELP: 0.1, BINDS: 0.02}, shards, f"n ≤ {grid.nodes}")
