"""Our interval table: any number of facilities on a path, in polynomial time at uniform weights."""

from functools import partial

from problems.network import Edge, Instance
from solvers.common.search import Search
from solvers.paths.solve import solve_path
from verify.algorithm.checks import sample_mid_size
from verify.algorithm.ours import our_solver
from verify.algorithm.properties import finds_the_optimum
from verify.algorithm.running_time import RunningTime
from verify.claims.result import MapRow, Result, tool
from verify.engine.check import Check
from verify.engine.effort import Effort


@tool("solver-path", "The solver `path` is optimal on any path, with any number of facilities")
def optimal(effort: Effort) -> list[Check]:
    longer = sample_mid_size(
        finds_the_optimum("path"),
        effort.pick(8, 39, 600),
        layouts=["path"],
        sizes=(30, 30, 40, 30, 60, 30, 200),
        facilities=(1, 2, 3, 5, 9),
    )
    return our_solver("path", "path", effort, longer)


def _all_within_reach(nodes: int, facilities: int = 3) -> Instance:
    edges = [Edge(i, i + 1, nodes + 1, nodes, 1 + i % 2) for i in range(nodes - 1)]
    return Instance(dict.fromkeys(range(nodes), 1), edges, nodes, 2 * nodes**2, facilities)


_time = partial(RunningTime, "Our path solver", lambda path: Search(path).run(solve_path))
_TIME_IN_N = _time(
    variable="n", degree=3, sizes=(20, 28, 36, 48), instance=_all_within_reach, tight=True
)
_TIME_IN_P = _time(
    variable="p", degree=1, sizes=(4, 8, 16, 24), instance=partial(_all_within_reach, 24)
)

RESULT = Result(
    claims=[optimal, _TIME_IN_N.claim("intervals-n"), _TIME_IN_P.claim("intervals-p")],
    rows=[
        MapRow(
            network="Path",
            facilities="p",
            uniform="weights",
            complexity="polynomial: O(p n³)",
            whose="ours",
            claims=["solver-path", "steps-intervals-n"],
        )
    ],
)
