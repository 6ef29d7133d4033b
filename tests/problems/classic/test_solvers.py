"""The solvers and the guesses against brute force, which is written here from the definitions."""

from itertools import combinations, permutations, product
from random import Random

import networkx as nx
import pytest

import upmclp as u
from verify.engine.fuzzing import fuzz


def pairs(draw, n, listing=combinations):
    share = draw.choice((0.3, 0.5, 0.8))
    return [pair for pair in listing(range(n), 2) if draw.random() < share]


def subsets(members):
    return [list(c) for k in range(len(members) + 1) for c in combinations(members, k)]


def steps(order):
    return [(order[i - 1], order[i]) for i in range(len(order))]


def formula(draw, n, kind, width):
    variables = range(1, n + 4)
    clauses = [
        [draw.choice((x, -x)) for x in draw.sample(variables, min(len(variables), width()))]
        for _ in range(draw.randint(0, 9 * len(variables)))
    ]
    true = [
        s
        for s in subsets(variables)
        if all(any((abs(x) in s) == (x > 0) for x in c) for c in clauses)
    ]
    return kind(len(variables), clauses), true


def sat(draw, n):
    return formula(draw, n, u.Cnf, lambda: draw.randint(2, 6))


def exact_three_sat(draw, n):
    return formula(draw, n, u.Formula, lambda: 3)


def independent_set(draw, n):
    edges, size = pairs(draw, n), draw.randint(0, n + 1)
    sets = [s for s in subsets(range(n)) if not {*combinations(s, 2)} & {*edges}]
    return u.IndependentSet(n, edges, size), [s for s in sets if len(s) >= size]


def clique(draw, n):
    edges, size = pairs(draw, n), draw.randint(0, n + 1)
    sets = [s for s in subsets(range(n)) if {*combinations(s, 2)} <= {*edges}]
    return u.Clique(n, edges, size), [s for s in sets if len(s) >= size]


def dominating_set(draw, n):
    edges, size = pairs(draw, n), draw.randint(0, 3)
    near = [{v, *(x for edge in edges if v in edge for x in edge)} for v in range(n)]
    sets = [s for s in subsets(range(n)) if all(around & {*s} for around in near)]
    return u.DominatingSet(n, edges, size), [s for s in sets if len(s) <= size]


def three_colouring(draw, n):
    edges = pairs(draw, n)
    proper = [c for c in product(range(3), repeat=n) if all(c[a] != c[b] for a, b in edges)]
    return u.Graph(n, edges), [dict(enumerate(colours)) for colours in proper]


def hamiltonian_cycle(draw, n):
    edges = pairs(draw, n)
    ways = {*edges, *((b, a) for a, b in edges)}
    orders = permutations(range(n)) if n >= 3 else []
    return u.Graph(n, edges), [list(order) for order in orders if {*steps(order)} <= ways]


def directed_hamiltonian_cycle(draw, n):
    arcs = pairs(draw, n, permutations)
    orders = permutations(range(n)) if n >= 2 else []
    return u.Digraph(n, arcs), [list(order) for order in orders if {*steps(order)} <= {*arcs}]


def tsp(draw, n):
    n = max(1, n)
    table = [[draw.randint(-3, 9) for _ in range(n)] for _ in range(n)]
    lengths = {p: sum(table[a][b] for a, b in steps(p)) for p in permutations(range(n))}
    limit = min(lengths.values()) + draw.choice((-1, 0, 3))
    return u.Tsp(table, limit), [list(p) for p in lengths if lengths[p] <= limit]


def partition(draw, n):
    numbers = [draw.randint(1, 12) for _ in range(n + 1)]
    halves = [s for s in subsets(range(n + 1)) if 2 * sum(numbers[i] for i in s) == sum(numbers)]
    return u.Partition(numbers), halves


@pytest.mark.medium
@pytest.mark.parametrize(
    "drawn",
    [
        *(sat, exact_three_sat, independent_set, clique, dominating_set, three_colouring),
        *(hamiltonian_cycle, directed_hamiltonian_cycle, tsp, partition),
    ],
)
def test_the_solver_finds_a_witness_and_the_guesses_hold_them_all(drawn):
    problem = getattr(u, drawn.__name__.upper())
    answers = []
    for seed in range(140):
        instance, witnesses = drawn(Random(seed), seed % 7)
        found = problem.solve(instance)
        assert found in witnesses if witnesses else found is None
        accepted = [guess for guess in problem.guesses(instance) if problem.check(instance, guess)]
        assert sorted(map(str, accepted)) == sorted(map(str, witnesses))
        answers.append(bool(witnesses))
    assert 14 <= sum(answers) <= 126


@pytest.mark.medium
def test_the_largest_set_is_found_where_a_greedy_choice_would_miss_it():
    """On a graph of a few vertices, the first branch of a search is nearly always the best."""
    for seed in range(150):
        graph = nx.gnp_random_graph(18, 0.35, seed)
        complement = nx.complement(graph)
        _, best = nx.max_weight_clique(complement, weight=None)
        for size in (best, best + 1):
            independent = u.INDEPENDENT_SET.solve(u.IndependentSet.from_networkx(graph, size))
            joined = u.CLIQUE.solve(u.Clique.from_networkx(complement, size))
            assert (independent is None, joined is None) == (size > best, size > best)


@pytest.mark.medium
@pytest.mark.parametrize("unit", [1, 10**30])
def test_a_tsp_beyond_the_table_is_solved_exactly(unit):
    draw = Random(unit)
    table = [[unit * draw.randint(1, 9) + draw.randrange(2) for _ in range(13)] for _ in range(13)]
    shortest = {(1, 0): 0}  # By the cities visited, as bits, and the last of them.
    for _ in range(12):
        longer = {}
        for ((seen, last), length), city in product(shortest.items(), range(13)):
            if not seen >> city & 1:
                key, total = (seen | 1 << city, city), length + table[last][city]
                longer[key] = min(total, longer.get(key, total))
        shortest = longer
    best = min(length + table[last][0] for (_, last), length in shortest.items())
    assert u.Tsp(table, best).accepts(u.TSP.solve(u.Tsp(table, best)))
    assert u.TSP.solve(u.Tsp(table, best - 1)) is None


@pytest.mark.slow
def test_z3_gets_through_a_gadget_that_is_too_large_for_one_short_slice():
    formula, _ = u.EXACT_THREE_SAT.generators.planted(Random(0), 300, 600, 0)
    graph = u.THREE_SAT_TO_COLOURING.build(u.Formula(300, formula.clauses * 12))
    assert u.THREE_COLOURING.check(graph, u.THREE_COLOURING.solve(graph))


def test_many_of_the_random_exact_formulas_are_nos():
    def answer(formula):
        yield {"NO"} if u.THREE_SAT.solve(formula) is None else set()

    tally = fuzz(answer, u.EXACT_THREE_SAT.strategy, 60, scope="", seed_key="").run(0, 0)
    assert tally.tags["NO"] >= 12
