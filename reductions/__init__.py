"""What a reduction is: three maps between two decision problems. Each file here holds one."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial, update_wrapper
from typing import Any

from problems.errors import InputError, explained, require
from problems.numbers import Number

MAPS = ("build", "forward", "backward")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A decision problem, as much of it as is needed to test a reduction from it or to it.

    `check(instance, witness)` says whether a witness is right. `guesses(instance)` lists every
    possible witness, right or wrong. `solve(instance)` gives a witness, or None for NO; by default
    it tries the guesses. A source also needs `strategy`, a Hypothesis strategy for its instances,
    and may list `small_instances()` for an exhaustive sweep. To have larger instances tried and
    growth measured, give `of_size(n)`: a few hard instances, YES and NO, whose length grows with n.
    """

    name: str
    solve: Callable[[Any], Any] = None  # type: ignore[assignment]
    check: Callable[[Any, Any], bool]
    guesses: Callable[[Any], Iterable[Any]] | None = None
    strategy: Any = None
    small_instances: Callable[[], Iterable[Any]] | None = None
    of_size: Callable[[int], Iterable[Any]] | None = None

    def __post_init__(self) -> None:
        if not has_solver(self):  # Made anew, in case `replace` changed the guesses or the check.
            if self.guesses is None:
                raise InputError(f"the problem {self.name} needs solve or guesses")
            object.__setattr__(self, "solve", partial(_first_right, self.guesses, self.check))


def has_solver(problem: Problem) -> bool:
    return problem.solve is not None and getattr(problem.solve, "func", None) is not _first_right


def _first_right(guesses: Callable[[Any], Iterable[Any]], check: Any, instance: Any) -> Any:
    return next((guess for guess in guesses(instance) if check(instance, guess)), None)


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
        for end in ("source", "target"):
            require(getattr(self, end), Problem | None, end, "a Problem")
            require(getattr(getattr(self, end), "name", ""), str, f"the {end}'s name", "text")
        return (
            self.source.name if self.source else "KNAPSACK",
            self.target.name if self.target else "Up-MCLP",
        )


def with_clear_errors(kind: type, reduction: Reduction) -> Reduction:
    """Our own maps check nothing, so as to read like the proofs. This makes them raise InputError
    for an instance that is not of the `kind`, and for a witness that they cannot map."""
    maps = {name: getattr(reduction, name) for name in MAPS}
    clear: Any = {name: update_wrapper(partial(explained, f, kind), f) for name, f in maps.items()}
    return replace(reduction, **clear)


def compose(first: Reduction, *others: Reduction) -> Reduction:
    """One reduction that does the work of several, each starting where the one before ends."""
    for step in (first, *others):
        require(step, Reduction, "step")
    if not others:
        return first
    rest = compose(*others)
    if first.ends[1] != rest.ends[0]:
        raise InputError(
            f"{first.name} ends at {first.ends[1]}, but {others[0].name} starts from {rest.ends[0]}"
        )

    def build(source: Any) -> Any:
        return rest.build(first.build(source))

    def forward(source: Any, witness: Any) -> Any:
        return rest.forward(first.build(source), first.forward(source, witness))

    def backward(source: Any, witness: Any) -> Any:
        return first.backward(source, rest.backward(first.build(source), witness))

    name = f"{first.name}+{rest.name}"
    return Reduction(build, forward, backward, name=name, source=first.source, target=rest.target)
