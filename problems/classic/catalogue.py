"""The table of the textbook problems. The claim `textbook-solvers` tests each of them."""

from problems.classic import (
    clique,
    directed_hamiltonian_cycle,
    dominating_set,
    exact_three_sat,
    hamiltonian_cycle,
    independent_set,
    k_sum,
    partition,
    sat,
    set_cover,
    subset_sum,
    three_colouring,
    three_sat,
    tsp,
    vertex_cover,
)

CLASSIC_PROBLEMS = (
    sat.SAT,
    three_sat.THREE_SAT,
    exact_three_sat.EXACT_THREE_SAT,
    independent_set.INDEPENDENT_SET,
    clique.CLIQUE,
    vertex_cover.VERTEX_COVER,
    dominating_set.DOMINATING_SET,
    set_cover.SET_COVER,
    three_colouring.THREE_COLOURING,
    directed_hamiltonian_cycle.DIRECTED_HAMILTONIAN_CYCLE,
    hamiltonian_cycle.HAMILTONIAN_CYCLE,
    tsp.TSP,
    subset_sum.SUBSET_SUM,
    partition.PARTITION,
    k_sum.K_SUM,
)
