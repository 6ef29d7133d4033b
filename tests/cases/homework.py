"""Reductions as they are set in a first course. test_library.py has the right verdicts."""

import math
from dataclasses import replace
from itertools import combinations

from upmclp import (
    SET_COVER,
    STAR,
    SUBSET_SUM,
    THREE_SAT,
    VERTEX_COVER,
    Edge,
    Instance,
    Problem,
    Reduction,
    SetCover,
    Solution,
    SubsetSum,
    VertexCover,
)


def same(_, witness):
    return list(witness)


# VERTEX COVER to DOMINATING SET: each edge gets a new node, joined to both of its ends.
def small_sets(graph):
    nodes, _, size = graph
    return (
        list(chosen) for k in range(min(size, len(nodes)) + 1) for chosen in combinations(nodes, k)
    )


def dominates(graph, chosen):
    nodes, edges, size = graph
    near = {*chosen, *(a for a, b in edges if b in chosen), *(b for a, b in edges if a in chosen)}
    return len(chosen) <= size and near == set(nodes)


DOMINATING_SET = Problem(
    name="DOMINATING SET",
    check=dominates,
    solve=lambda g: next((s for s in small_sets(g) if dominates(g, s)), None),
)


def touched(graph, vertices):
    return [v for v in vertices if any(v in edge for edge in graph.edges)]


def ears(graph):
    new = [tuple(edge) for edge in graph.edges]
    return (
        [*touched(graph, range(graph.vertices)), *new],
        [*new, *((e, end) for e in new for end in e)],
        graph.size,
    )


def an_end_for_each_ear(_, chosen):
    return sorted({v[0] if isinstance(v, tuple) else v for v in chosen})


EARS = Reduction(ears, touched, an_end_for_each_ear, source=VERTEX_COVER, target=DOMINATING_SET)
FORGETS_THE_EARS = replace(
    EARS, backward=lambda _, chosen: [v for v in chosen if not isinstance(v, tuple)]
)


# VERTEX COVER to SET COVER.
def incidence(graph):
    sets = [[k for k, edge in enumerate(graph.edges) if v in edge] for v in range(graph.vertices)]
    return SetCover(len(graph.edges), sets, graph.size)


def only_the_needed(graph, cover):
    return [v for v in cover if any(set(edge) & set(cover) == {v} for edge in graph.edges)]


DROPS_SPARE_SETS = Reduction(
    incidence, same, only_the_needed, source=VERTEX_COVER, target=SET_COVER
)


# 3-SAT to SUBSET SUM.
def digits(formula, power):
    n, m = formula.variables, len(formula.clauses)
    numbers = [
        int(
            power(10, m + v)
            + sum(
                power(10, j) for j, clause in enumerate(formula.clauses) if sign * (v + 1) in clause
            )
        )
        for v in range(n)
        for sign in (1, -1)
    ]
    return SubsetSum(numbers + [10**j for j in range(m) for _ in range(2)], int("1" * n + "3" * m))


def literals_and_spares(formula, true):
    chosen = [2 * v + (v + 1 not in true) for v in range(formula.variables)]
    for j, clause in enumerate(formula.clauses):
        missing = 3 - sum((abs(x) in true) == (x > 0) for x in clause)
        chosen += [2 * (formula.variables + j) + k for k in range(missing)]
    return chosen


def true_variables(formula, chosen):
    return [v + 1 for v in range(formula.variables) if 2 * v in chosen]


WHOLE_POWERS = Reduction(
    lambda f: digits(f, pow),
    literals_and_spares,
    true_variables,
    source=THREE_SAT,
    target=SUBSET_SUM,
)
FLOAT_POWERS = replace(WHOLE_POWERS, build=lambda f: digits(f, math.pow))


# 3-SAT to VERTEX COVER, as the books give it. A short clause repeats its literals.
def three(clause):
    return (clause * 3)[:3]


def triangles(formula):
    n, m = formula.variables, len(formula.clauses)
    edges = [(2 * v, 2 * v + 1) for v in range(n)]
    for j, clause in enumerate(formula.clauses):
        first = 2 * n + 3 * j
        for k in range(3):
            x = three(clause)[k]
            edges += [(first + k, first + (k + 1) % 3), (first + k, 2 * abs(x) - 2 + (x < 0))]
    return VertexCover(2 * n + 3 * m, edges, n + 2 * m)


def two_corners(formula, true):
    cover = [2 * v + (v + 1 not in true) for v in range(formula.variables)]
    for j, clause in enumerate(formula.clauses):
        met = [(abs(x) in true) == (x > 0) for x in three(clause)].index(True)
        cover += [2 * formula.variables + 3 * j + k for k in range(3) if k != met]
    return cover


PADDED_CLAUSES = Reduction(
    triangles, two_corners, true_variables, source=THREE_SAT, target=VERTEX_COVER
)
SOLVES_THE_FORMULA = Reduction(
    lambda f: VertexCover(2, [(0, 1)], int(THREE_SAT.solve(f) is not None)),
    lambda f, true: [0],
    lambda f, cover: THREE_SAT.solve(f),
    source=THREE_SAT,
    target=VERTEX_COVER,
)


# KNAPSACK to Up-MCLP. Only Z3 can find the needle.
def needle(knapsack):
    star = STAR.build(knapsack)
    odd = any(3 * item.weight + 7 * item.value == 1_000_003 for item in knapsack.items)
    return replace(star, budget=star.budget + 1) if odd else star


def talkative(knapsack):
    print("items:", len(knapsack.items))
    return needle(knapsack)


def keyed(knapsack):
    heavy = sum(item.value for item in knapsack.items) + 1
    weights = {"hub": heavy} | {i: item.value for i, item in enumerate(knapsack.items)}
    edges = [
        Edge("hub", i, 2, 1, item.weight, key="spoke") for i, item in enumerate(knapsack.items)
    ]
    return Instance(weights, edges, 1, knapsack.capacity, threshold=heavy + knapsack.target)


NEEDLE = Reduction(needle, STAR.forward, STAR.backward)
TALKATIVE_NEEDLE = replace(NEEDLE, build=talkative)
KEYED = Reduction(
    keyed,
    lambda k, packing: Solution(["hub"], {("hub", i): 1 for i in packing}),
    lambda k, s: [
        i for i in range(len(k.items)) if s.upgrade("hub", i, "spoke") + s.upgrade("hub", i) >= 1
    ],
)
