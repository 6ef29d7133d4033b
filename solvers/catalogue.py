"""One table of the Up-MCLP solvers: what each needs of an instance, and how to run it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from problems.network import Instance, Shape
from solvers.common.answer import Answer
from solvers.common.clock import Clock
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


@dataclass(frozen=True)
class Solver:
    name: str
    run: Callable[[Instance, Clock], Answer]
    needs: tuple[Need, ...] = ()
    slow: bool = False
    """It has no bounds of its own, so a gap is worth trying to meet before it starts."""

    def unmet(self, instance: Instance, shape: Shape) -> list[str]:
        return [words for words, holds in self.needs if not holds(instance, shape)]


# NumPy, PuLP and HiGHS load only when a solver that uses them runs.
def _path(instance: Instance, clock: Clock) -> Answer:
    from solvers.paths.intervals import path_intervals

    return path_intervals(instance, clock)


def _tree(instance: Instance, clock: Clock) -> Answer:
    from solvers.trees.solve import solve_forest

    return solve_forest(instance, clock)


def _milp(instance: Instance, clock: Clock, compact: bool = False) -> Answer:
    from solvers.networks.solve import solve_milp

    return solve_milp(instance, clock, compact)


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("star-greedy", star_greedy, (STAR, UNIFORM, FREE_SITES)),
        Solver("algorithm1", algorithm_one, (PATH, ONE_FACILITY, FREE_SITES)),
        Solver("algorithm2", algorithm_two, (TREE, ONE_FACILITY, INTEGER, FREE_SITES), slow=True),
        Solver("path", _path, (PATH, FREE_SITES)),
        Solver("tree", _tree, (FOREST,)),
        Solver("milp", _milp),
        Solver("milp-compact", lambda i, clock: _milp(i, clock, compact=True)),
        Solver("brute-force", brute_force, (TINY,), slow=True),
    )
}
