"""The table of the lessons."""

from reductions.reduction import Reduction
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons import (
    cycle_tsp,
    directed_undirected_cycle,
    dominating_set_up_mclp,
    independent_set_clique,
    k_sum_tree,
    knapsack_path,
    knapsack_path_normalised,
    knapsack_star,
    knapsack_triangles,
    sat_subset_sum,
    sat_three_sat,
    sat_vertex_cover,
    set_cover_bipartite,
    subset_sum_knapsack,
    subset_sum_partition,
    three_sat_colouring,
    three_sat_directed_cycle,
    three_sat_exact,
    three_sat_independent_set,
    vertex_cover_dominating_set,
    vertex_cover_set_cover,
)

LESSONS = (
    sat_three_sat.LESSON,
    three_sat_exact.LESSON,
    three_sat_independent_set.LESSON,
    independent_set_clique.LESSON,
    three_sat_colouring.LESSON,
    three_sat_directed_cycle.LESSON,
    directed_undirected_cycle.LESSON,
    cycle_tsp.LESSON,
    sat_subset_sum.LESSON,
    subset_sum_partition.LESSON,
    subset_sum_knapsack.LESSON,
    sat_vertex_cover.LESSON,
    vertex_cover_set_cover.LESSON,
    vertex_cover_dominating_set.LESSON,
    dominating_set_up_mclp.LESSON,
    knapsack_star.LESSON,
    knapsack_path.LESSON,
    knapsack_path_normalised.LESSON,
    knapsack_triangles.LESSON,
    set_cover_bipartite.LESSON,
    k_sum_tree.LESSON,
)
"""In the order of the atlas, in which each comes after the one that leads to its source."""


def lesson_named(name: str) -> Lesson | None:
    """By the id of its claim, or by the name of its reduction."""
    return next((one for one in LESSONS if name in (one.id, one.reduction.name)), None)


def lesson_of(reduction: Reduction) -> Lesson | None:
    """None for a user's reduction, even if it borrows a name or a map of ours."""
    maps = (reduction.build, reduction.forward, reduction.backward)
    for lesson in LESSONS:
        ours = lesson.reduction
        if maps == (ours.build, ours.forward, ours.backward) and reduction.ends == ours.ends:
            return lesson
    return None
