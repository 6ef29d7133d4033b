"""`Problem`: all that generic code may ask of a decision problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeAlias, TypeVar

from problems.clock import UNLIMITED, Clock, Stopped
from problems.errors import InputError, Undecided, clipped, require, with_article
from problems.frozen import set_fields
from problems.judge import NewJudge
from problems.numbers import Number
from problems.showing import ShowsItself
from problems.witnesses import UNKNOWN, WitnessKind

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from problems.views.view import Presentation

InstanceT = TypeVar("InstanceT")
WitnessT = TypeVar("WitnessT")
Case: TypeAlias = tuple[Any, Any]
"""An instance and a witness of it, or None if there is none or none is known."""


@dataclass(frozen=True)
class Family(Generic[InstanceT, WitnessT]):
    """Ever larger instances that are hard for a solver, on which growth is measured."""

    cases: Callable[[int], Iterable[tuple[InstanceT, WitnessT | None]]]
    """A few instances of a size: each YES with a witness, and each NO with None."""
    _: KW_ONLY
    variable: str = "size"
    growing: str = "size grows"
    """Completes the words "as the"."""
    in_summary: bool = True


class Grids(NamedTuple):
    """Listings of small instances that are too many to sweep at every effort. Each listing
    describes itself, and each field has one for quick, standard and deep effort."""

    to_answer: tuple[Callable[[], Iterable[Any]], ...]
    to_map_every_witness: tuple[Callable[[], Iterable[Any]], ...]


class Size(NamedTuple):
    """For a person to read."""

    parts: dict[str, int]
    """How many it has of each, the most telling first."""
    largest_number: Number


@dataclass(frozen=True, kw_only=True)
class Generators(Generic[InstanceT, WitnessT]):
    """Where a problem's instances come from. Each optional field turns on more checks."""

    strategy: Callable[[], SearchStrategy[InstanceT]]
    """Makes a Hypothesis strategy for small instances. It imports Hypothesis only when it is
    called, and gives the same strategy every time."""
    small: Callable[[], Iterable[InstanceT]] | None = None
    """Every small instance, smallest first."""
    offered: Callable[[InstanceT], bool] | None = None
    """Whether a textbook would set this legal instance, as it would not a graph with no vertices.
    A user's reduction is tried on no other. Only `small`, `tightened` and `smaller` may give
    others, which our own reductions must get right too."""
    grids: Grids | None = None
    """In place of `small`."""
    families: tuple[Family[InstanceT, WitnessT], ...] = ()
    """The hardest comes last."""
    planted: Callable[[Random, int, int, int], tuple[InstanceT, WitnessT]] | None = None
    """`planted(draw, size, rules, number)` is a YES of that size with its witness. It has about
    `rules` clauses, edges or elements, or has numbers near that `number`."""
    tightened: Callable[[InstanceT, WitnessT], InstanceT | None] | None = None
    """A stricter instance, which the witness just fails; or None if there is none."""
    smaller: Callable[[InstanceT, WitnessT], Iterable[tuple[InstanceT, WitnessT]]] | None = None
    """Simpler pairs, to shrink a counterexample. Those that the checker rejects are dropped."""
    made_of: Callable[[int], Iterable[InstanceT]] | None = None
    """For a problem of numbers: tiny instances with that number in each role."""
    rare: Callable[[], Iterable[InstanceT]] | None = None
    """A few instances of a sort that the strategy lacks, since they are too large for a target
    with no solver. The smallest come first."""


def _anything(_: Any) -> bool:
    return True


class _Strategy:
    """The field `strategy`. A defined problem's is made when it is first read, since importing
    Hypothesis would slow the start of every command."""

    def __get__(self, problem: Problem | None, _: type) -> Any:
        if problem is None:
            return None  # This is how a dataclass asks for the default.
        if problem.generators:
            return problem.generators.strategy()
        return vars(problem)["strategy"]

    def __set__(self, problem: Problem, strategy: Any) -> None:
        vars(problem)["strategy"] = strategy


