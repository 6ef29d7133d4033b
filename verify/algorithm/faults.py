"""Algorithms that are wrong on purpose, to show that the checks can fail."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch

from problems.generators.families import Networks
from problems.generators.grids import NetworkGrid
from problems.generators.layouts import Layout
from problems.generators.small_networks import INTEGER
from problems.network import Instance, Solution
from verify.algorithm.subjects import Algorithm
from verify.algorithm.trial import Trial
from verify.engine.claim import Claim, broken
from verify.engine.tally import Cases, Property


def broken_algorithm(
    name: str,
    statement: str,
    run: Callable[[Instance], Solution],
    *,
    shape: Layout,
    facilities: int = 1,
) -> Claim:
    """A variant, with the checks that must catch it."""
    uniform = shape == "star"  # The paper's algorithm for stars needs that.
    family = Networks(shape, facilities, uniform=["weights"] if uniform else [])
    trial = Trial(Algorithm(name, run, on=family), needs_tags=False)
    grid = NetworkGrid(shape, 4, facilities=(facilities,), uniform=uniform)
    return broken(name, statement, trial.random(250, INTEGER), trial.small(grid))


@contextmanager
def replaced(owner: object, name: str, stand_in: Callable[..., Any]) -> Iterator[list[object]]:
    """Put a stand-in in the place of a solver's public function. The list grows with each call.

    If the solver stops calling that function, the claim must notice. So either it expects the
    stand-in to be caught, or it counts the cases in which the stand-in was called.
    """
    if name.startswith("_"):
        raise ValueError(f"{name} is private; hand in a Tuning or a Clock instead")
    calls: list[object] = []

    def noted(*arguments: Any) -> Any:
        calls.append(arguments)
        return stand_in(*arguments)

    with patch.object(owner, name, noted):
        yield calls


def with_fault(holds: Property, owner: object, name: str, fault: Callable[..., Any]) -> Property:
    """The property, while one function of a solver is replaced."""

    def faulty(case: object) -> Cases:
        with replaced(owner, name, fault):
            found = list(holds(case))
        yield from found

    return faulty
