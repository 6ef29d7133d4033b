"""The table of the Up-MCLP solvers."""

from functools import partial
from importlib import import_module

from solvers.common.search import Search
from solvers.needs import (
    A_FOREST,
    A_PATH,
    A_STAR,
    A_TREE,
    FEW_NODES,
    FREE_SITES,
    INTEGER_DATA,
    ONE_FACILITY,
    UNIFORM_WEIGHTS,
)
from solvers.oracles.brute_force import brute_force
from solvers.paper.algorithm_one import algorithm_one
from solvers.paper.algorithm_two import algorithm_two
from solvers.paper.star_greedy import star_greedy
from solvers.solver import Solver, plain_algorithm


# NumPy, SciPy, PuLP and HiGHS load only when a solver that uses them runs.
def _path(search: Search) -> None:
    from solvers.paths.solve import solve_path

    solve_path(search)


def _tree(search: Search) -> None:
    from solvers.trees.solve import solve_forest

    solve_forest(search)


def _cycles(search: Search) -> None:
    from solvers.cycles.solve import solve_few_cycles

    solve_few_cycles(search)


def _components(search: Search) -> None:
    from solvers.components.solve import solve_components

    solve_components(search)


def _milp(search: Search, compact: bool = False) -> None:
    from solvers.networks.solve import solve_network

    solve_network(search, compact)


def _heuristic(search: Search) -> None:
    from solvers.networks.heuristic import run_alone

    run_alone(search)


def load_solvers() -> None:
    """Import them all now, so that the first solve that is timed does not pay for that."""
    for package in ("paths", "trees", "cycles", "components", "networks"):
        import_module(f"solvers.{package}.solve")


_TABLE = (
    Solver(
        "star-greedy", plain_algorithm(star_greedy), needs=(A_STAR, UNIFORM_WEIGHTS, FREE_SITES)
    ),
    Solver("algorithm1", plain_algorithm(algorithm_one), needs=(A_PATH, ONE_FACILITY, FREE_SITES)),
    Solver(
        "algorithm2",
        plain_algorithm(algorithm_two),
        needs=(A_TREE, ONE_FACILITY, INTEGER_DATA, FREE_SITES),
    ),
    Solver("path", _path, needs=(A_PATH, FREE_SITES), makes_tables=True),
    Solver("tree", _tree, needs=(A_FOREST,), makes_tables=True),
    Solver("cycles", _cycles, makes_tables=True),
    Solver("components", _components, makes_tables=True),
    Solver("milp", _milp, has_heuristic=True),
    Solver("milp-compact", partial(_milp, compact=True)),
    Solver("brute-force", plain_algorithm(brute_force), needs=(FEW_NODES,)),
    Solver("heuristic", _heuristic, exact=False, has_heuristic=True),
)
SOLVERS = {solver.name: solver for solver in _TABLE}
