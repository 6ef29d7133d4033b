"""The table of the reductions."""

from reductions import (
    k_sum_tree,
    knapsack_path,
    knapsack_path_normalised,
    knapsack_star,
    knapsack_triangles,
    sat_subset_sum,
    sat_vertex_cover,
    set_cover_bipartite,
    subset_sum_knapsack,
    vertex_cover_set_cover,
)

TEXTBOOK_REDUCTIONS = (
    sat_subset_sum.SAT_TO_SUBSET_SUM,
    subset_sum_knapsack.SUBSET_SUM_TO_KNAPSACK,
    sat_vertex_cover.SAT_TO_VERTEX_COVER,
    vertex_cover_set_cover.VERTEX_COVER_TO_SET_COVER,
)
"""Each of these gets a claim under its own name, with the checks that any reduction gets."""

REDUCTIONS = (
    *TEXTBOOK_REDUCTIONS,
    knapsack_star.STAR,
    knapsack_path.PATH,
    knapsack_path_normalised.NORMALISED_PATH,
    knapsack_triangles.TRIANGLES,
    set_cover_bipartite.BIPARTITE,
    k_sum_tree.K_SUM_TO_TREE,
)
"""The others are results of the paper or of ours, and have files of their own in verify/claims."""
