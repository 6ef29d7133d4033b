"""Our interval table: any number of facilities on a path, in polynomial time at uniform weights."""

from functools import partial

from problems.network import Edge, Instance
from solvers.common.search import Search
from verify import Check, Effort, MapRow, tool
from verify.engine.counting import RunningTime
from verify.optima import finds_the_optimum, our_solver, sample_mid_size

ROW = MapRow("Path", "p", "weights", "polynomial: O(p n³)", "ours", "solver-path steps-intervals-n")


@tool("solver-path", "The interval table is optimal for any p on a path")
def optimal(effort: Effort) -> list[Check]:
    holds, sizes = finds_the_optimum("path"), (30, 30, 40, 30, 60, 30, 200)
    longer = sample_mid_size(holds, effort.pick(8, 39, 600), ["path"], sizes, (1, 2, 3, 5, 9))
    return our_solver("path", "path", effort, longer)


def _all_within_reach(nodes: int, facilities: int = 3) -> Instance:
    edges = [Edge(i, i + 1, nodes + 1, nodes, 1 + i % 2) for i in range(nodes - 1)]
    return Instance(dict.fromkeys(range(nodes), 1), edges, nodes, 2 * nodes**2, facilities)


_time = partial(RunningTime, "Interval table", lambda path: Search(path).run(path_intervals))
STEPS = [
    _time("n", 3, (20, 28, 36, 48), _all_within_reach, tight=True).claim("intervals-n"),
    _time("p", 1, (4, 8, 16, 24), partial(_all_within_reach, 24)).claim("intervals-p"),
]
