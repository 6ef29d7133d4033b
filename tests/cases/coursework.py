"""Textbook reductions on problems that the student has described: five sound, and seven not."""

from dataclasses import replace
from itertools import combinations, product
from random import Random

from hypothesis import strategies as st

from upmclp import (
    KNAPSACK,
    SET_COVER,
    SUBSET_SUM,
    THREE_SAT,
    Knapsack,
    Problem,
    Reduction,
)


def same(_, witness):
    return list(witness)


# INDEPENDENT SET and CLIQUE. An instance is (nodes, edges, k).
def sets_of_k(graph):
    nodes, _, k = graph
    return combinations(nodes, k)


def joined(graph, chosen):
    return [(a, b) in graph[1] or (b, a) in graph[1] for a, b in combinations(chosen, 2)]


def has_k(graph, chosen):
    return len(set(chosen) & set(graph[0])) == len(chosen) == graph[2]


@st.composite
def graphs(draw):
    nodes = list(range(draw(st.integers(1, 6))))
    edges = {pair for pair in combinations(nodes, 2) if draw(st.booleans())}
    return nodes, edges, draw(st.integers(1, len(nodes)))


def small_graphs():
    for n in range(1, 5):
        pairs = list(combinations(range(n), 2))
        for kept, k in product(product((0, 1), repeat=len(pairs)), range(1, n + 1)):
            yield list(range(n)), {pair for pair, yes in zip(pairs, kept, strict=True) if yes}, k


