"""The checks of a change to an instance that the paper makes "without loss of generality"."""

from collections.abc import Callable

from problems.generators.layouts import Layout
from problems.generators.small_networks import RATIONAL
from problems.network import Instance
from verify.algorithm.answers import optimum, require_equal
from verify.algorithm.checks import small_networks
from verify.algorithm.tags import CHANGED
from verify.engine.check import Check
from verify.engine.effort import Effort
from verify.engine.fuzzing import fuzz
from verify.engine.tally import Cases, Property


def lossless(change: Callable[[Instance], Instance], shape: Layout, effort: Effort) -> Check:
    """The change must keep the optimum."""

    def holds(instance: Instance) -> Cases:
        changed = change(instance)
        require_equal(instance, the_original=optimum(instance), the_change=optimum(changed))
        before = sorted(edge.max_upgrade for edge in instance.edges)
        after = sorted(edge.max_upgrade for edge in changed.edges)
        yield {CHANGED} if before != after else set()

    return fuzz_a_change(holds, shape, effort)


def fuzz_a_change(holds: Property, shape: Layout, effort: Effort) -> Check:
    return fuzz(
        holds,
        small_networks(shape, RATIONAL, several=shape == "network"),
        effort.pick(60, 120, 2_000),
        scope=f"{shape}s of up to 6 nodes with integer or rational data",
        seed_key=f"{shape}s of up to 6 nodes with integer or rational data",
        needs={CHANGED: 0.05},
    )
