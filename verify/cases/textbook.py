"""Instances of the textbook problems: random ones, every small one, and ever larger ones."""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, product
from random import Random

from hypothesis import strategies as st

from problems.textbook import Formula, SetCover, SubsetSum, VertexCover


@st.composite
def formulas(draw: st.DrawFn) -> Formula:
    """Few variables and some short clauses make both answers common."""
    variables = draw(st.integers(1, 4))
    literal = st.sampled_from([sign * x for x in range(1, variables + 1) for sign in (1, -1)])
    widths = draw(st.lists(st.sampled_from([1, 2, 3, 1, 3]), min_size=2, max_size=7))
    clauses = [[draw(literal) for _ in range(width)] for width in widths]
    if draw(st.integers(0, 3)) == 2:  # Deny all of one clause, which no assignment can survive.
        clauses[1:] = [*([-x] for x in clauses[0]), *clauses[1:]][:6]
    return Formula(variables, clauses)


def small_formulas() -> Iterator[Formula]:
    """Up to three clauses over two variables, and up to two of full width over three."""
    short = [clause for width in range(3) for clause in combinations((1, -1, 2, -2), width)]
    full = list(product((1, -1), (2, -2), (3, -3)))
    for variables, clauses, most in ((2, short, 3), (3, full, 2)):
        for count in range(most + 1):
            yield from (Formula(variables, chosen) for chosen in combinations(clauses, count))


def formulas_of_size(size: int) -> Iterator[Formula]:
    draw = Random(size)
    clauses = [
        [draw.randint(1, size), -draw.randint(1, size), draw.randint(1, size)] for _ in range(size)
    ]
    yield Formula(size, clauses)  # YES: make every variable true.
    yield Formula(size, [*clauses[2:], [1], [-1]])


@st.composite
def subset_sums(draw: st.DrawFn) -> SubsetSum:
    """The target is the sum of a subset, or just misses it."""
    numbers = draw(
        st.lists(st.integers(1, draw(st.sampled_from([9, 60, 2**64]))), min_size=1, max_size=8)
    )
    total = sum(x for x in numbers if draw(st.booleans()))
    return SubsetSum(numbers, max(1, total + draw(st.sampled_from([0, 1, 0, -1]))))


def small_subset_sums() -> Iterator[SubsetSum]:
    for count in range(1, 4):
        for numbers in combinations_with_replacement(range(1, 6), count):
            yield from (SubsetSum(numbers, target) for target in range(1, sum(numbers) + 2))


def subset_sums_of_size(size: int) -> Iterator[SubsetSum]:
    draw = Random(size)
    numbers = [2 * draw.randrange(2 ** (size - 1), 2**size) for _ in range(size)]
    yield from (SubsetSum(numbers, sum(numbers[::2]) + odd) for odd in (0, 1))


@st.composite
def vertex_covers(draw: st.DrawFn) -> VertexCover:
    vertices = draw(st.integers(2, 7))
    edges = [pair for pair in combinations(range(vertices), 2) if draw(st.booleans())]
    return VertexCover(vertices, edges, draw(st.integers(0, 2 * vertices // 3)))


def small_vertex_covers() -> Iterator[VertexCover]:
    for vertices in range(5):
        pairs = list(combinations(range(vertices), 2))
        for edges in (
            chosen for count in range(len(pairs) + 1) for chosen in combinations(pairs, count)
        ):
            yield from (VertexCover(vertices, edges, size) for size in range(max(1, vertices)))


def vertex_covers_of_size(size: int) -> Iterator[VertexCover]:
    """Pairs that need a vertex each, and further edges that the even vertices also cover."""
    draw = Random(size)
    edges = [[2 * i, 2 * i + 1] for i in range(size)]
    edges += [draw.sample(range(0, 2 * size, 2), 2) for _ in range(2 * size)]
    yield from (VertexCover(2 * size, edges, most) for most in (size, size - 1))


@st.composite
def set_covers(draw: st.DrawFn) -> SetCover:
    elements = draw(st.integers(1, 5))
    members = st.lists(st.integers(0, elements - 1), min_size=1, max_size=4)
    sets = draw(st.lists(members, min_size=1, max_size=4))
    if draw(st.booleans()):  # So that it is the size that decides, and not a stray element.
        sets.append([x for x in range(elements) if not any(x in chosen for chosen in sets)])
    return SetCover(elements, sets, draw(st.sampled_from([2, 1, 2, 3, 0])))


def small_set_covers() -> Iterator[SetCover]:
    for elements in range(4):
        subsets = [s for count in range(elements + 1) for s in combinations(range(elements), count)]
        for count in range(3):
            for sets in combinations(subsets, count):
                yield from (SetCover(elements, sets, size) for size in range(count + 1))


def set_covers_of_size(size: int) -> Iterator[SetCover]:
    """Some disjoint triples hold everything, among as many random triples."""
    draw = Random(size)
    sets = [draw.sample(range(3 * size), 3) for _ in range(size)]
    sets += [[3 * i, 3 * i + 1, 3 * i + 2] for i in range(size)]
    yield from (SetCover(3 * size, sets, most) for most in (size, size - 1))
