"""More reductions on the built-in problems: the first seven are sound, and the others are not."""

from dataclasses import replace
from itertools import combinations, pairwise, permutations

import networkx as nx

from upmclp import (
    CLIQUE,
    DIRECTED_HAMILTONIAN_CYCLE,
    DOMINATING_SET,
    EXACT_THREE_SAT,
    HAMILTONIAN_CYCLE,
    INDEPENDENT_SET,
    PARTITION,
    SAT,
    SET_COVER,
    SUBSET_SUM,
    THREE_COLOURING,
    THREE_SAT,
    TSP,
    VERTEX_COVER,
    Cnf,
    Digraph,
    DominatingSet,
    Formula,
    IndependentSet,
    Reduction,
    SetCover,
    SubsetSum,
    Tsp,
)


def same(_, witness):
    return list(witness)


# 3-COLOURING to SAT. `forward` gives a dict, and `backward` must still be handed a list.
def has(vertex, colour):
    return 3 * vertex + colour + 1


def colour_clauses(graph):
    clauses = [[has(v, c) for c in range(3)] for v in range(graph.vertices)]
    clauses += [[-has(a, c), -has(b, c)] for a, b in graph.edges for c in range(3)]
    return Cnf(3 * graph.vertices, clauses)


COLOURS_AS_VARIABLES = Reduction(
    colour_clauses,
    lambda graph, colours: {has(v, c): colours[v] == c for v in colours for c in range(3)},
    lambda graph, true: {
        v: next(c for c in range(3) if has(v, c) in true) for v in range(graph.vertices)
    },
    source=THREE_COLOURING,
    target=SAT,
)

# CLIQUE to INDEPENDENT SET, through networkx.
NETWORKX_COMPLEMENT = Reduction(
    lambda graph: IndependentSet.from_networkx(nx.complement(graph.to_networkx()), graph.size),
    same,
    same,
    source=CLIQUE,
    target=INDEPENDENT_SET,
)


# DIRECTED HAMILTONIAN CYCLE to a TSP that is not symmetric, with the distances 0 and 1.
def free_arcs(digraph):
    arcs = set(digraph.arcs)
    cities = range(digraph.vertices)
    return Tsp([[int((a, b) not in arcs) for b in cities] for a in cities], 0)


FREE_ARCS = Reduction(free_arcs, same, same, source=DIRECTED_HAMILTONIAN_CYCLE, target=TSP)


# EXACT 3-SAT to DOMINATING SET: a triangle for each variable, and a vertex for each clause.
def triangles_and_clauses(formula):
    variables = range(1, formula.variables + 1)
    edges = [pair for x in variables for pair in combinations((x, -x, f"spare {x}"), 2)]
    edges += [(f"clause {j}", x) for j, clause in enumerate(formula.clauses) for x in clause]
    return DominatingSet([v for edge in edges for v in edge], edges, formula.variables)


TRIANGLES_DOMINATE = Reduction(
    triangles_and_clauses,
    lambda formula, true: {x if x in true else -x for x in range(1, formula.variables + 1)},
    lambda formula, chosen: {x: x in chosen for x in range(1, formula.variables + 1)},
    source=EXACT_THREE_SAT,
    target=DOMINATING_SET,
)

# PARTITION to SUBSET SUM. To double each number keeps half of the total whole.
DOUBLED = Reduction(
    lambda problem: SubsetSum([2 * x for x in problem.numbers], sum(problem.numbers)),
    same,
    same,
    source=PARTITION,
    target=SUBSET_SUM,
)

# HAMILTONIAN CYCLE to its directed form.
BOTH_ARCS = Reduction(
    lambda graph: Digraph(graph.vertices, [*graph.edges, *((b, a) for a, b in graph.edges)]),
    same,
    same,
    source=HAMILTONIAN_CYCLE,
    target=DIRECTED_HAMILTONIAN_CYCLE,
)


# VERTEX COVER to DIRECTED HAMILTONIAN CYCLE. Each vertex has a chain that passes all its edges. At
# each edge it may also visit the other end's part. `size` selectors each lead through one chain.
def chain(graph, v):
    others = [w for edge in graph.edges if v in edge for w in edge if w != v]
    return [(v, w, side) for w in others for side in "io"]


