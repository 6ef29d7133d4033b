"""The upgrading maximal covering location problem: exact solvers and runnable reductions.

>>> road = Instance({"a": 1, "b": 2}, [Edge("a", "b", length=3, max_upgrade=1)], radius=2, budget=1)
>>> solve(road).covered_weight
3
"""

import upmclp.shadowing  # noqa: F401  It must come before the packages that it looks for.

# isort: split
from problems.checker import Assessment, check
from problems.classic.clique import CLIQUE, Clique
from problems.classic.directed_hamiltonian_cycle import DIRECTED_HAMILTONIAN_CYCLE
from problems.classic.dominating_set import DOMINATING_SET, DominatingSet
from problems.classic.exact_three_sat import EXACT_THREE_SAT
from problems.classic.formulas import Cnf, Formula
from problems.classic.graphs import Digraph, Graph
from problems.classic.hamiltonian_cycle import HAMILTONIAN_CYCLE
from problems.classic.independent_set import INDEPENDENT_SET, IndependentSet
from problems.classic.k_sum import K_SUM, KSum
from problems.classic.partition import PARTITION, Partition
from problems.classic.sat import SAT
from problems.classic.set_cover import SET_COVER, SetCover
from problems.classic.subset_sum import SUBSET_SUM, SubsetSum
from problems.classic.three_colouring import THREE_COLOURING
from problems.classic.three_sat import THREE_SAT
from problems.classic.tsp import TSP, Tsp
from problems.classic.vertex_cover import VERTEX_COVER, VertexCover
from problems.errors import InputError, InputNote
from problems.formats.reading import from_networkx, read_knapsacks, read_network, read_solution
from problems.formats.writing import to_networkx, write_json
from problems.generators.families import Networks
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Solution
from problems.problem import Problem
from reductions.cycle_tsp import CYCLE_TO_TSP
from reductions.directed_undirected_cycle import DIRECTED_TO_UNDIRECTED_CYCLE
from reductions.dominating_set_up_mclp import DOMINATING_SET_TO_UP_MCLP
from reductions.gadget import Gadget, reduce
from reductions.independent_set_clique import INDEPENDENT_SET_TO_CLIQUE
from reductions.k_sum_tree import K_SUM_TO_TREE
from reductions.knapsack_path import PATH
from reductions.knapsack_star import STAR
from reductions.knapsack_triangles import TRIANGLES
from reductions.reduction import Reduction, compose
from reductions.sat_subset_sum import SAT_TO_SUBSET_SUM
from reductions.sat_three_sat import SAT_TO_THREE_SAT
from reductions.sat_vertex_cover import SAT_TO_VERTEX_COVER
from reductions.set_cover_bipartite import BIPARTITE
from reductions.subset_sum_partition import SUBSET_SUM_TO_PARTITION
from reductions.three_sat_colouring import THREE_SAT_TO_COLOURING
from reductions.three_sat_directed_cycle import THREE_SAT_TO_DIRECTED_CYCLE
from reductions.three_sat_exact import THREE_SAT_TO_EXACT
from reductions.three_sat_independent_set import THREE_SAT_TO_INDEPENDENT_SET
from reductions.vertex_cover_dominating_set import VERTEX_COVER_TO_DOMINATING_SET
from reductions.vertex_cover_set_cover import VERTEX_COVER_TO_SET_COVER
from solvers.knapsack.result import KnapsackResult
from solvers.result import Result
from upmclp.api import SUBSET_SUM_TO_KNAPSACK, plot, solve, solve_knapsack
from upmclp.checking import check_algorithm, check_conjecture, check_reduction
from upmclp.research.exporting import export, to_pulp
from upmclp.research.generating import generate
from upmclp.research.sweeping import sweep
from upmclp.version import __version__ as __version__
from verify.algorithm.subjects import Algorithm, Conjecture
from verify.paper_problems.knapsack import KNAPSACK
from verify.paper_problems.up_mclp import UP_MCLP

__all__ = [
    "BIPARTITE",
    "CLIQUE",
    "CYCLE_TO_TSP",
    "DIRECTED_HAMILTONIAN_CYCLE",
    "DIRECTED_TO_UNDIRECTED_CYCLE",
    "DOMINATING_SET",
    "DOMINATING_SET_TO_UP_MCLP",
    "EXACT_THREE_SAT",
    "HAMILTONIAN_CYCLE",
    "INDEPENDENT_SET",
    "INDEPENDENT_SET_TO_CLIQUE",
    "KNAPSACK",
    "K_SUM",
    "K_SUM_TO_TREE",
    "PARTITION",
    "PATH",
    "SAT",
    "SAT_TO_SUBSET_SUM",
    "SAT_TO_THREE_SAT",
    "SAT_TO_VERTEX_COVER",
    "SET_COVER",
    "STAR",
    "SUBSET_SUM",
    "SUBSET_SUM_TO_KNAPSACK",
    "SUBSET_SUM_TO_PARTITION",
    "THREE_COLOURING",
    "THREE_SAT",
    "THREE_SAT_TO_COLOURING",
    "THREE_SAT_TO_DIRECTED_CYCLE",
    "THREE_SAT_TO_EXACT",
    "THREE_SAT_TO_INDEPENDENT_SET",
    "TRIANGLES",
    "TSP",
    "UP_MCLP",
    "VERTEX_COVER",
    "VERTEX_COVER_TO_DOMINATING_SET",
    "VERTEX_COVER_TO_SET_COVER",
    "Algorithm",
    "Assessment",
    "Clique",
    "Cnf",
    "Conjecture",
    "Digraph",
    "DominatingSet",
    "Edge",
    "Formula",
    "Gadget",
    "Graph",
    "IndependentSet",
    "InputError",
    "InputNote",
    "Instance",
    "Item",
    "KSum",
    "Knapsack",
    "KnapsackResult",
    "Networks",
    "Partition",
    "Problem",
    "Reduction",
    "Result",
    "SetCover",
    "Solution",
    "SubsetSum",
    "Tsp",
    "VertexCover",
    "check",
    "check_algorithm",
    "check_conjecture",
    "check_reduction",
    "compose",
    "export",
    "from_networkx",
    "generate",
    "plot",
    "read_knapsacks",
    "read_network",
    "read_solution",
    "reduce",
    "solve",
    "solve_knapsack",
    "sweep",
    "to_networkx",
    "to_pulp",
    "write_json",
]
