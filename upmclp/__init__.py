"""The upgrading maximal covering location problem: exact solvers and runnable reductions.

>>> road = Instance({"a": 1, "b": 2}, [Edge("a", "b", length=3, max_upgrade=1)], radius=2, budget=1)
>>> solve(road).covered_weight
3
"""

from importlib import import_module
from typing import TYPE_CHECKING

from problems.checker import Assessment, check
from problems.errors import InputError, InputNote
from problems.formats.files import read_knapsacks, read_network, read_solution, write_json
from problems.graphs import from_networkx, to_networkx
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Solution
from reductions.gadget import Gadget, reduce
from reductions.interface import Problem, Reduction
from reductions.knapsack_path import PATH
from reductions.knapsack_star import STAR
from solvers.choose import Result
from upmclp.api import check_reduction, solve, solve_knapsack

if TYPE_CHECKING:
    from solvers.knapsack_dp import KnapsackResult
    from verify.decision_problems import KNAPSACK, UP_MCLP

__all__ = [
    "KNAPSACK",
    "PATH",
    "STAR",
    "UP_MCLP",
    "Assessment",
    "Edge",
    "Gadget",
    "InputError",
    "InputNote",
    "Instance",
    "Item",
    "Knapsack",
    "KnapsackResult",
    "Problem",
    "Reduction",
    "Result",
    "Solution",
    "check",
    "check_reduction",
    "from_networkx",
    "read_knapsacks",
    "read_network",
    "read_solution",
    "reduce",
    "solve",
    "solve_knapsack",
    "to_networkx",
    "write_json",
]

# These need NumPy or Hypothesis, which would slow the start of every command.
_LAZY = {
    "KNAPSACK": "verify.decision_problems",
    "UP_MCLP": "verify.decision_problems",
    "KnapsackResult": "solvers.knapsack_dp",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'upmclp' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