def chains(graph):
    selectors = range(graph.size)
    arcs = []
    for v in range(graph.vertices):
        if stops := chain(graph, v):
            arcs += pairwise(stops)
            arcs += [(stop, (stop[1], stop[0], stop[2])) for stop in stops]
            arcs += [arc for s in selectors for arc in ((s, stops[0]), (stops[-1], s))]
    arcs += [*permutations(selectors, 2), *((s, "rest") for s in selectors), ("rest", 0)]
    arcs = [("start", b) if a == 0 else (a, b) for a, b in arcs if b != 0 or a == "rest"]
    arcs += [(stops[-1], "rest") for v in range(graph.vertices) if (stops := chain(graph, v))]
    return Digraph([v for arc in arcs for v in arc], [(0, "start"), *arcs])


def through_the_cover(graph, cover):
    used = [v for v in cover if chain(graph, v)]
    cycle = []
    for selector in range(graph.size):
        cycle += [selector] if selector else [0, "start"]
        for v, w, side in chain(graph, used[selector]) if selector < len(used) else []:
            aside = [(w, v, "i"), (w, v, "o")] if side == "i" and w not in cover else []
            cycle += [(v, w, side), *aside]
    return [*cycle, "rest"]


def entered_chains(graph, cycle):
    steps = pairwise([*cycle, cycle[0]])
    return [b[0] for a, b in steps if isinstance(b, tuple) and not isinstance(a, tuple)]


SELECTORS = Reduction(
    chains,
    through_the_cover,
    entered_chains,
    source=VERTEX_COVER,
    target=DIRECTED_HAMILTONIAN_CYCLE,
)

# Wrong: an edge becomes only one arc.
ONE_ARC = replace(BOTH_ARCS, build=lambda graph: Digraph(graph.vertices, graph.edges))

# Wrong: it takes the cycle to start at vertex 0.
STARTS_AT_ZERO = replace(BOTH_ARCS, backward=lambda graph, cycle: [0, *cycle[1:]])

# Wrong: a repeated literal is not a further variable.
REPEATS_A_LITERAL = Reduction(
    lambda formula: Formula(formula.variables, [(clause * 3)[:3] for clause in formula.clauses]),
    same,
    same,
    source=THREE_SAT,
    target=EXACT_THREE_SAT,
)

# Wrong: it keeps only the first three literals of a clause.
CUTS_CLAUSES_SHORT = Reduction(
    lambda formula: Formula(formula.variables, [clause[:3] for clause in formula.clauses]),
    same,
    same,
    source=SAT,
    target=THREE_SAT,
)

# Wrong: an odd total is rounded down.
ROUNDS_THE_HALF = replace(
    DOUBLED, build=lambda problem: SubsetSum(problem.numbers, max(1, sum(problem.numbers) // 2))
)


# Wrong: a vertex also dominates itself.
def open_neighbourhoods(graph):
    network = graph.to_networkx()
    return SetCover(graph.vertices, [list(network[v]) for v in network], graph.size)


FORGETS_ITSELF = Reduction(open_neighbourhoods, same, same, source=DOMINATING_SET, target=SET_COVER)


# Wrong: a tour of n cities has n steps, and not n - 1.
def made_metric(problem):
    more = max(map(max, problem.distances))
    rows = [[x and x + more for x in row] for row in problem.distances]
    return Tsp(rows, problem.limit + (len(rows) - 1) * more)


COUNTS_A_PATH = Reduction(made_metric, same, same, source=TSP, target=TSP)

# Wrong: the clauses let a vertex have two colours, but `backward` counts on just one.
ADDS_UP_COLOURS = replace(
    COLOURS_AS_VARIABLES,
    backward=lambda graph, true: {
        v: sum(c for c in range(3) if has(v, c) in true) for v in range(graph.vertices)
    },
)


# Wrong: 3-SAT to DIRECTED HAMILTONIAN CYCLE with no spacers between the pairs of a row. A cycle can
# then leave a row through a clause, and come back through another. Small formulas do not show it.
def rows_without_spacers(formula):
    arcs = [(formula.variables + 1, 1)]
    for x in range(1, formula.variables + 1):
        row = [(x, place) for place in range(2 * len(formula.clauses))]
        arcs += [*pairwise(row), *pairwise(row[::-1])]
        arcs += [arc for end in (row[0], row[-1]) for arc in ((x, end), (end, x + 1))]
    for j, clause in enumerate(formula.clauses):
        for x in clause:
            before, after = (abs(x), 2 * j + (x < 0)), (abs(x), 2 * j + (x > 0))
            arcs += [(before, f"clause {j}"), (f"clause {j}", after)]
    return Digraph([v for arc in arcs for v in arc], arcs)


NO_SPACERS = Reduction(
    rows_without_spacers, same, same, source=THREE_SAT, target=DIRECTED_HAMILTONIAN_CYCLE
)
