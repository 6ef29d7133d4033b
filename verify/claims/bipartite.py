"""Our result: SET COVER reduces to a bipartite graph with uniform weights, costs and bounds."""

from dataclasses import replace

from problems.network import Instance, Solution
from problems.textbook import SetCover
from reductions import Reduction
from reductions.set_cover_bipartite import ROOT, set_node
from verify import Check, Claim, Effort, MapRow, broken, ours
from verify.decision import BIPARTITE, set_cover
from verify.engine.methods import sweep
from verify.proofs import Theorem
from verify.reduction import shifted
from verify.reduction.checks import Examination
from verify.reduction.examiner import Examiner

_UNIFORM = "weights, costs, bounds"
ROW = MapRow("Bipartite", "1", _UNIFORM, "strongly NP-hard", "ours", reduction="bipartite")


@ours("bipartite", "SET COVER reduces to a bipartite graph with uniform weights, costs and bounds")
def bipartite(effort: Effort) -> list[Check]:
    examiner = Examiner(BIPARTITE, promises=_promises)
    # The MILP takes seconds for a gadget of six sets.
    tested = Examination(examiner, effort).checks(effort.pick(13, 40, 800), solving_larger=False)
    return [*tested, Theorem.of_the_code(BIPARTITE).check(effort)]


def _promises(_: SetCover, gadget: Instance) -> dict[str, bool]:
    ones = {*gadget.weights.values(), *(x for e in gadget.edges for x in (e.cost, e.max_upgrade))}
    return {"that p and all weights, costs and bounds are 1": ones | {gadget.facilities} == {1}}


def _broken(name: str, statement: str, reduction: Reduction) -> Claim:
    holds = Examiner(reduction).every_witness
    check = sweep(holds, set_cover.small_instances, "every witness of every small SET COVER")
    return broken(f"bipartite-{name}", f"Bipartite: {statement}", check)


def _root_edges_only(family: SetCover, solution: Solution) -> list[int]:
    return [i for i in range(len(family.sets)) if solution.upgrade(ROOT, set_node(i)) >= 1]


_ROOT_ONLY = replace(BIPARTITE, backward=_root_edges_only)
BROKEN = [
    _broken("budget", "B = k + 2", shifted(BIPARTITE, "budget", 1)),
    _broken("backward", "choose a set only for its edge to the root", _ROOT_ONLY),
]
