"""Our solvers for networks that are nearly forests: few cycles, and separate components."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from problems.clock import UNLIMITED
from problems.generators.cycles import (
    closed,
    cut_into_rings,
    with_an_island,
    with_short_cycles,
    with_shortcuts,
)
from problems.generators.layouts import Layout
from problems.generators.networks import network
from problems.generators.small_networks import ANY, two_stars
from problems.network import Edge, Instance
from problems.shape import shape_of
from solvers.choose import solve_with
from solvers.common.search import Search
from solvers.common.tuning import DEFAULT_TUNING, Tuning
from solvers.components.solve import solve_components
from solvers.cycles.bounds import bounds_for
from solvers.cycles.layout import layout_of
from solvers.cycles.rings import bound_by_unrolling
from solvers.cycles.solve import solve_few_cycles
from solvers.ranking import without_useless_cycles
from verify.algorithm.answers import (
    optimum,
    require_bound,
    require_bracket,
    require_equal,
    require_optimal,
)
from verify.algorithm.checks import fuzz_networks, sample_mid_size
from verify.algorithm.magnified import Magnified
from verify.algorithm.properties import solvers_agree
from verify.algorithm.solving import Unlucky
from verify.algorithm.tags import BINDS, HELP
from verify.claims.result import Result, tool
from verify.engine.check import Check
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import sample
from verify.engine.tally import Cases

SKIPS = "an opening cannot win"
SEVERAL_BLOCKS = "several blocks have cycles"
COUNTS_A_COPY = "the unrolled bound is above the optimum"
SETTLES = "unrolling settles it"
SHARED = "both parts get a facility"
DROPPED = "an edge is dropped"
BY_MILP = "milp ends first"
BY_THE_TABLES = "the tables end first"

_ALWAYS_BOUND = Tuning(always_bound=True, unroll_rings=False)
"""Every opening gets its bound, on a ring too."""
_ALWAYS_APART = Tuning(most_openings=0, long_path=3, share_of_paths=0)
"""Every component with a cycle goes to `milp`, and every path to the path solver."""


@tool("solver-cycles", "The solver `cycles` is optimal on any network with few cycles")
def few_cycles(effort: Effort) -> list[Check]:
    mid_size = partial(sample_mid_size, _optimal_without_luck, most_budget=12)
    return [
        fuzz_networks(
            solvers_agree("cycles", "brute-force", tuning=_ALWAYS_BOUND),
            effort.pick(60, 120, 3_000),
            "network",
            ANY,
            several=True,
        ),
        mid_size(
            effort.pick(4, 12, 300),
            layouts=("tree", "bushy", "forest"),
            sizes=(14, 20),
            facilities=(1, 2, 3),
            words="two more edges between any nodes",
            alter=partial(with_shortcuts, count=2),
        ),
        mid_size(
            effort.pick(4, 12, 300),
            layouts=("path",),
            sizes=(10, 16),
            facilities=(3, 5, 2),
            words="closed into rings",
            alter=closed,
        ),
        mid_size(
            effort.pick(2, 8, 300),
            layouts=("network",),
            sizes=(24,),
            facilities=(2, 3, 4),
            words="with candidates and existing facilities",
            sites=True,
        ),
    ]


def _optimal_without_luck(case: Magnified) -> Cases:
    """Told of a solution just below the optimum, it must still find the way to a better one."""
    for tuning in (_ALWAYS_BOUND, DEFAULT_TUNING):
        search = Unlucky(case.instance, case.optimum, tuning).run(solve_few_cycles)
        tags = require_optimal("cycles", case.instance, search.answer(), case.optimum)
    yield tags


@tool(
    "bound-cycles",
    "Whatever block of a network is opened next, the bound of some opening reaches the optimum",
)
def bounded_openings(effort: Effort) -> list[Check]:
    check = sample(
        _some_opening_keeps_the_optimum,
        _small_cactus,
        effort.pick(30, 120, 3_000),
        scope="trees of 6 to 9 nodes with two or three short cycles; against the oracle",
        needs={SKIPS: 0.3, SEVERAL_BLOCKS: 0.2},
    )
    return [check]


def _small_cactus(draw: Random, turn: int) -> Instance:
    unit = (1, 1, 100, 10**12)[turn % 4]
    hops = 1 + turn % 3
    tree = network(draw, "deep", 6 + turn % 4, facilities=1 + turn % 2, hops=hops, length_unit=unit)
    return with_short_cycles(draw, tree, count=draw.randint(2, 3))


def _some_opening_keeps_the_optimum(instance: Instance) -> Cases:
    """Follow each choice whose bound reaches the optimum. One must lead to a forest with it."""
    best = optimum(instance)
    search = Search(instance)
    if search.settled:
        return  # No node has any weight.
    numbered = search.network
    roots, blocks = layout_of(search)
    bounds = bounds_for(numbered, roots, blocks, UNLIMITED)
    with_a_choice = [number for number, (_, ways) in enumerate(blocks) if len(ways) > 1]

    tags = {SEVERAL_BLOCKS} if len(with_a_choice) > 1 else set()
    choices = [{number: ways[0] for number, (_, ways) in enumerate(blocks)}]
    for number in with_a_choice:
        bounded = [
            (bound, chosen | {number: opening})
            for chosen in choices
            for bound, opening in zip(
                bounds.of_each_opening(number, chosen), blocks[number].openings, strict=True
            )
        ]
        require_bound("the best opening's bound", numbered, max(b for b, _ in bounded), best)
        choices = [chosen for bound, chosen in bounded if bound * numbered.weight_unit >= best]
        if len(choices) < len(bounded):
            tags.add(SKIPS)

    dropped = ({at for opening in chosen.values() for at in opening.unused} for chosen in choices)
    forests = ([e for at, e in enumerate(instance.edges) if at not in gone] for gone in dropped)
    in_a_forest = max(optimum(replace(instance, edges=edges)) for edges in forests)
    require_equal(instance, the_forests_that_are_left=in_a_forest, the_oracle=best)
    yield tags


@tool("bound-rings", "Solving a ring as one longer path gives a valid solution and a true bound")
def unrolled_rings(effort: Effort) -> list[Check]:
    check = sample(
        _unrolling_brackets_the_optimum,
        _small_rings,
        effort.pick(40, 150, 3_000),
        scope="6 to 9 nodes in two rings, or in a ring and a path; against the oracle",
        needs={COUNTS_A_COPY: 0.1, SETTLES: 0.2},
    )
    return [check]


def _small_rings(draw: Random, turn: int) -> Instance:
    unit = (1, 1, Fraction(1, 3), 10**12)[turn % 4]
    nodes = draw.randint(6, 9)
    hops = draw.randint(1, 2)
    path = network(draw, "path", nodes, facilities=1 + turn % 3, hops=hops, length_unit=unit)
    return cut_into_rings(draw, path)


def _unrolling_brackets_the_optimum(instance: Instance) -> Cases:
    """Where it does not settle the question, the whole solver must go on to do so."""
    best = optimum(instance)
    search = Search(instance)
    if search.settled:
        return  # No node has any weight.
    _, blocks = layout_of(search)
    if all(len(choice.openings) == 1 for choice in blocks):
        return  # There is nothing to unroll.
    search.run(partial(bound_by_unrolling, blocks=blocks))
    answer = search.answer()
    covered = require_bracket("unrolling", instance, answer, best)
    if covered < search.weight * search.unit:
        raise Failure("wrong solution", "it covers less than it says", instance=instance)
    require_optimal("cycles", instance, Search(instance).run(solve_few_cycles).answer(), best)
    facts = {COUNTS_A_COPY: answer.bound > best, SETTLES: search.settled}
    yield {tag for tag, true in facts.items() if true}


@tool(
    "solver-components",
    "The solver `components` is optimal, though it solves the parts of a network apart",
)
def parts_apart(effort: Effort) -> list[Check]:
    mid_size = partial(
        sample_mid_size,
        _shares_rightly,
        facilities=(2, 3, 4),
        most_budget=12,
        moderate=True,
        needs={SHARED: 0.3, HELP: 0.3, BINDS: 0.2},
    )
    return [
        sample(
            solvers_agree("components", "brute-force", tuning=_ALWAYS_APART),
            _path_beside_a_star,
            effort.pick(30, 120, 3_000),
            scope="a short path and a star that compete for the budget; against the oracle",
            needs={BINDS: 0.3},
        ),
        mid_size(
            effort.pick(6, 30, 600),
            layouts=("path", "deep", "tree"),
            sizes=(6, 9),
            words="and a triangle of their own",
            alter=partial(with_an_island, nodes=3),
        ),
        mid_size(
            effort.pick(3, 10, 300),
            layouts=("deep", "forest"),
            sizes=(12,),
            words="and four nodes that are all joined; with candidates and existing facilities",
            alter=partial(with_an_island, nodes=4),
            sites=True,
        ),
    ]


def _path_beside_a_star(draw: Random, turn: int) -> Instance:
    """The path gets two more nodes, since only the largest component is solved apart."""
    stars = two_stars(draw, facilities=2 + turn % 2)
    longer = [Edge(6, 7, 3), Edge(7, 8, 3)]
    return replace(stars, weights={**stars.weights, 7: 0, 8: 1}, edges=[*stars.edges, *longer])


def _shares_rightly(case: Magnified) -> Cases:
    instance = case.instance
    for search in (
        Search(instance, tuning=_ALWAYS_APART),
        Unlucky(instance, case.optimum, _ALWAYS_APART),
    ):
        answer = search.run(solve_components).answer()
        tags = require_optimal("components", instance, answer, case.optimum)
    last_three = list(instance.weights)[-3:]
    on_the_island = {site in last_three for site in answer.solution.facilities}
    yield tags | {SHARED} if len(on_the_island) == 2 else tags


@tool(
    "solver-choice",
    "`solve` is optimal when it drops useless edges, and when `milp` takes turns with the tables",
)
def choice(effort: Effort) -> list[Check]:
    useless = sample(
        _useless_edges_change_nothing,
        _with_long_edges,
        effort.pick(30, 120, 3_000),
        scope="trees of 4 to 7 nodes, with more edges that can just be crossed or just not; "
        "against the oracle",
        needs={DROPPED: 0.2},
    )
    turns = sample_mid_size(
        _either_may_end_first,
        effort.pick(4, 10, 300),
        layouts=("deep", "network"),
        sizes=(24,),
        facilities=(2, 3),
        moderate=True,
        needs={BY_MILP: 0.2, BY_THE_TABLES: 0.2},
    )
    return [useless, turns]


def _with_long_edges(draw: Random, turn: int) -> Instance:
    layout: Layout = draw.choice(("star", "path", "tree"))
    tree = network(draw, layout, 4 + turn % 4, hops=1, uniform=draw.choice(("", "w")))
    more = []
    for _ in range(draw.randint(1, 2)):
        cost = draw.randint(1, 3)
        affordable = tree.budget // cost
        max_upgrade = max(0, affordable + draw.choice((0, 0, -1, 2)))
        length = tree.radius + min(affordable, max_upgrade) + draw.choice((0, 1, 1))
        source, target = draw.sample(list(tree.weights), 2)
        more.append(Edge(source, target, length, min(max_upgrade, length), cost))
    # Heavy ends make it worth the whole budget to cross such an edge.
    weights = {**tree.weights, more[0].source: 30, more[0].target: 30} if turn % 2 else tree.weights
    return replace(tree, weights=weights, edges=[*tree.edges, *more])


def _useless_edges_change_nothing(instance: Instance) -> Cases:
    simpler = without_useless_cycles(instance)
    solved = solve_with(instance).upper_bound
    require_equal(
        instance, solve=solved, fewer_edges=optimum(simpler), the_oracle=optimum(instance)
    )
    yield {DROPPED} if shape_of(simpler).forest else set()


def _either_may_end_first(case: Magnified) -> Cases:
    for lead in (1, 15_000):
        result = solve_with(case.instance, tuning=Tuning(lead=lead, lead_for_a_node=0))
        require_equal(
            case.instance,
            its_solution=result.covered_weight,
            its_bound=result.upper_bound,
            the_oracle=case.optimum,
        )
        yield {BY_MILP if result.solver == "milp" else BY_THE_TABLES}


RESULT = Result(claims=[few_cycles, bounded_openings, unrolled_rings, parts_apart, choice])
