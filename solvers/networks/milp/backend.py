"""PuLP on HiGHS. This is the one module that knows how PuLP 3 and PuLP 4 differ."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeAlias

import highspy
import pulp

from problems.clock import TIME_IS_UP, Stopped, require_memory
from solvers.common.paused import Abandoned, reports_of

Row: TypeAlias = tuple[list[tuple[int, float]], float]
"""Variables with their factors, and the most that they may add up to."""
Report: TypeAlias = Callable[[float, list[float] | None, int], None]
"""Takes a score that no point exceeds; a better point, if any; and the branches since the last."""

_BYTES_FOR_AN_ENTRY = 1_000
"""Its share of the rows and the variables, here, in PuLP and in HiGHS together."""

# The gap is the search's business. Few cuts and few trial branches were quicker than many.
_OPTIONS: dict[str, Any] = {
    "gapRel": 0,
    "gapAbs": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pool_soft_limit": 1,
    "mip_lp_age_limit": 3,
}

_SMALL = 5_000
"""Up to so many entries, more threads and HiGHS's probing take longer than the whole search."""
_PROBING = 1 << 15
"""Its bit among the rules of HiGHS's presolve."""
_OPTIONS_IF_SMALL = {"threads": 1, "presolve_rule_off": _PROBING}


@dataclass
class Program:
    """A maximisation over variables in [0, 1], which are known by their numbers."""

    binary: list[bool] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    gains: Mapping[int, int] = field(default_factory=dict)
    cutoff: int = 0
    """Only points that score more are wanted."""
    use_heuristics: bool = False
    """Whether such a point is likely enough for HiGHS's own heuristics to pay."""
    entries: int = 0
    """The terms of all the rows that `at_most` has added."""

    def variable(self, *, binary: bool) -> int:
        """Add a variable, and give its number."""
        self.binary.append(binary)
        return len(self.binary) - 1

    def at_most(self, terms: Iterable[tuple[int, float]], limit: float) -> None:
        """Add a row. Raises Stopped if the program would then be too large to run."""
        row = list(terms)
        self.entries += len(row)
        require_memory(_BYTES_FOR_AN_ENTRY * self.entries)
        self.rows.append((row, limit))


def run_highs(program: Program, report: Report, seconds: float = math.inf) -> None:
    """Raises Stopped unless the last report is the optimum. `report` may raise it too.

    The status is read from HiGHS itself: PuLP 3 calls a run that timed out optimal, and PuLP 4
    reports it differently.
    """
    problem, variables = _in_pulp(program)

    def run(*_: object, **__: object) -> None:
        # PuLP 3 calls a variable's column its `index`, and PuLP 4 its `id`.
        columns = [v.index if hasattr(v, "index") else v.id for v in variables]
        start = [0.0] * len(program.binary) + [1.0]
        problem.solverModel.setSolution(len(columns), columns, start)
        _run(problem.solverModel, report, columns)

    options = {
        "time_limit": max(0.0, seconds),
        "mip_heuristic_effort": 0.1 if program.use_heuristics else 0.0,
        "mip_heuristic_run_rins": program.use_heuristics,
        "mip_heuristic_run_rens": program.use_heuristics,
    }
    if program.entries <= _SMALL:
        options |= _OPTIONS_IF_SMALL
    solver = pulp.HiGHS(msg=False, **options | _OPTIONS)
    solver.callSolver = run
    problem.solve(solver)


def _in_pulp(program: Program) -> tuple[Any, list[Any]]:
    """The problem and its variables. It is a minimisation, since PuLP 3 flips a maximum's sign.

    HiGHS takes no cutoff, only a start. So a last binary, `idle`, scores the cutoff and scales
    every limit to 0. With all else at 0, that is the start.
    """
    problem = pulp.LpProblem("upmclp", pulp.LpMinimize)
    kinds = (pulp.LpInteger if binary else pulp.LpContinuous for binary in [*program.binary, True])
    variables = [problem.add_variable(f"v{i:08d}", 0, 1, kind) for i, kind in enumerate(kinds)]
    idle = len(program.binary)
    sum_of = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)

    gains = {**program.gains, idle: program.cutoff}
    problem.setObjective(sum_of([(v, -float(gains.get(i, 0))) for i, v in enumerate(variables)]))
    nothing_gains_while_idle: list[Row] = [([(i, 1)], 1) for i in program.gains]
    for terms, limit in program.rows + nothing_gains_while_idle:
        scaled = [*terms, (idle, limit)] if limit else terms
        problem += sum_of([(variables[i], float(factor)) for i, factor in scaled]) <= limit
    return problem, variables


def _run(highs: Any, report: Report, columns: list[int]) -> None:
    """HiGHS gets a fresh thread, and `report` is called in this one.

    HiGHS swallows whatever its callbacks raise, and a signal handler may raise at any moment. But
    Python runs those in the main thread only. A fresh thread also has its own pool of HiGHS's
    workers, so it does not wait for ones that were lost in a fork.
    """
    branches_reported = -1
    with closing(reports_of(partial(_search, highs))) as reports:
        for bound, point, branches in reports:
            is_real_point = len(point) and point[columns[-1]] < 0.5  # The start is idle.
            values = [point[column] for column in columns] if is_real_point else None
            report(-bound, values, max(1, branches - branches_reported))
            branches_reported = max(branches_reported, branches)


def _search(highs: Any, report: Callable[[float, Any, int], None]) -> None:
    """Report HiGHS's own bound, its point if it has a new one, and its branches so far."""
    abandoned = False

    def pass_on(bound: float, point: Any, branches: int = 0) -> None:
        nonlocal abandoned
        try:
            report(bound, point, branches)
        except Abandoned:
            abandoned = True

    def poll(event: Any) -> None:
        pass_on(event.data_out.mip_dual_bound, (), event.data_out.mip_node_count)
        event.interrupt(abandoned)

    def found_a_point(event: Any) -> None:
        pass_on(-math.inf, list(event.data_out.mip_solution))

    highs.cbMipInterrupt.subscribe(poll)
    highs.cbMipImprovingSolution.subscribe(found_a_point)
    highs.run()
    highspy.Highs.resetGlobalScheduler(True)  # This thread's pool of workers ends with the thread.
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kTimeLimit:
        raise Stopped(TIME_IS_UP)
    if status != highspy.HighsModelStatus.kOptimal:
        raise Stopped("HiGHS gave up")
    report(highs.getInfo().mip_dual_bound, highs.getSolution().col_value, 0)
