"""List the paths, find a start, and hand over to HiGHS."""

import math
from contextlib import suppress

from problems.network import Instance
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED, Clock, Stopped
from solvers.common.indexed import indexed
from solvers.networks.heuristic import good_plan
from solvers.networks.milp import covering
from solvers.networks.milp.detached import run_detached
from solvers.networks.milp.path_model import list_reach
from solvers.networks.milp.search import Search

_LARGE = 8_000
_WORTH_A_START = 25
"""Below this many nodes HiGHS needs no help, and so it is HiGHS that the claims exercise."""


def solve_milp(instance: Instance, clock: Clock = UNLIMITED, compact: bool = False) -> Answer:
    """Any network, any p, real upgrades. The solution is exact; the bound rests on floats.

    >>> from problems.generators import example_one
    >>> solve_milp(example_one()).bound
    7
    """
    network = indexed(instance, integer_upgrades=False)
    search, nodes = Search(network, clock), len(network.weights)
    reach = None
    with suppress(Stopped):
        clock.tell("listing paths")
        reach = None if compact else list_reach(network, clock.share(0.25))

    clock.tell("looking for a start")
    if reach and not network.budget and _WORTH_A_START <= nodes <= covering.MOST_NODES:
        covers = [reach[site].free for site in network.around]
        search.best = covering.covering_plan(network, covers, clock.share(0.25))
        search.start_is_strong = True
    elif nodes >= _WORTH_A_START:
        search.best, search.bound = good_plan(network, clock.share(0.4), swaps=2_000)

    if search.best.weight < search.bound:
        clock.tell(
            f"running HiGHS, from a start that covers {search.best.weight * network.weight_unit}"
        )
        size = len(network.edges) + sum(
            len(r.paths) + len(r.free) // 10 for r in (reach or {}).values()
        )
        if size > (_LARGE if reach else _LARGE // 5) and math.isfinite(clock.deadline):
            run_detached(search, reach)
        else:
            search.run(reach)
    return network.answer(search.best.sites, search.best.upgrades, search.bound, search.stopped)
