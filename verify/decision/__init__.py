"""Each decision problem as a `Problem`, made from its file here; and the chains between them.

Each file has `solve`, `guesses`, the strategy `instances`, and `small_instances` or a grid. For
larger instances, each of which comes with a witness, it has four things more:

- `GROWING`: families that are hard for a solver. The witness of a NO is None.
- `planted(draw, size, rules, number)`: a YES with about `rules` clauses, edges or elements, or
  with numbers near that `number`.
- `tightened(instance, witness)`: a stricter instance, which the witness just fails.
- `smaller(instance, witness)`: simpler pairs, to shrink a counterexample. Some may be no witness.

A problem of numbers also has `made_of(number)`: tiny instances with that number in each role.
"""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from types import ModuleType
from typing import Any, get_type_hints

from problems.checker import check
from problems.clock import Stopped
from problems.errors import require
from problems.knapsack import Knapsack, packing_fault
from problems.network import Instance
from problems.textbook import Formula, KSum, SetCover, SubsetSum, VertexCover
from reductions import Problem, Reduction, with_clear_errors
from verify import Undecided
from verify.decision import k_sum, knapsack, set_cover, subset_sum, three_sat, up_mclp, vertex_cover

READY: dict[int, tuple[type, ModuleType]] = {}
"""The class of a problem's instances, and its file, by the `id` of the problem. A reader's altered
copy may mean other instances, and so is not among them."""


def _problem(name: str, kind: type, file: ModuleType, accepts: Callable[..., object]) -> Problem:
    def solve(instance: Any) -> Any:
        require(instance, kind, name)
        try:
            return file.solve(instance)
        except Stopped as stop:
            raise Undecided(f"the solver of {name} stopped: {stop}") from None

    def judge(instance: Any, witness: Any) -> bool:
        require(instance, kind, name)
        return bool(accepts(instance, witness))

    def guesses(instance: Any) -> Any:
        require(instance, kind, name)
        return file.guesses(instance)

    def of_size(size: int) -> Any:
        return (instance for instance, _ in file.GROWING["size"](size))

    problem = Problem(
        name=name, solve=solve, check=judge, guesses=guesses, strategy=file.instances()
    )
    if kind not in (Knapsack, Instance):  # A reader narrows those by the strategy alone.
        problem = replace(problem, small_instances=file.small_instances, of_size=of_size)
    READY[id(problem)] = kind, file
    return problem


KNAPSACK = _problem("KNAPSACK", Knapsack, knapsack, lambda *given: not packing_fault(*given))
UP_MCLP = _problem("Up-MCLP", Instance, up_mclp, lambda *given: check(*given).meets_threshold)
THREE_SAT = _problem("3-SAT", Formula, three_sat, Formula.accepts)
SUBSET_SUM = _problem("SUBSET SUM", SubsetSum, subset_sum, SubsetSum.accepts)
K_SUM = _problem("k-SUM", KSum, k_sum, KSum.accepts)
VERTEX_COVER = _problem("VERTEX COVER", VertexCover, vertex_cover, VertexCover.accepts)
SET_COVER = _problem("SET COVER", SetCover, set_cover, SetCover.accepts)


def _reduction(name: str, source: Problem, target: Problem | None, file: str = "") -> Reduction:
    """From its file in `reductions`, which is by default called as the reduction is."""
    maps = import_module(f"reductions.{file or name.replace('-', '_')}")
    ends: Any = {"name": name, "source": source, "target": target}
    kind = next(iter(get_type_hints(maps.build).values()))
    return with_clear_errors(kind, Reduction(maps.build, maps.forward, maps.backward, **ends))


SAT_TO_SUBSET_SUM = _reduction("sat-subset-sum", THREE_SAT, SUBSET_SUM)
SUBSET_SUM_TO_KNAPSACK = _reduction("subset-sum-knapsack", SUBSET_SUM, KNAPSACK)
SAT_TO_VERTEX_COVER = _reduction("sat-vertex-cover", THREE_SAT, VERTEX_COVER)
VERTEX_COVER_TO_SET_COVER = _reduction("vertex-cover-set-cover", VERTEX_COVER, SET_COVER)
BIPARTITE = _reduction("bipartite", SET_COVER, None, "set_cover_bipartite")
K_SUM_TO_TREE = _reduction("k-sum", K_SUM, None, "k_sum_tree")
