"""EXACT COVER reduces to SUBSET SUM. This shows how to bring a source of one's own.

An instance is (elements, sets). It asks for some of the sets that hold each of the elements
0, 1, ... exactly once. A witness lists their positions.
"""

from itertools import combinations
from random import Random

from hypothesis import strategies as st

from upmclp import SUBSET_SUM, Problem, Reduction, SubsetSum


def subsets(members):
    for count in range(len(members) + 1):
        yield from combinations(members, count)


def covers_exactly(instance, chosen):
    elements, sets = instance
    if not set(chosen) <= set(range(len(sets))):
        return False
    return sorted(x for i in chosen for x in sets[i]) == list(range(elements))


@st.composite
def instances(draw):
    elements = draw(st.integers(1, 4))
    members = st.sets(st.integers(0, elements - 1), min_size=1).map(sorted)
    return elements, draw(st.lists(members, min_size=1, max_size=5))


def small_instances():
    for elements in (1, 2, 3):
        possible = [members for members in subsets(range(elements)) if members]
        for count in (1, 2, 3):
            for sets in combinations(possible, count):
                yield elements, sets


def of_size(n):
    """Triples that cover everything, among random ones; and the same with an element too many."""
    draw = Random(n)
    order = draw.sample(range(3 * n), 3 * n)
    sets = [order[i : i + 3] for i in range(0, 3 * n, 3)]
    sets += [draw.sample(order, 3) for _ in range(n)]
    draw.shuffle(sets)
    return [(3 * n, sets), (3 * n + 1, sets)]


EXACT_COVER = Problem(
    name="EXACT COVER",
    check=covers_exactly,
    guesses=lambda instance: subsets(range(len(instance[1]))),
    strategy=instances(),
    small_instances=small_instances,
    of_size=of_size,
)


def build(instance):
    """A number has a digit for each element. The base is so large that nothing is carried."""
    elements, sets = instance

    def number(members):
        return sum((len(sets) + 1) ** x for x in members)

    return SubsetSum([number(members) for members in sets], number(range(elements)))


def same(instance, chosen):
    return chosen


REDUCTION = Reduction(build, same, same, name="exact-cover", source=EXACT_COVER, target=SUBSET_SUM)
