"""The table of the reductions."""

from reductions import (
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

TEXTBOOK_REDUCTIONS = (
    sat_three_sat.SAT_TO_THREE_SAT,
    three_sat_exact.THREE_SAT_TO_EXACT,
    three_sat_independent_set.THREE_SAT_TO_INDEPENDENT_SET,
    independent_set_clique.INDEPENDENT_SET_TO_CLIQUE,
    three_sat_colouring.THREE_SAT_TO_COLOURING,
    three_sat_directed_cycle.THREE_SAT_TO_DIRECTED_CYCLE,
    directed_undirected_cycle.DIRECTED_TO_UNDIRECTED_CYCLE,
    cycle_tsp.CYCLE_TO_TSP,
    sat_subset_sum.SAT_TO_SUBSET_SUM,
    subset_sum_partition.SUBSET_SUM_TO_PARTITION,
    subset_sum_knapsack.SUBSET_SUM_TO_KNAPSACK,
    sat_vertex_cover.SAT_TO_VERTEX_COVER,
    vertex_cover_set_cover.VERTEX_COVER_TO_SET_COVER,
    vertex_cover_dominating_set.VERTEX_COVER_TO_DOMINATING_SET,
    dominating_set_up_mclp.DOMINATING_SET_TO_UP_MCLP,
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