def graphs_of_size(n):
    draw = Random(n)
    hidden = set(draw.sample(range(n), n // 2))
    edges = {pair for pair in combinations(range(n), 2) if draw.random() < 0.5}
    edges = {pair for pair in edges if not hidden.issuperset(pair)}
    return [(list(range(n)), edges, k) for k in (n // 2, n // 2 + 2)]


INDEPENDENT_SET = Problem(
    name="INDEPENDENT SET",
    check=lambda graph, chosen: has_k(graph, chosen) and not any(joined(graph, chosen)),
    guesses=sets_of_k,
    strategy=graphs(),
    small_instances=small_graphs,
    of_size=graphs_of_size,
)
CLIQUE = Problem(
    name="CLIQUE",
    check=lambda graph, chosen: has_k(graph, chosen) and all(joined(graph, chosen)),
    guesses=sets_of_k,
)


def complement(graph):
    nodes, edges, k = graph
    return nodes, set(combinations(nodes, 2)) - edges, k


COMPLEMENT = Reduction(complement, same, same, source=INDEPENDENT_SET, target=CLIQUE)
SEARCHES_AGAIN = replace(COMPLEMENT, backward=lambda graph, _: INDEPENDENT_SET.solve(graph))


def occurrences(name):
    """3-SAT to INDEPENDENT SET, with a node called `name(clause, literal)` for each literal."""

    def literals(formula):
        return [(j, x) for j, clause in enumerate(formula.clauses) for x in clause]

    def build(formula):
        pairs = combinations(literals(formula), 2)
        edges = {(name(*a), name(*b)) for a, b in pairs if a[0] == b[0] or a[1] == -b[1]}
        return [name(*each) for each in literals(formula)], edges, len(formula.clauses)

    def forward(formula, true):
        met = (next(x for x in c if (abs(x) in true) == (x > 0)) for c in formula.clauses)
        return [name(j, x) for j, x in enumerate(met)]

    def backward(formula, chosen):
        return list({x for j, x in literals(formula) if x > 0 and name(j, x) in chosen})

    return Reduction(build, forward, backward, source=THREE_SAT, target=INDEPENDENT_SET)


OCCURRENCES = occurrences(lambda j, x: (j, x))
GLUED_NAMES = occurrences(lambda j, x: f"{j}{x}")


# PARTITION. A witness lists the positions of one half.
def halves(numbers):
    positions = range(len(numbers))
    return (part for size in positions for part in combinations(positions, size))


PARTITION = Problem(
    name="PARTITION",
    check=lambda numbers, part: 2 * sum(numbers[i] for i in set(part)) == sum(numbers),
    guesses=halves,
    strategy=st.builds(
        lambda numbers, more: [*numbers, max(1, abs(numbers[0] - sum(numbers[1:])) + more)],
        st.lists(st.integers(1, 10**20), min_size=1, max_size=5),
        st.integers(0, 1),
    ),
)


def two_more(problem):
    """The first new number makes a half with exactly the target; the two can never share one."""
    total, target = sum(problem.numbers), problem.target
    return [*problem.numbers, 2 * total + target, total + 3 * target]


def without_the_new(problem, part):
    return [i for i in part if i < len(problem.numbers)]


def beside_the_first(problem, part):
    n = len(problem.numbers)
    return [i for i in range(n) if (i in part) == (n in part)]


TWO_MORE = Reduction(
    two_more,
    lambda problem, chosen: [*chosen, len(problem.numbers)],
    beside_the_first,
    source=SUBSET_SUM,
    target=PARTITION,
)
EITHER_HALF = replace(TWO_MORE, backward=without_the_new)


def halved_as_a_float(numbers):
    half = sum(numbers) / 2
    return Knapsack([(x, x) for x in numbers], int(half), int(half + 0.5))


FLOAT_HALF = Reduction(halved_as_a_float, same, same, source=PARTITION, target=KNAPSACK)


# 3-COLOURING. An instance is (nodes, edges), and a witness a dict of colours.
def colour(graph, colours=None):
    """Backtrack on the node with the fewest colours left."""
    (nodes, edges), colours = graph, colours or {}
    free = {v: {0, 1, 2} for v in nodes if v not in colours}
    for a, b in [*edges, *(edge[::-1] for edge in edges)]:
        free.get(a, set()).discard(colours.get(b))
    if not free:
        return colours
    v = min(free, key=lambda v: len(free[v]))
    tried = (colour(graph, colours | {v: c}) for c in sorted(free[v]))
    return next((found for found in tried if found), None)


THREE_COLOURING = Problem(
    name="3-COLOURING",
    solve=colour,
    check=lambda graph, colours: all(colours[a] != colours[b] for a, b in graph[1]),
    guesses=lambda g: (
        dict(zip(g[0], c, strict=True)) for c in product(range(3), repeat=len(g[0]))
    ),
)


def gates(formula):
    """Each is a triangle (left, right, out), whose left and right are joined to its two inputs."""
    for j, clause in enumerate(formula.clauses):
        last, found = clause[0], []
        for k, literal in enumerate(clause[1:]):
            found.append((last, literal, [(j, k, corner) for corner in range(3)]))
            last = (j, k, 2)
        yield found, last


def palette(formula):
    edges = [("F", "T"), ("F", "B"), ("T", "B")]
    for x in range(1, formula.variables + 1):
        edges += [(x, -x), (x, "B"), (-x, "B")]
    for found, last in gates(formula):
        for a, b, (left, right, out) in found:
            edges += [(a, left), (b, right), (left, right), (left, out), (right, out), (out, "B")]
        edges.append((last, "F"))
    return list(dict.fromkeys(v for edge in edges for v in edge)), edges


def painted(formula, true):
    colours = {"F": 0, "T": 1, "B": 2}
    for x in range(1, formula.variables + 1):
        colours |= {x: int(x in true), -x: int(x not in true)}
    for found, _ in gates(formula):
        for a, b, corners in found:
            three = (0, 2, 1) if colours[a] else (2, 0, 1) if colours[b] else (1, 2, 0)
            colours |= zip(corners, three, strict=True)
    return colours


def coloured_like(formula, colours, true_colour):
    return [x for x in range(1, formula.variables + 1) if colours[x] == true_colour]


PALETTE = Reduction(
    palette,
    painted,
    lambda formula, colours: coloured_like(formula, colours, colours["T"]),
    source=THREE_SAT,
    target=THREE_COLOURING,
)
TRUE_IS_ONE = replace(PALETTE, backward=lambda formula, colours: coloured_like(formula, colours, 1))


# HITTING SET and DOMINATING SET, both with (nodes, groups, k).
def up_to_k(instance):
    nodes, _, k = instance
    return (chosen for size in range(k + 1) for chosen in combinations(nodes, size))


HITTING_SET = Problem(
    name="HITTING SET",
    check=lambda h, chosen: len(chosen) <= h[2] and all(set(group) & set(chosen) for group in h[1]),
    guesses=up_to_k,
)


def transposed(family):
    sets = range(len(family.sets))
    return (
        sets,
        [[i for i in sets if x in family.sets[i]] for x in range(family.elements)],
        family.size,
    )


TRANSPOSED = Reduction(transposed, same, same, source=SET_COVER, target=HITTING_SET)


def dominates(graph, chosen):
    nodes, edges, k = graph
    near = {v for edge in edges if not set(edge).isdisjoint(chosen) for v in edge}
    return len(chosen) <= k and near.union(chosen) == set(nodes)


DOMINATING_SET = Problem(name="DOMINATING SET", check=dominates, guesses=up_to_k)


def split_graph(family):
    """The sets are a clique. The elements are numbered from 200, to keep them apart."""
    if (
        not family.elements
        or len({x for members in family.sets for x in members}) < family.elements
    ):
        return [*range(family.elements)], [], 0
    sets = range(len(family.sets))
    edges = [*combinations(sets, 2), *((i, 200 + x) for i in sets for x in family.sets[i])]
    return [*sets, *range(200, 200 + family.elements)], edges, family.size


def a_set_for_each(family, chosen):
    def holder(x):
        return next(i for i, members in enumerate(family.sets) if x in members)

    return list({v if v < 200 else holder(v - 200) for v in chosen})


FROM_200 = Reduction(
    split_graph,
    lambda family, chosen: chosen if family.elements else [],
    a_set_for_each,
    source=SET_COVER,
    target=DOMINATING_SET,
)
FIRST_TWENTY = replace(
    TRANSPOSED, build=lambda family: (lambda h: (h[0], h[1][:20], h[2]))(transposed(family))
)
