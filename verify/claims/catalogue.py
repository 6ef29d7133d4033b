"""The table of the results. pytest, `upmclp verify` and `upmclp report` all run from it."""

from collections.abc import Iterable
from difflib import get_close_matches

from problems.errors import InputError, quoted
from verify.claims.beyond import (
    approximation,
    bipartite,
    k_sum,
    quasi_polynomial,
    textbook,
    textbook_faults,
    triangles,
    uniform_trees,
)
from verify.claims.paper import (
    assumptions,
    integrality,
    np_completeness,
    path_algorithm,
    path_gadget,
    rounding_errata,
    star_gadget,
    star_greedy,
    tree_algorithm,
)
from verify.claims.tools import (
    agreement_faults,
    cycle_solver,
    every_solver,
    exported_model,
    knapsack_solver,
    least_spend,
    network_solver,
    path_solver,
    piece_table,
    search,
    smt_encoding,
    textbook_solvers,
    tree_solver,
)
from verify.engine.claim import Claim, Section

RESULTS = (
    assumptions.RESULT,
    star_greedy.RESULT,
    star_gadget.RESULT,
    path_algorithm.RESULT,
    path_solver.RESULT,
    path_gadget.RESULT,
    integrality.RESULT,
    rounding_errata.RESULT,
    tree_algorithm.RESULT,
    np_completeness.RESULT,
    tree_solver.RESULT,
    piece_table.RESULT,
    uniform_trees.RESULT,
    k_sum.RESULT,
    quasi_polynomial.RESULT,
    approximation.RESULT,
    triangles.RESULT,
    bipartite.RESULT,
    textbook.RESULT,
    textbook_faults.RESULT,
    cycle_solver.RESULT,
    network_solver.RESULT,
    every_solver.RESULT,
    search.RESULT,
    least_spend.RESULT,
    exported_model.RESULT,
    knapsack_solver.RESULT,
    agreement_faults.RESULT,
    textbook_solvers.RESULT,
    smt_encoding.RESULT,
)
"""Within each section of the report, and in the complexity map, they come in this order."""

SECTIONS = {
    section: [claim for result in RESULTS for claim in result.claims if claim.section is section]
    for section in Section
}
CLAIMS = {claim.id: claim for claims in SECTIONS.values() for claim in claims}
MAP = [row for result in RESULTS for row in result.rows]
SLIPS = [slip for result in RESULTS for slip in result.slips]


def select(names: Iterable[str] = ()) -> list[Claim]:
    """The claims with these ids, or in these sections; all of them if there are no names."""
    chosen: dict[str, Claim] = {}
    for name in names:
        if name in SECTIONS:
            chosen |= {claim.id: claim for claim in SECTIONS[Section(name)]}
        elif name in CLAIMS:
            chosen[name] = CLAIMS[name]
        else:
            close = get_close_matches(name, [*CLAIMS, *SECTIONS]) or ["thm1", "example1", *SECTIONS]
            raise InputError(f"there is no claim {quoted(name)}; try {', '.join(close)}")
    return list((chosen or CLAIMS).values())
