"""Our solvers and the paper's algorithms, on the same trial as a user's algorithm."""

from dataclasses import replace
from random import Random

from problems.generators.families import Networks
from problems.generators.grids import NetworkGrid
from problems.generators.layouts import Layout
from problems.generators.small_networks import ANY, RATIONAL, Numbers
from problems.network import Instance
from solvers.common.answer import Answer
from verify.algorithm.checks import fuzz_networks
from verify.algorithm.magnified import Factors, Magnified, magnified
from verify.algorithm.properties import finds_the_optimum, solvers_agree
from verify.algorithm.solving import PATHS, agreed_answers
from verify.algorithm.subjects import Algorithm
from verify.algorithm.trial import Trial
from verify.engine.check import Check
from verify.engine.effort import Effort
from verify.engine.fuzzing import sample

_TIED_SIZES = (4, 5, 3, 6)
"""The oracle judges them all. A fast solver would be the judge of itself."""


def trial_of(solver: str, family: Networks) -> Trial:
    """The solver runs with no help, and must also be right about the weight that it covers."""

    def solve(instance: Instance) -> Answer:
        [answer] = agreed_answers(instance, [solver])
        return answer

    return Trial(Algorithm(solver, solve, on=family))


def ties_and_awkward_numbers(trial: Trial, effort: Effort) -> list[Check]:
    return [
        trial.ties(effort.pick(20, 60, 3_000), _TIED_SIZES),
        trial.awkward(effort.pick(1, 1, 20)),
    ]


def papers_algorithm(
    solver: str,
    family: Networks,
    effort: Effort,
    grid: NetworkGrid,
    numbers: tuple[Numbers, ...] = RATIONAL,
    narrowed_to: str = "",
) -> list[Check]:
    """Small networks of the family, against the oracle."""
    trial = replace(trial_of(solver, family), narrowed_to=narrowed_to)
    drawn = trial.random(effort.pick(100, 500, 5_000), numbers)
    return [drawn, trial.small(grid), *ties_and_awkward_numbers(trial, effort)]


def our_solver(solver: str, shape: Layout, effort: Effort, *larger: Check) -> list[Check]:
    """Small paths or forests; then the `larger` checks; then numbers at the limit of 64 bits."""

    def near_64_bits(draw: Random, turn: int) -> Magnified:
        """The budget or the total weight climbs past 2^63, bit by bit; the other stays small."""
        power = 2 ** (54 + turn // 2 % 10)
        layout: Layout = "path" if shape == "path" else "deep"
        factors = Factors(lengths=power) if turn % 2 else Factors(weights=power)
        return magnified(draw, turn, layout, 9, factors=factors, facilities=draw.randint(1, 3))

    drawn = fuzz_networks(
        solvers_agree(solver, "brute-force", PATHS),
        effort.pick(60, 120, 3_000),
        shape,
        ANY,
        against="the oracle and the MILP",
        several=True,
    )
    family = Networks("path" if shape == "path" else "tree")
    trial = trial_of(solver, family)
    grid = NetworkGrid(
        family.layout,
        effort.pick(3, 4, 5),
        edges=((1, 0, 1), (2, 1, 1), (3, 2, 2)),
        radii=(1, 3),
        budgets=(1, 4),
        facilities=(1, 2),
    )
    at_the_limit = sample(
        finds_the_optimum(solver),
        near_64_bits,
        effort.pick(20, 40, 1_000),
        scope="9 nodes, with the budget or the total weight at each bit from about 2^57 to 2^66",
    )
    return [
        drawn,
        trial.small(grid),
        *ties_and_awkward_numbers(trial, effort),
        *larger,
        at_the_limit,
    ]
