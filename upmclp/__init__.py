"""The upgrading maximal covering location problem: exact solvers and runnable reductions.

>>> road = Instance({"a": 1, "b": 2}, [Edge("a", "b", length=3, max_upgrade=1)], radius=2, budget=1)
>>> solve(road).covered_weight
3
"""

import upmclp.shadowing  # noqa: F401  It must come before the packages that it looks for.

# isort: split
from problems.checker import Assessment, check
from problems.classic.k_sum import K_SUM, KSum
from problems.classic.set_cover import SET_COVER, SetCover
from problems.classic.subset_sum import SUBSET_SUM, SubsetSum
from problems.classic.three_sat import THREE_SAT, Formula
from problems.classic.vertex_cover import VERTEX_COVER, VertexCover
from problems.errors import InputError, InputNote
from problems.formats.reading import from_networkx, read_knapsacks, read_network, read_solution
from problems.formats.writing import to_networkx, write_json
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Solution
from problems.problem import Problem
from reductions.gadget import Gadget, reduce
from reductions.k_sum_tree import K_SUM_TO_TREE
from reductions.knapsack_path import PATH
from reductions.knapsack_star import STAR
from reductions.knapsack_triangles import TRIANGLES
from reductions.reduction import Reduction, compose
from reductions.sat_subset_sum import SAT_TO_SUBSET_SUM
from reductions.sat_vertex_cover import SAT_TO_VERTEX_COVER
from reductions.set_cover_bipartite import BIPARTITE
from reductions.vertex_cover_set_cover import VERTEX_COVER_TO_SET_COVER
from solvers.knapsack.result import KnapsackResult
from solvers.result import Result
from upmclp.api import SUBSET_SUM_TO_KNAPSACK, check_reduction, plot, solve, solve_knapsack
from upmclp.version import __version__ as __version__
from verify.paper_problems.knapsack import KNAPSACK
from verify.paper_problems.up_mclp import UP_MCLP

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
