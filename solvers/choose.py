"""Pick a solver, keep the time limit, and fall back on the heuristic if no solver finishes."""

from contextlib import suppress
from typing import TYPE_CHECKING

from problems.clock import UNLIMITED, Clock, Stopped
from problems.errors import InputError, option, quoted
from problems.network import Instance
from problems.numbers import Number
from problems.shape import Shape, shape_of
from solvers.catalogue import SOLVERS
from solvers.common.search import Search
from solvers.common.tuning import DEFAULT_TUNING, Tuning
from solvers.paths.estimates import estimated_seconds
from solvers.result import Result, result_of
from solvers.solver import Solver

if TYPE_CHECKING:
    from solvers.networks.heuristic import Heuristic


_CHECKING_SECONDS = 2.5e-6
"""For each node and edge. They are kept back from the time limit, to check the answer."""
_GRACE_SECONDS = 0.05
"""If no solver finishes, the heuristic may overrun the time limit by this much."""
_HEAD_START = 6
"""The heuristic's first work for each node: a quarter of the least that the tree solver needs."""
_WITH_SEVERAL_FACILITIES = 10
"""Then no site is ruled out, and the tree solver needs so many times more."""
_FEW_CHOICES = 2**14
"""Among so few sets of nodes and of edges, the oracle is quicker than loading HiGHS."""


def solve_with(
    instance: Instance,
    name: str | None = None,
    clock: Clock = UNLIMITED,
    gap: Number = 0,
    decide: bool = False,
    tuning: Tuning = DEFAULT_TUNING,
) -> Result:
    """Run the named solver, or the cheapest that fits; move on from one that meets a limit."""
    if decide and instance.threshold is None:
        raise InputError(f"{option('decide').rstrip('=')} needs a threshold; the instance has none")
    shape = shape_of(instance)
    automatic = name in (None, "auto")
    solvers = _ranked(instance, shape) if automatic else [_named(name, instance, shape)]

    search = Search(instance, clock, gap, decide, tuning)
    kept_back = _CHECKING_SECONDS * (len(instance.weights) + len(instance.edges))
    search.deadline -= kept_back
    fallback = _Fallback(search)
    for solver in solvers:
        search.tell(f"running {solver.name}")
        if search.may_end_early and not solver.has_heuristic:
            with search.meanwhile(fallback.go_on, _head_start(instance)):
                search.run(solver.run)
        else:
            search.run(solver.run)
        if search.settled or search.left() < 0:
            break

    if not search.settled and not _heuristic_had_its_chance(search, solver):
        fallback.last_resort(_GRACE_SECONDS + kept_back)
    return result_of(search, "heuristic" if fallback.settled_it else solver.name)


def _head_start(instance: Instance) -> float:
    work = _HEAD_START * len(instance.weights)
    return work if instance.facilities == 1 else _WITH_SEVERAL_FACILITIES * work


def _heuristic_had_its_chance(search: Search, solver: Solver) -> bool:
    """It ran inside the solver; or it found the best solution, and there is no time for more."""
    if not search.weight:
        return False
    return solver.has_heuristic or (search.finder is not None and search.left() < 0)


class _Fallback:
    """The heuristic, which is loaded only if it gets a turn."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._heuristic: Heuristic | None = None
        self.settled_it = False

    def _loaded(self) -> "Heuristic":
        from solvers.networks.heuristic import Heuristic

        if self._heuristic is None:
            self._heuristic = Heuristic(self._search)
        return self._heuristic

    def go_on(self) -> None:
        try:
            self._loaded().go_on()
        finally:
            self.settled_it = self._search.settled

    def last_resort(self, seconds: float) -> None:
        """It gets at least those seconds, once it is loaded."""
        search = self._search
        self._loaded()
        search.deadline = max(search.deadline, search.now() + seconds)
        with suppress(Stopped), search.stage(search.tuning.last_resort):
            self.go_on()


def _named(name: str | None, instance: Instance, shape: Shape) -> Solver:
    if not isinstance(name, str) or name not in SOLVERS:
        raise InputError(f"solver {quoted(name)} is not one of {', '.join(SOLVERS)}")
    unmet = SOLVERS[name].unmet(instance, shape)
    if unmet:
        raise InputError(
            f"solver {name} does not fit this instance: it needs {' and '.join(unmet)}"
        )
    return SOLVERS[name]


def _ranked(instance: Instance, shape: Shape) -> list[Solver]:
    """The solvers to try, the likely quickest first."""
    if not SOLVERS["star-greedy"].unmet(instance, shape):
        names = ["star-greedy"]
    elif shape.path and not instance.restricted:
        seconds = estimated_seconds(instance)
        names = [*sorted(seconds, key=seconds.__getitem__), "milp"]
    elif shape.forest:
        names = ["tree", "milp"]
    else:
        tiny = 2 ** (len(instance.weights) + len(instance.edges)) <= _FEW_CHOICES
        names = ["brute-force" if tiny else "milp"]
    return [SOLVERS[name] for name in names]
