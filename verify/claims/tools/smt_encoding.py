"""Z3's formula for a solution, on which its proofs rest."""

from dataclasses import replace
from fractions import Fraction
from itertools import compress
from random import Random

from problems.checker import check
from problems.generators.networks import with_sites
from problems.generators.small_networks import RATIONAL, small_network
from problems.network import Instance, Solution
from verify.claims.result import Result, tool
from verify.engine.check import Check
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import as_strategy, fuzz
from verify.engine.tally import Cases
from verify.smt.encoding import encode, simple_routes
from verify.smt.session import shared_session
from verify.smt.terms import numeral, truth


@tool("smt-encoding", "Z3's formula judges a solution as the checker does")
def smt_encoding(effort: Effort) -> list[Check]:
    check = fuzz(
        _matches_the_checker,
        as_strategy(_any_solution),
        effort.pick(80, 150, 3_000),
        scope="valid and invalid solutions on networks of up to 6 nodes",
        seed_key="valid and invalid solutions on networks of up to 6 nodes",
        needs={"valid": 0.2, "invalid": 0.05, "some uncovered": 0.05},
    )
    return [check]


def _any_solution(draw: Random) -> tuple[Instance, Solution]:
    """Valid or not: upgrades may pass their bounds or the budget, and a site may be missing."""
    instance = small_network(draw, "network", RATIONAL, several=True)
    if draw.randrange(4) == 2:
        instance = with_sites(draw, instance)
    missing = 1 if draw.randrange(20) == 7 else 0
    sites = draw.sample(list(instance.weights), instance.facilities - missing)
    shares = (0, 0, 0, 1, 1, 1, 1, Fraction(1, 2), Fraction(1, 3), Fraction(101, 100))
    upgrades = {edge: edge.max_upgrade * draw.choice(shares) for edge in instance.edges}
    if draw.randrange(3):
        instance = replace(instance, budget=sum(edge.cost * by for edge, by in upgrades.items()))
    return instance, Solution(sites, {edge.id: by for edge, by in upgrades.items()})


def _matches_the_checker(case: tuple[Instance, Solution]) -> Cases:
    instance, solution = case
    session = shared_session()
    sites = {node: truth(node in solution.facilities) for node in instance.weights}
    upgrades = [numeral(solution.upgrade(*edge.id)) for edge in instance.edges]
    formula = encode(instance, simple_routes(instance, session.possible), sites, upgrades)
    values = session.example("true", [formula.valid, formula.weight, *formula.covered.values()])
    assert values is not None
    valid, weight, *reached = values
    covered = tuple(compress(instance.weights, reached))

    found = check(instance, solution)
    same_cover = (weight, covered) == (found.covered_weight, found.covered)
    if valid != found.valid or (valid and not same_cover):
        message = "it disagrees with the checker"
        raise Failure("encoding", message, instance=instance, solution=solution)
    tags = {"valid", "some uncovered"} if len(covered) < len(sites) else {"valid"}
    yield tags if valid else {"invalid"}


RESULT = Result(claims=[smt_encoding])
