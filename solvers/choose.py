"""Run the solvers, keep the time limit, and fall back on the heuristic if no solver finishes."""

import gc
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING

from problems.clock import UNLIMITED, Clock, Stopped
from problems.errors import InputError, option, quoted
from problems.network import Instance
from problems.numbers import Number
from problems.shape import Shape, shape_of
from solvers.catalogue import SOLVERS
from solvers.common.rival import Rival
from solvers.common.search import Search
from solvers.common.tuning import DEFAULT_TUNING, Tuning
from solvers.ranking import has_an_ample_budget, lead_before_milp, ranked, without_useless_cycles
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
    searched = instance
    if automatic and not shape.forest:
        searched = without_useless_cycles(instance)
        shape = shape_of(searched)
    search = Search(searched, clock, gap, decide, tuning)
    kept_back = _CHECKING_SECONDS * (len(instance.weights) + len(instance.edges))
    search.deadline -= kept_back
    if automatic and has_an_ample_budget(search, shape):
        from solvers.networks.ample import try_all_upgrades

        if search.run(try_all_upgrades).settled:
            return result_of(search, "milp", instance)  # That is what did the plain covering.

    solvers = ranked(search, shape) if automatic else [_named(name, instance, shape)]
    fallback = _Fallback(search)
    rival = Rival(search, "milp", SOLVERS["milp"].run)
    lead = lead_before_milp(search, solvers[0], shape) if automatic else None
    for solver in solvers:
        search.tell(f"running {solver.name}")
        with ExitStack() as helpers:
            if search.may_end_early and not solver.has_heuristic:
                helpers.enter_context(search.meanwhile(fallback.go_on, _head_start(instance)))
            if solver is solvers[0] and lead is not None:
                helpers.enter_context(rival.joining_after(lead))
            search.run(solver.run)
        if search.settled or search.left() < 0:
            break
        gc.collect()  # The next solver needs the memory of this one's tables.

    if not search.settled and not _heuristic_had_its_chance(search, solver):
        fallback.last_resort(_GRACE_SECONDS + kept_back)
    if fallback.settled_it:
        return result_of(search, "heuristic", instance)
    return result_of(search, rival.name if rival.settled_it else solver.name, instance)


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
