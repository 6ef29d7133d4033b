"""PuLP on HiGHS. This is the one module that knows how PuLP 3 and PuLP 4 differ."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import highspy
import pulp

from solvers.common.clock import TIME_IS_UP, Stopped
from solvers.common.processes import interrupts_deferred

Row: TypeAlias = tuple[list[tuple[int, float]], float]
"""Variables with their factors, and the most that they may add up to."""
Report: TypeAlias = Callable[[float, list[float] | None, int], None]
"""Takes a score that no point exceeds; a better point, if any; and the branches since the last."""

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


@dataclass
class Program:
    """A maximisation over variables in [0, 1], which are known by their numbers."""

    binary: list[bool] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    gains: Mapping[int, int] = field(default_factory=dict)
    cutoff: int = 0
    """Only points that score more are wanted."""
    hunt: bool = False
    """Whether such a point is likely enough for HiGHS's own heuristics to pay."""

    def variable(self, *, binary: bool) -> int:
        self.binary.append(binary)
        return len(self.binary) - 1

    def at_most(self, terms: Iterable[tuple[int, float]], limit: float) -> None:
        self.rows.append((list(terms), limit))


def run_highs(program: Program, report: Report, seconds: float = math.inf) -> None:
    """Raises Stopped unless the last report is the optimum. `report` may raise it too.

    The status is read from HiGHS itself: PuLP 3 calls a run that timed out optimal, and PuLP 4
    reports it differently. Both are told to minimise, since 3 flips a maximum's sign.
    """
    problem = pulp.LpProblem("upmclp", pulp.LpMinimize)
    kinds = (pulp.LpInteger if binary else pulp.LpContinuous for binary in [*program.binary, True])
    variables = [problem.add_variable(f"v{i:08d}", 0, 1, kind) for i, kind in enumerate(kinds)]
    build = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
    # HiGHS takes no cutoff, only a start. So one more binary scores the cutoff, and scales every
    # limit to 0. With all else at 0, that is the start.
    idle = len(program.binary)
    gains = {**program.gains, idle: program.cutoff}
    problem.setObjective(build([(v, -float(gains.get(i, 0))) for i, v in enumerate(variables)]))
    for terms, limit in program.rows + [([(i, 1)], 1) for i in program.gains]:
        scaled = [*terms, (idle, limit)] if limit else terms
        problem += build([(variables[i], float(factor)) for i, factor in scaled]) <= limit

    def run(*_: object, **__: object) -> None:
        columns = [v.index if hasattr(v, "index") else v.id for v in variables]
        problem.solverModel.setSolution(len(columns), columns, [0.0] * idle + [1.0])
        _run(problem.solverModel, report, columns)

    options = {"time_limit": max(0.0, seconds), "mip_heuristic_effort": 0.1 * program.hunt}
    options |= {f"mip_heuristic_run_{name}": program.hunt for name in ("rins", "rens")}
    solver = pulp.HiGHS(msg=False, **options | _OPTIONS)
    solver.callSolver = run
    problem.solve(solver)


def _run(highs: Any, report: Report, columns: list[int]) -> None:
    """HiGHS swallows an exception from a callback, so it is noted there and raised after."""
    raised, seen = list[BaseException](), -1

    def note(bound: float, point: Any, branches: int = 0) -> None:
        nonlocal seen
        values = [point[c] for c in columns] if len(point) and point[columns[-1]] < 0.5 else None
        try:
            report(-bound, values, max(1, branches - seen))
        except BaseException as error:
            raised.append(error)
        seen = max(seen, branches)

    def poll(event: Any) -> None:
        note(event.data_out.mip_dual_bound, (), event.data_out.mip_node_count)
        event.interrupt(bool(pressed or raised))

    highs.cbMipInterrupt.subscribe(poll)
    highs.cbMipImprovingSolution.subscribe(lambda e: note(-math.inf, e.data_out.mip_solution))
    with interrupts_deferred() as pressed:
        highs.run()
    if (status := highs.getModelStatus()) == highspy.HighsModelStatus.kOptimal:
        note(highs.getInfo().mip_dual_bound, highs.getSolution().col_value)
    else:
        raised.append(Stopped(TIME_IS_UP if status == status.kTimeLimit else "HiGHS gave up"))
    if raised:
        raise raised[0]
