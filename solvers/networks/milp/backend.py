"""PuLP on HiGHS. This is the one module that knows how PuLP 3 and PuLP 4 differ."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import highspy
import pulp

from solvers.common.clock import Clock, Stopped
from solvers.common.processes import interrupts_deferred


@dataclass(frozen=True)
class Run:
    values: list[float] | None
    """The best point found, by variable, if there is one."""
    bound: float
    """No point of the model scores more. It is -inf if the model has no point."""
    finished: bool


class Program:
    """A maximisation over variables in [0, 1], which are known by their numbers."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._problem = pulp.LpProblem("upmclp", pulp.LpMinimize)
        self._variables: list[Any] = []
        self._gains: dict[int, float] = {}
        self._born = time.monotonic()
        self._build_seconds = 0.0

    def variable(self, *, binary: bool, gain: float = 0) -> int:
        self._clock.check()
        number = len(self._variables)
        kind = pulp.LpInteger if binary else pulp.LpContinuous
        self._variables.append(self._problem.add_variable(f"v{number:08d}", 0, 1, kind))
        self._gains[number] = gain
        return number

    def at_most(self, terms: Iterable[tuple[int, float]], limit: float) -> None:
        self._clock.check()
        self._problem += self._sum(terms) <= limit

    def _sum(self, terms: Iterable[tuple[int, float]]) -> Any:
        pairs = [(self._variables[number], float(factor)) for number, factor in terms]
        build = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
        return build(pairs)

    def solve(
        self,
        start: Mapping[int, float] | None,
        report: Callable[[float, float], None],
        only_prove: bool,
    ) -> Run:
        """Solve to the clock's gap. `start` gives the binaries of a known point; absent means 0.

        `only_prove` says that the start is probably optimal, so HiGHS need not hunt for better.

        The status is read from HiGHS itself: PuLP 3 calls a run that timed out optimal, and
        PuLP 4 reports it differently. Both are told to minimise, since 3 flips a maximum's sign.
        """
        if not self._build_seconds:
            self._problem.setObjective(self._sum((v, -gain) for v, gain in self._gains.items()))
            self._build_seconds = time.monotonic() - self._born
        # Handing the model over cannot be interrupted, and can take twice as long as building it.
        if self._clock.left() < 2.5 * self._build_seconds:
            raise Stopped("the time limit was reached")

        def run(problem: Any, **_: object) -> None:
            highs = problem.solverModel
            if start is not None:
                binaries = [i for i, v in enumerate(self._variables) if v.cat == pulp.LpInteger]
                columns = [_column(self._variables[i]) for i in binaries]
                highs.setSolution(len(columns), columns, [start.get(i, 0.0) for i in binaries])
            if math.isfinite(self._clock.left()):
                highs.setOptionValue(
                    "time_limit", max(0.0, self._clock.left() - 0.3 * self._build_seconds)
                )
            _run_interruptibly(highs, report)

        solver = pulp.HiGHS(
            msg=False,
            gapRel=float(self._clock.gap),
            gapAbs=0,
            **_OPTIONS,
            **(_ONLY_PROVE if only_prove else {}),
        )
        solver.callSolver = run
        with suppress(KeyError):  # PuLP 3 has no name for some of the ways in which HiGHS stops.
            self._problem.solve(solver)
        highs = self._problem.solverModel
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Run(None, -math.inf, True)
        values = None
        if info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible):
            point = highs.getSolution().col_value
            values = [point[_column(variable)] for variable in self._variables]
        finished = status == highspy.HighsModelStatus.kOptimal
        trusted = finished or (
            status == highspy.HighsModelStatus.kTimeLimit and info.mip_node_count >= 0
        )
        return Run(values, -info.mip_dual_bound if trusted else math.inf, finished)


# The feasibility jump costs more than the whole search on a tiny model, and a start replaces it.
_OPTIONS: dict[str, Any] = {"mip_heuristic_run_feasibility_jump": False}
_ONLY_PROVE = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_heuristic_effort": 0.0,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
}


def _run_interruptibly(highs: Any, report: Callable[[float, float], None]) -> None:
    """HiGHS swallows an exception from a callback, so Ctrl-C is noted there and raised after."""
    with interrupts_deferred() as pressed:

        def poll(event: Any) -> None:
            report(-event.data_out.mip_primal_bound, -event.data_out.mip_dual_bound)
            if pressed:
                event.interrupt()

        highs.cbMipInterrupt.subscribe(poll)
        highs.run()


def _column(variable: Any) -> int:
    return int(variable.index if hasattr(variable, "index") else variable.id)
