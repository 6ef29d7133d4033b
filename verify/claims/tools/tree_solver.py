"""Our tree solver: any number of facilities on a forest, and the parts that it is made of."""

from dataclasses import replace
from functools import partial
from random import Random

from problems.clock import UNLIMITED
from problems.generators.networks import network, with_sites
from problems.generators.small_networks import two_stars
from problems.network import Instance
from solvers.common.indexed import indexed
from solvers.common.tuning import Tuning
from solvers.common.walks import hang_each
from solvers.trees.site_bounds import site_bounds
from solvers.trees.wide_hubs import centres_of
from verify.algorithm.answers import require_bound, require_optimal
from verify.algorithm.checks import sample_mid_size
from verify.algorithm.magnified import Factors, Magnified
from verify.algorithm.ours import our_solver
from verify.algorithm.outcome_lists import (
    BOTH_BIND,
    combines_best,
    many_groups,
    sums_are_right,
    two_lists,
)
from verify.algorithm.properties import finds_the_optimum, solvers_agree
from verify.algorithm.solving import answer_by
from verify.algorithm.tags import BELOW_TOTAL, BINDS
from verify.claims.result import WEAKLY_HARD, MapRow, Result, tool
from verify.engine.check import Check
from verify.engine.effort import Effort
from verify.engine.fuzzing import sample
from verify.engine.tally import Cases

_PARTS = "tests of its parts"
HAS_CENTRES = "a hub's leaves are combined apart"
_EVERY_HUB_IS_WIDE = Tuning(wide_hub=2)


@tool("solver-tree", "The solver `tree` is optimal on any forest, with any number of facilities")
def optimal(effort: Effort) -> list[Check]:
    mid_size = partial(sample_mid_size, finds_the_optimum("tree"))
    return our_solver(
        "tree",
        "forest",
        effort,
        mid_size(
            effort.pick(12, 66, 1_000),
            layouts=("deep", "forest", "bushy", "forest", "tree", "star"),
            sizes=(30, 45, 30, 70, 30, 30, 30, 45, 30, 30, 30, 30, 30, 200, 30, 30, 30),
            facilities=(1, 2, 1, 3, 5),
        ),
        mid_size(  # These go to the table over the weights.
            effort.pick(2, 6, 200),
            layouts=("deep", "path"),
            sizes=(45,),
            facilities=(6, 9, 7),
            words="many facilities",
            hops=2,
            most_budget=12,
            uniform="wc",
            factors=Factors(lengths=10**9),
        ),
        mid_size(
            effort.pick(2, 6, 200),
            layouts=("deep", "forest", "bushy"),
            sizes=(30,),
            facilities=(6, 9, 7),
            words="many facilities",
            hops=1,
        ),
        sample(
            solvers_agree("tree", "path"),
            _long_path,
            effort.pick(4, 16, 400),
            scope="paths of 40 nodes with unrelated nine-digit lengths and long routes; against "
            "`path`",
            needs={BINDS: 0.5},
        ),
        mid_size(
            effort.pick(2, 6, 300),
            layouts=("deep", "path"),
            sizes=(24, 36),
            facilities=(1, 2, 3),
            words="routes of about eight edges",
            hops=8,
            uniform="c",
        ),
        sample_mid_size(
            _hubs_apart,
            effort.pick(8, 24, 1_000),
            layouts=("star", "bushy", "bushy", "forest"),
            sizes=(12, 18),
            facilities=(2, 3, 2, 4, 2),
            words="the leaves of each hub combined apart; some with candidates or existing sites",
            alter=_sometimes_with_sites,
            most_budget=16,
            hops=1,
            needs={HAS_CENTRES: 0.5, BINDS: 0.2},
        ),
        sample(
            solvers_agree("tree", "brute-force", tuning=Tuning(wide_hub=1)),
            lambda draw, turn: two_stars(draw, facilities=1 + turn % 4),
            effort.pick(30, 120, 3_000),
            scope="two small stars, with their leaves combined apart; against the oracle",
            needs={BINDS: 0.2},
        ),
        sample(
            sums_are_right,
            two_lists,
            effort.pick(9, 48, 1_000),
            scope="the merge of two lists of outcomes, dense and sorted; against every pair",
        ).counting(_PARTS),
        sample(
            combines_best,
            many_groups,
            effort.pick(24, 72, 2_000),
            scope="13 to 18 parts combined under the Lagrangian bound; against a plain table",
            needs={BOTH_BIND: 0.1},
        ).counting(_PARTS),
    )


def _sometimes_with_sites(draw: Random, instance: Instance) -> Instance:
    return with_sites(draw, instance) if draw.randrange(3) == 0 else instance


def _hubs_apart(case: Magnified) -> Cases:
    answer = answer_by("tree", case.instance, _EVERY_HUB_IS_WIDE)
    tags = require_optimal("tree", case.instance, answer, case.optimum)
    centres = centres_of(indexed(case.instance, integer_upgrades=True), _EVERY_HUB_IS_WIDE.wide_hub)
    yield tags | {HAS_CENTRES} if centres else tags


def _long_path(draw: Random, turn: int) -> Instance:
    """A magnified twin has few truly different distances, so it hides a missing level."""
    hops = draw.randint(8, 14)
    uniform = ("wc", "wc", "c", "w")[turn % 4]
    path = network(draw, "path", 40, hops=hops, length_unit=10**9, uniform=uniform)
    return replace(path, facilities=1 + turn % 3)


@tool(
    "bound-tree-sites",
    "On a tree, one facility never covers more than the Lagrangian bound for its site",
)
def bounded_sites(effort: Effort) -> list[Check]:
    check = sample_mid_size(
        _site_bounds_hold,
        effort.pick(4, 14, 300),
        layouts=("deep", "bushy", "tree"),
        sizes=(30,),
        needs={BELOW_TOTAL: 0.8},
    )
    return [check]


def _site_bounds_hold(case: Magnified) -> Cases:
    """For the sites with the lowest and the highest bounds, and some between."""
    network = indexed(case.instance, integer_upgrades=True)
    trees = hang_each(network.around, filter(network.is_hub, network.around))
    forest = {node: link for tree in trees for node, link in tree.items()}
    bounds = site_bounds(network, forest, UNLIMITED)
    ranked = sorted(bounds, key=bounds.__getitem__, reverse=True)
    for site in ranked[:: 1 + len(ranked) // 3]:
        best = replace(case, small=replace(case.small, existing=[site])).optimum
        yield require_bound(f"the bound of site {site}", network, bounds[site], best)


RESULT = Result(
    claims=[optimal, bounded_sites],
    rows=[
        MapRow(
            network="Tree",
            facilities="p",
            uniform="nothing",
            complexity=WEAKLY_HARD,
            whose="hardness: the paper, Theorem 3; algorithm: ours",
            claims=["solver-tree"],
            reduction=["thm3"],
        )
    ],
)
