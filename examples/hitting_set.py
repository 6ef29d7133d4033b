"""VERTEX COVER reduces to HITTING SET, which is a target of our own.

An instance is (elements, groups, size). It asks for at most `size` of the elements 0, 1, ..., with
one in each group.
"""

from itertools import combinations

from upmclp import VERTEX_COVER, Problem, Reduction


def hits_every_group(instance, chosen):
    elements, groups, size = instance
    is_a_choice = set(chosen) <= set(range(elements)) and len(chosen) <= size
    return is_a_choice and all(set(group) & set(chosen) for group in groups)


def small_choices(instance):
    elements, _, size = instance
    for count in range(size + 1):
        yield from combinations(range(elements), count)


def has_only_its_elements(instance):
    elements, groups, _ = instance
    return all(0 <= x < elements for group in groups for x in group)


HITTING_SET = Problem(
    name="HITTING SET", check=hits_every_group, guesses=small_choices, legal=has_only_its_elements
)


def build(graph):
    """The elements are the vertices, and each edge is a group of two."""
    return graph.vertices, graph.edges, graph.size


def same(graph, chosen):
    return chosen


REDUCTION = Reduction(
    build, same, same, name="hitting-set", source=VERTEX_COVER, target=HITTING_SET
)
