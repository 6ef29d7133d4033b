"""The textbook problems as `Problem`s, and the reductions that lead from 3-SAT to the gadgets."""

from collections.abc import Callable
from types import ModuleType
from typing import Any

from problems.errors import InputError, quoted
from problems.textbook import Formula, SetCover, SubsetSum, VertexCover
from reductions import (
    Problem,
    Reduction,
    sat_subset_sum,
    sat_vertex_cover,
    set_cover_bipartite,
    subset_sum_knapsack,
    vertex_cover_set_cover,
)
from solvers.common.clock import Stopped
from solvers.oracles.textbook import cover_edges, cover_elements, satisfy, subset_with_sum
from verify.cases import textbook as cases
from verify.decision_problems import KNAPSACK
from verify.engine.claim import Undecided


def _problem(name: str, kind: Any, solver: Callable[[Any], Any], *sources: Any) -> Problem:
    def solve(instance: Any) -> Any:
        if not isinstance(instance, kind):
            raise InputError(f"{name} needs a {kind.__name__}, not {quoted(instance)}")
        try:
            return solver(instance)
        except Stopped as stop:
            raise Undecided(f"the solver of {name} stopped: {stop}") from None

    strategy, small, of_size = sources
    return Problem(
        name=name,
        solve=solve,
        check=kind.accepts,
        strategy=strategy,
        small_instances=small,
        of_size=of_size,
    )


THREE_SAT = _problem(
    "3-SAT", Formula, satisfy, cases.formulas(), cases.small_formulas, cases.formulas_of_size
)
SUBSET_SUM = _problem(
    "SUBSET SUM",
    SubsetSum,
    subset_with_sum,
    cases.subset_sums(),
    cases.small_subset_sums,
    cases.subset_sums_of_size,
)
VERTEX_COVER = _problem(
    "VERTEX COVER",
    VertexCover,
    cover_edges,
    cases.vertex_covers(),
    cases.small_vertex_covers,
    cases.vertex_covers_of_size,
)
SET_COVER = _problem(
    "SET COVER",
    SetCover,
    cover_elements,
    cases.set_covers(),
    cases.small_set_covers,
    cases.set_covers_of_size,
)


def _reduction(name: str, file: ModuleType, source: Problem, target: Problem | None) -> Reduction:
    return Reduction(
        file.build, file.forward, file.backward, name=name, source=source, target=target
    )


SAT_TO_SUBSET_SUM = _reduction("sat-subset-sum", sat_subset_sum, THREE_SAT, SUBSET_SUM)
SUBSET_SUM_TO_KNAPSACK = _reduction(
    "subset-sum-knapsack", subset_sum_knapsack, SUBSET_SUM, KNAPSACK
)
SAT_TO_VERTEX_COVER = _reduction("sat-vertex-cover", sat_vertex_cover, THREE_SAT, VERTEX_COVER)
VERTEX_COVER_TO_SET_COVER = _reduction(
    "vertex-cover-set-cover", vertex_cover_set_cover, VERTEX_COVER, SET_COVER
)
BIPARTITE = _reduction("bipartite", set_cover_bipartite, SET_COVER, None)
