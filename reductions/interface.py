"""What a reduction is: three maps between two decision problems."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from problems.numbers import Number


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A decision problem, as much of it as is needed to test a reduction from it or to it.

    `solve(instance)` gives a witness, or None for NO. `check(instance, witness)` says whether
    a witness is right. A source also needs `strategy`, a Hypothesis strategy for its instances,
    and may list `small_instances()` for an exhaustive sweep. To have the growth of a reduction
    measured, give `of_size(n)`: a few instances, YES and NO, whose length grows with n.
    """

    name: str
    solve: Callable[[Any], Any]
    check: Callable[[Any, Any], bool]
    strategy: Any = None
    small_instances: Callable[[], Iterable[Any]] | None = None
    of_size: Callable[[int], Iterable[Any]] | None = None


@dataclass(frozen=True)
class Reduction:
    """A reduction from `source` to `target`, which are KNAPSACK and Up-MCLP unless given.

    `build(instance)` makes the target instance. `forward(instance, witness)` turns a witness
    of the source into one of the target, and `backward(instance, witness)` does the reverse;
    both get the *source* instance. If `offset(knapsack)` is given, the gadget's optimum must
    exceed the knapsack's by exactly that much.
    """

    build: Callable[[Any], Any]
    forward: Callable[[Any, Any], Any]
    backward: Callable[[Any, Any], Any]
    _: KW_ONLY
    name: str = "reduction"
    source: Problem | None = None
    target: Problem | None = None
    offset: Callable[[Any], Number] | None = None
