"""The chains of reductions from 3-SAT to each gadget, and their check by example."""

from dataclasses import replace
from typing import NamedTuple

from problems.classic.formulas import Formula
from reductions.knapsack_path import PATH
from reductions.knapsack_star import STAR
from reductions.knapsack_triangles import TRIANGLES
from reductions.reduction import Reduction, compose
from reductions.sat_subset_sum import SAT_TO_SUBSET_SUM
from reductions.sat_vertex_cover import SAT_TO_VERTEX_COVER
from reductions.set_cover_bipartite import BIPARTITE
from reductions.subset_sum_knapsack import SUBSET_SUM_TO_KNAPSACK
from reductions.vertex_cover_set_cover import VERTEX_COVER_TO_SET_COVER
from verify.engine.check import Check, Method
from verify.engine.sweeps import sweep
from verify.reduction.checks import BOTH_ANSWERS
from verify.reduction.examiner import Examiner

_TO_KNAPSACK = (SAT_TO_SUBSET_SUM, SUBSET_SUM_TO_KNAPSACK)
_TO_SET_COVER = (SAT_TO_VERTEX_COVER, VERTEX_COVER_TO_SET_COVER)
_TINY = [Formula(1, [(1,)]), Formula(1, [()]), Formula(1, [(1,), (-1,)]), Formula(2, [(-1, 2)])]


class Chain(NamedTuple):
    whole: Reduction
    steps: tuple[Reduction, ...]

    def examples(self) -> Check:
        """Each step is tested on its own. This is of their composition, so a few formulas do."""
        return sweep(
            Examiner(self.whole).varied_witnesses,
            lambda: _TINY,
            scope="four formulas, to Up-MCLP and back",
            needs=BOTH_ANSWERS,
            method=Method.EXAMPLE,
        )


def _chain(*steps: Reduction) -> Chain:
    return Chain(replace(compose(*steps), name=f"chain-{steps[-1].name}"), steps)


CHAINS = {
    "star": _chain(*_TO_KNAPSACK, STAR),
    "path": _chain(*_TO_KNAPSACK, PATH),
    "triangles": _chain(*_TO_KNAPSACK, TRIANGLES),
    "bipartite": _chain(*_TO_SET_COVER, BIPARTITE),
}
"""By the name of the gadget."""
