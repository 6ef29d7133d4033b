"""The upgrading maximal covering location problem: exact solvers and runnable reductions.

>>> road = Instance({"a": 1, "b": 2}, [Edge("a", "b", length=3, max_upgrade=1)], radius=2, budget=1)
>>> solve(road).covered_weight
3
"""

from importlib import import_module
from typing import TYPE_CHECKING

import upmclp.shadowing  # noqa: F401  It must come before the packages that it looks for.

# isort: split
from problems.checker import Assessment, check
from problems.errors import InputError, InputNote
from problems.formats import from_networkx, read_knapsacks, read_network, read_solution, write_json
from problems.formats.writing import to_networkx
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Solution
from problems.textbook import Formula, KSum, SetCover, SubsetSum, VertexCover
from reductions import Problem, Reduction, compose
from reductions.gadget import Gadget, reduce
from reductions.knapsack_path import PATH
from reductions.knapsack_star import STAR
from reductions.knapsack_triangles import TRIANGLES
from solvers.result import Result
from upmclp.api import check_reduction, plot, solve, solve_knapsack

if TYPE_CHECKING:
    from solvers.knapsack.result import KnapsackResult
    from verify.decision import (
        BIPARTITE,
        K_SUM,
        K_SUM_TO_TREE,
        KNAPSACK,
        SAT_TO_SUBSET_SUM,
        SAT_TO_VERTEX_COVER,
        SET_COVER,
        SUBSET_SUM,
        SUBSET_SUM_TO_KNAPSACK,
        THREE_SAT,
        UP_MCLP,
        VERTEX_COVER,
        VERTEX_COVER_TO_SET_COVER,
    )

__all__ = [
    "BIPARTITE",
    "KNAPSACK",
    "K_SUM",
    "K_SUM_TO_TREE",
    "PATH",
    "SAT_TO_SUBSET_SUM",
    "SAT_TO_VERTEX_COVER",
    "SET_COVER",
    "STAR",
    "SUBSET_SUM",
    "SUBSET_SUM_TO_KNAPSACK",
    "THREE_SAT",
    "TRIANGLES",
    "UP_MCLP",
    "VERTEX_COVER",
    "VERTEX_COVER_TO_SET_COVER",
    "Assessment",
    "Edge",
    "Formula",
    "Gadget",
    "InputError",
    "InputNote",
    "Instance",
    "Item",
    "KSum",
    "Knapsack",
    "KnapsackResult",
    "Problem",
    "Reduction",
    "Result",
    "SetCover",
    "Solution",
    "SubsetSum",
    "VertexCover",
    "check",
    "check_reduction",
    "compose",
    "from_networkx",
    "plot",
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
_LAZY = ("solvers.knapsack_dp", "verify.decision")


def __getattr__(name: str) -> object:
    for module in map(import_module, _LAZY if name in __all__ else ()):
        if hasattr(module, name):
            return getattr(module, name)
    raise AttributeError(f"module 'upmclp' has no attribute {name!r}")