@dataclass(frozen=True, kw_only=True)
class Problem(ShowsItself):
    """A decision problem, as much of it as is needed to test a reduction from it or to it.

    `check(instance, witness)` says whether a witness is right. `guesses(instance)` lists every
    possible witness, right or wrong. `solve(instance)` gives a witness, or None for NO; by default
    it tries the guesses. A source also needs `strategy`, a Hypothesis strategy for its instances,
    and may list `small_instances()` for an exhaustive sweep. To have larger instances tried and
    growth measured, give `of_size(n)`: a few hard instances, YES and NO, whose length grows with n.
    `legal(instance)` says whether an instance belongs to the problem; by default, any does.
    """

    name: str
    solve: Callable[[Any], Any] = None  # type: ignore[assignment]
    check: Callable[[Any, Any], bool]
    guesses: Callable[[Any], Iterable[Any]] | None = None
    strategy: Any = _Strategy()
    small_instances: Callable[[], Iterable[Any]] | None = None
    of_size: Callable[[int], Iterable[Any]] | None = None
    legal: Callable[[Any], bool] = _anything

    # Only `define` sets the fields below. `dataclasses.replace` does not copy them, since an
    # altered problem may mean other instances.
    instance_type: type | None = field(default=None, init=False, repr=False, compare=False)
    """If it is known, `check` is trusted to change nothing, and to reject all that is wrong."""
    witness_kind: WitnessKind = field(default=UNKNOWN, init=False, repr=False, compare=False)
    solve_within: Callable[[Any, Clock], Any] | None = field(
        default=None, init=False, repr=False, compare=False
    )
    """`solve`, but it raises Stopped once the clock has run out."""
    generators: Generators[Any, Any] | None = field(
        default=None, init=False, repr=False, compare=False
    )
    size_of: Callable[[Any], Size] | None = field(
        default=None, init=False, repr=False, compare=False
    )
    """What a walkthrough says of an instance's size."""
    why_rejected: Callable[[Any, Any], str | None] | None = field(
        default=None, init=False, repr=False, compare=False
    )
    """`check` with a reason: what is wrong with a witness, or None."""
    why_illegal: Callable[[Any], str | None] | None = field(
        default=None, init=False, repr=False, compare=False
    )
    """`legal` with a reason: why something is no instance of this problem, or None."""
    questions: Callable[[Any], Iterable[Case]] | None = field(
        default=None, init=False, repr=False, compare=False
    )
    """Related instances that one run of the solver answers, to be tested in its place."""
    tags: Callable[[Any], set[str]] | None = field(
        default=None, init=False, repr=False, compare=False
    )
    """What is awkward about an instance, so that a claim can show that it met such ones."""
    new_judge: NewJudge | None = field(default=None, init=False, repr=False, compare=False)
    presentation: Presentation | None = field(default=None, init=False, repr=False, compare=False)
    """Its words, its picture and its examples."""

    def __repr__(self) -> str:
        return f"<Problem {clipped(self.name, 60)}>"

    def __post_init__(self) -> None:
        if not has_solver(self):  # Made anew, in case `replace` changed the guesses or the check.
            if self.guesses is None:
                raise InputError(f"the problem {self.name} needs solve or guesses")
            set_fields(self, solve=partial(_first_right, self.guesses, self.check))

    @staticmethod
    def define(
        *,
        name: str,
        instance_type: type[InstanceT],
        witness_kind: WitnessKind,
        check: Callable[[InstanceT, WitnessT], bool],
        solve: Callable[[InstanceT, Clock], WitnessT | None],
        guesses: Callable[[InstanceT], Iterable[WitnessT]],
        generators: Generators[InstanceT, WitnessT],
        presentation: Presentation | None = None,
        size_of: Callable[[InstanceT], Size] | None = None,
        why_rejected: Callable[[InstanceT, WitnessT], str | None] | None = None,
        why_illegal: Callable[[InstanceT], str | None] | None = None,
        questions: Callable[[InstanceT], Iterable[Case]] | None = None,
        tags: Callable[[InstanceT], set[str]] | None = None,
        new_judge: NewJudge | None = None,
        narrowed_by_strategy: bool = False,
    ) -> Problem:
        """A problem with all that is known of it. The fields above say what each argument means.

        `why_illegal` is needed only if some objects of the `instance_type` are no instances.
        If it is `narrowed_by_strategy`, it shows no `small_instances` and no `of_size`. A copy with
        another strategy then gets that strategy's instances alone.
        """
        shown = not narrowed_by_strategy
        legal = _Legal(instance_type, why_illegal)
        problem = Problem(
            name=name,
            solve=_Solve(name, instance_type, solve),
            check=_Check(name, instance_type, check),
            guesses=_Guesses(name, instance_type, guesses),
            small_instances=_Offered(generators) if shown and generators.small else None,
            of_size=_OfSize(generators.families[-1]) if shown and generators.families else None,
            legal=legal,
        )
        set_fields(
            problem,
            instance_type=instance_type,
            witness_kind=witness_kind,
            solve_within=solve,
            generators=generators,
            size_of=size_of,
            why_rejected=why_rejected,
            why_illegal=legal.why_not,
            questions=questions,
            tags=tags,
            new_judge=new_judge,
            presentation=presentation,
        )
        return problem


def has_solver(problem: Problem) -> bool:
    """Whether it has a solver of its own, and does not just try its guesses."""
    return problem.solve is not None and getattr(problem.solve, "func", None) is not _first_right


def _first_right(guesses: Callable[[Any], Iterable[Any]], check: Any, instance: Any) -> Any:
    return next((guess for guess in guesses(instance) if check(instance, guess)), None)


@dataclass(frozen=True)
class _Public:
    """A defined problem's function, as a user calls it: it refuses another problem's instance.

    These are classes and not closures, so that a problem can be pickled, and equals its copy.
    """

    problem: str
    instance_type: type
    function: Callable[..., Any]


class _Solve(_Public):
    def __call__(self, instance: Any) -> Any:
        require(instance, self.instance_type, self.problem)
        try:
            return self.function(instance, UNLIMITED)
        except Stopped as stop:
            raise Undecided(f"the solver of {self.problem} stopped: {stop}") from None


class _Check(_Public):
    def __call__(self, instance: Any, witness: Any) -> bool:
        require(instance, self.instance_type, self.problem)
        return bool(self.function(instance, witness))


class _Guesses(_Public):
    def __call__(self, instance: Any) -> Any:
        require(instance, self.instance_type, self.problem)
        return self.function(instance)


@dataclass(frozen=True)
class _Legal:
    instance_type: type
    further: Callable[[Any], str | None] | None
    """Finds the fault of an object that has the right type."""

    def __call__(self, instance: Any) -> bool:
        return self.why_not(instance) is None

    def why_not(self, instance: Any) -> str | None:
        if not isinstance(instance, self.instance_type):
            given = "None" if instance is None else with_article(type(instance))
            return f"it must be {with_article(self.instance_type)}, not {given}"
        return self.further(instance) if self.further else None


@dataclass(frozen=True)
class _Offered:
    """The small instances that a user's reduction gets."""

    generators: Generators[Any, Any]

    def __call__(self) -> Iterator[Any]:
        assert self.generators.small
        return filter(self.generators.offered or _anything, self.generators.small())


@dataclass(frozen=True)
class _OfSize:
    family: Family[Any, Any]

    def __call__(self, size: int) -> Iterator[Any]:
        return (instance for instance, _ in self.family.cases(size))
