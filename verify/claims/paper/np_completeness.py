"""The conclusions of Theorems 3 and 5: on stars and on paths, the question is NP-complete."""

from functools import partial

from problems import verifier
from problems.generators.grids import NetworkGrid
from problems.generators.layouts import Layout
from problems.network import Node
from verify.algorithm.certificates import (
    ACCEPTED,
    FORGED,
    NOT_FEASIBLE,
    accepts_exactly_a_yes,
    drawn_solution,
    judges_as_the_checker,
)
from verify.algorithm.faults import with_fault
from verify.claims.result import Result, paper
from verify.engine.check import Check
from verify.engine.claim import broken
from verify.engine.effort import Effort
from verify.engine.fuzzing import sample
from verify.engine.sweeps import sweep
from verify.engine.tally import Property
from verify.proofs.running import coq_check
from verify.proofs.theorem import completeness_theorem, membership_theorem
from verify.reduction.chains import CHAINS


@paper("np-membership", "Up-MCLP is in NP, on any network whose numbers are all integers")
def membership(effort: Effort) -> list[Check]:
    grid = NetworkGrid(
        "network",
        effort.pick(3, 3, 4),
        edges=((1, 0, 1), (2, 1, 2), (3, 2, 1)),
        radii=(1, 2),
        budgets=(1, 3),
        facilities=(1, 2),
    )
    return [
        _against_the_checker(judges_as_the_checker, "network", effort),
        sweep(accepts_exactly_a_yes, grid, size=f"n ≤ {grid.nodes}"),
        coq_check(membership_theorem(), effort),
    ]


@paper(
    "np-complete-star",
    "Theorem 3 in full, given Cook's theorem: Up-MCLP is NP-complete on stars with one facility, "
    "integers for all numbers, and uniform costs and bounds",
)
def complete_on_stars(effort: Effort) -> list[Check]:
    return _complete_on("star", effort)


@paper(
    "np-complete-path",
    "Theorem 5 in full, given Cook's theorem: Up-MCLP is NP-complete on paths with p facilities, "
    "integers for all numbers, and uniform costs and bounds",
)
def complete_on_paths(effort: Effort) -> list[Check]:
    return _complete_on("path", effort)


def _complete_on(shape: Layout, effort: Effort) -> list[Check]:
    chain = CHAINS[shape]
    return [
        _against_the_checker(judges_as_the_checker, shape, effort),
        chain.examples(),
        coq_check(completeness_theorem(chain.whole, *chain.steps), effort),
    ]


def _against_the_checker(holds: Property, shape: Layout, effort: Effort) -> Check:
    return sample(
        holds,
        partial(drawn_solution, shape),
        effort.pick(100, 500, 5_000),
        scope=f"the verifier against the checker, on {shape}s of 2 to 9 nodes, with true and "
        "false certificates",
        needs={ACCEPTED: 0.5, NOT_FEASIBLE: 0.1, FORGED: 0.1},
    )


def _walks_in_any_order(
    sites: list[Node], links: list[verifier.Link], arrivals: list[verifier.Arrival]
) -> bool:
    starts = [(site, 0) for site in sites]
    return all(
        arrival in starts or any(verifier.leads_to(links, other, arrival) for other in arrivals)
        for arrival in arrivals
    )


_IN_ANY_ORDER = with_fault(judges_as_the_checker, verifier, "are_walks", _walks_in_any_order)

RESULT = Result(
    claims=[
        membership,
        complete_on_stars,
        complete_on_paths,
        broken(
            "verifier-order",
            "Verifier: a later node may vouch for an earlier one",
            _against_the_checker(_IN_ANY_ORDER, "network", Effort.STANDARD),
        ),
    ]
)
