"""What a reduction is: three maps between two decision problems."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial, update_wrapper
from typing import Any

from problems.errors import InputError, explained, require
from problems.numbers import Number
from problems.problem import Problem

MAPS = ("build", "forward", "backward")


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

    @property
    def ends(self) -> tuple[str, str]:
        """The names of the source and of the target."""
        source = _name_of(self.source, "source", default="KNAPSACK")
        target = _name_of(self.target, "target", default="Up-MCLP")
        return source, target


def _name_of(problem: Problem | None, end: str, default: str) -> str:
    require(problem, Problem | None, end, "a Problem")
    if problem is None:
        return default
    require(problem.name, str, f"the {end}'s name", "text")
    return problem.name


def with_clear_errors(kind: type, reduction: Reduction) -> Reduction:
    """Our own maps check nothing, so as to read like the proofs. This makes them raise InputError
    for an instance that is not of the `kind`, and for a witness that they cannot map."""

    def clear(function: Callable[..., Any]) -> Callable[..., Any]:
        return update_wrapper(partial(explained, function, kind), function)

    return replace(
        reduction,
        build=clear(reduction.build),
        forward=clear(reduction.forward),
        backward=clear(reduction.backward),
    )


def compose(first: Reduction, *others: Reduction) -> Reduction:
    """One reduction that does the work of several, each starting where the one before ends."""
    for step in (first, *others):
        require(step, Reduction, "step")
    if not others:
        return first
    rest = compose(*others)
    _, end = first.ends
    start, _ = rest.ends
    if end != start:
        raise InputError(f"{first.name} ends at {end}, but {others[0].name} starts from {start}")

    def build(source: Any) -> Any:
        return rest.build(first.build(source))

    def forward(source: Any, witness: Any) -> Any:
        return rest.forward(first.build(source), first.forward(source, witness))

    def backward(source: Any, witness: Any) -> Any:
        return first.backward(source, rest.backward(first.build(source), witness))

    name = f"{first.name}+{rest.name}"
    return Reduction(build, forward, backward, name=name, source=first.source, target=rest.target)
