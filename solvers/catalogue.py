"""One table of the Up-MCLP solvers: what each needs of an instance, and how to run it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from problems.network import Instance, Shape
from solvers.common.answer import Answer
from solvers.common.clock import Clock
from solvers.common.search import Search
from solvers.oracles.brute_force import brute_force
from solvers.paper.algorithm_one import algorithm_one
from solvers.paper.algorithm_two import algorithm_two
from solvers.paper.star_greedy import star_greedy

Need: TypeAlias = tuple[str, Callable[[Instance, Shape], bool]]

STAR: Need = ("a star", lambda _, shape: shape.star)
PATH: Need = ("a path", lambda _, shape: shape.path)
TREE: Need = ("a tree", lambda _, shape: shape.tree)
FOREST: Need = ("a network without cycles or parallel edges", lambda _, shape: shape.forest)
ONE_FACILITY: Need = ("exactly one facility", lambda i, _: i.facilities == 1)
UNIFORM: Need = ("uniform node weights", lambda i, _: len(set(i.weights.values())) == 1)
FREE_SITES: Need = (
    "no existing facilities and no list of candidates",
    lambda i, _: not i.restricted,
)
TINY: Need = ("at most 20 nodes", lambda i, _: len(i.weights) <= 20)
INTEGER: Need = (
    "integer lengths, max upgrades, costs and radius",
    lambda i, _: (
        i.radius.denominator == 1
        and all(x.denominator == 1 for e in i.edges for x in (e.length, e.max_upgrade, e.cost))
    ),
)


Method: TypeAlias = Callable[[Search], None]


@dataclass(frozen=True)
class Solver:
    name: str
    run: Method
    needs: tuple[Need, ...] = ()

    def unmet(self, instance: Instance, shape: Shape) -> list[str]:
        return [words for words, holds in self.needs if not holds(instance, shape)]


def _at_one_go(algorithm: Callable[[Instance, Clock], Answer]) -> Method:
    """The paper's algorithms and the oracle stay plain: they return the optimum, and no more."""

    def run(search: Search) -> None:
        solution, optimum, _ = algorithm(search.instance, search)
        search.offer(optimum // search.unit, lambda: solution)
        search.limit(optimum // search.unit)

    return run


# NumPy, SciPy, PuLP and HiGHS load only when a solver that uses them runs.
def _path(search: Search) -> None:
    from solvers.paths.intervals import path_intervals

    path_intervals(search)


def _tree(search: Search) -> None:
    from solvers.trees.solve import solve_forest

    solve_forest(search)


def _milp(search: Search, compact: bool = False) -> None:
    from solvers.networks.solve import solve_network

    solve_network(search, compact)


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("star-greedy", _at_one_go(star_greedy), (STAR, UNIFORM, FREE_SITES)),
        Solver("algorithm1", _at_one_go(algorithm_one), (PATH, ONE_FACILITY, FREE_SITES)),
        Solver("algorithm2", _at_one_go(algorithm_two), (TREE, ONE_FACILITY, INTEGER, FREE_SITES)),
        Solver("path", _path, (PATH, FREE_SITES)),
        Solver("tree", _tree, (FOREST,)),
        Solver("milp", _milp),
        Solver("milp-compact", lambda search: _milp(search, compact=True)),
        Solver("brute-force", _at_one_go(brute_force), (TINY,)),
    )
}
