"""The table of the textbook problems. The claim `textbook-solvers` tests each of them."""

from problems.classic import k_sum, set_cover, subset_sum, three_sat, vertex_cover

CLASSIC_PROBLEMS = (
    three_sat.THREE_SAT,
    subset_sum.SUBSET_SUM,
    k_sum.K_SUM,
    vertex_cover.VERTEX_COVER,
    set_cover.SET_COVER,
)
