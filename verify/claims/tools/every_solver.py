"""What every solver promises: one optimum, on the given sites, in any units."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from problems.errors import Undecided
from problems.generators.layouts import Layout
from problems.generators.networks import network, with_sites
from problems.generators.small_networks import ANY, small_network
from problems.network import Instance, Node
from problems.numbers import Number, show
from problems.shape import shape_of
from solvers.catalogue import SOLVERS
from solvers.choose import solve_with
from verify.algorithm.answers import require_equal
from verify.algorithm.checks import sample_mid_size
from verify.algorithm.properties import finds_the_optimum
from verify.algorithm.solving import agreed_answers
from verify.algorithm.tags import BEYOND_64_BITS, HELP, tags_of
from verify.claims.result import Result, tool
from verify.engine.check import Check
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import as_strategy, fuzz, sample
from verify.engine.tally import Cases

RICHER = "more budget covers more"


@tool("solvers-agree", "All exact solvers that fit an instance agree on it")
def agreement(effort: Effort) -> list[Check]:
    check = fuzz(
        _all_agree,
        as_strategy(_any_tree),
        effort.pick(60, 120, 3_000),
        scope="stars, paths and trees of up to 6 nodes with integer, rational or huge data; "
        "Algorithm 2 where R and B are at most 20",
        seed_key="stars, paths and trees of up to 6 nodes with integer, rational or huge data; "
        "Algorithm 2 where R and B are at most 20",
        needs={BEYOND_64_BITS: 0.05, HELP: 0.1},
    )
    return [check]


def _any_tree(draw: Random) -> Instance:
    shape: Layout = draw.choice(("star", "path", "tree"))
    uniform = draw.choice((False, True))
    return small_network(draw, shape, ANY, uniform, several=not uniform)


def _all_agree(instance: Instance) -> Cases:
    shape = shape_of(instance)
    exact = (solver for solver in SOLVERS.values() if solver.exact)
    names = [solver.name for solver in exact if not solver.unmet(instance, shape)]
    if max(instance.radius, instance.budget) > 20:  # Its table has R × B cells for each node.
        names = [name for name in names if name != "algorithm2"]
    yield tags_of(instance, agreed_answers(instance, names)[0].solution)


@tool("solver-sites", "The solvers honour existing facilities and candidate sites")
def given_sites(effort: Effort) -> list[Check]:
    small = sample(
        _all_agree,
        _small_with_sites,
        effort.pick(30, 120, 3_000),
        scope="forests and networks of up to 7 nodes; every solver that fits, against the oracle",
        needs={HELP: 0.1},
    )
    mid_size = partial(sample_mid_size, words="with candidates and existing facilities", sites=True)
    forests: tuple[Layout, ...] = ("deep", "forest", "bushy", "tree", "path")
    by_tree = finds_the_optimum("tree")
    by_milp = finds_the_optimum("milp")
    return [
        small,
        mid_size(
            by_tree,
            effort.pick(10, 30, 600),
            layouts=forests,
            sizes=(30, 40),
            facilities=(1, 2, 3, 4),
        ),
        mid_size(
            by_tree,
            effort.pick(4, 12, 300),
            layouts=forests,
            sizes=(30,),
            facilities=(2, 3, 4),
            uniform="wc",
        ),
        mid_size(
            by_milp,
            effort.pick(2, 6, 200),
            layouts=("network", "deep"),
            sizes=(30,),
            facilities=(2, 3),
            moderate=True,
        ),
    ]


def _small_with_sites(draw: Random, turn: int) -> Instance:
    layouts: tuple[Layout, ...] = ("forest", "network", "star", "tree", "path")
    drawn = network(
        draw, layouts[turn % 5], 2 + turn % 6, facilities=draw.randint(1, 3), hops=1 + turn % 2
    )
    return with_sites(draw, drawn)


@tool(
    "solver-relations",
    "Units and labels change nothing, more budget never covers less, and disjoint copies add up",
)
def relations(effort: Effort) -> list[Check]:
    scope = "forests of 30 or 40 nodes and networks of 10; no oracle is needed"
    examples = effort.pick(5, 10, 200)
    return [sample(_obeys_the_relations, _related, examples, scope=scope, needs={RICHER: 0.2})]


def _related(draw: Random, turn: int) -> tuple[Instance, Random]:
    layouts: tuple[Layout, ...] = ("deep", "network", "path", "bushy", "forest")
    layout = layouts[turn % 5]
    nodes = 10 if layout == "network" else (30, 40)[turn % 2]
    unit = 1 if layout == "network" else draw.choice((1, 1000))
    return network(draw, layout, nodes, facilities=1 + turn % 3, length_unit=unit), draw


def _optimum(instance: Instance) -> Number:
    result = solve_with(instance)
    if result.stopped:
        raise Undecided(result.stopped)
    return result.covered_weight


def _obeys_the_relations(case: tuple[Instance, Random]) -> Cases:
    """What must hold between the optima of related instances, whatever those optima are."""
    instance, draw = case
    best = _optimum(instance)
    in_other_units = _optimum_in_other_units(instance, draw)
    twin = _relabelled(instance)
    relabelled = _optimum(_shuffled(twin, draw))
    require_equal(instance, the_original=best, other_units=in_other_units, other_labels=relabelled)

    richer = _optimum(replace(instance, budget=instance.budget * Fraction(3, 2) + 1))
    if richer < best:
        message = f"more budget covers {show(richer)}, not {show(best)}"
        raise Failure("not monotone", message, instance=instance)
    _require_copies_add_up(instance, twin, best)
    yield {RICHER} if richer > best else set()


def _optimum_in_other_units(instance: Instance, draw: Random) -> Number:
    """Solved with other units of length, cost and weight, and converted back."""

    def factor() -> Fraction:
        return Fraction(draw.choice((1, 7, 10**12)), draw.choice((1, 3, 1000)))

    by_length = factor()
    by_cost = factor()
    by_weight = factor()
    edges = [
        replace(
            edge,
            length=edge.length * by_length,
            max_upgrade=edge.max_upgrade * by_length,
            cost=edge.cost * by_cost,
        )
        for edge in instance.edges
    ]
    scaled = Instance(
        {node: weight * by_weight for node, weight in instance.weights.items()},
        edges,
        radius=instance.radius * by_length,
        budget=instance.budget * by_length * by_cost,
        facilities=instance.facilities,
    )
    return _optimum(scaled) / by_weight


def _relabelled(instance: Instance) -> Instance:
    """With new labels, and each edge named from its other end."""
    weights: dict[Node, Number] = {f"n{node}": weight for node, weight in instance.weights.items()}
    edges = [replace(e, source=f"n{e.target}", target=f"n{e.source}") for e in instance.edges]
    return replace(instance, weights=weights, edges=edges)


def _shuffled(instance: Instance, draw: Random) -> Instance:
    weights = draw.sample(list(instance.weights.items()), len(instance.weights))
    edges = draw.sample(instance.edges, len(instance.edges))
    return replace(instance, weights=dict(weights), edges=edges)


def _require_copies_add_up(instance: Instance, twin: Instance, best: Number) -> None:
    """Two copies, with twice the facilities and the budget, do at least twice as well. With nothing
    to spend, the best way to share two facilities between them gives the optimum exactly."""
    both = replace(
        instance, weights={**instance.weights, **twin.weights}, edges=[*instance.edges, *twin.edges]
    )
    twice = _optimum(replace(both, facilities=2 * instance.facilities, budget=2 * instance.budget))
    if twice < 2 * best:
        message = f"two copies cover {show(twice)}, one {show(best)}"
        raise Failure("union too poor", message, instance=instance)
    with_one = _optimum(replace(instance, facilities=1, budget=0))
    with_two = _optimum(replace(instance, facilities=2, budget=0))
    union = _optimum(replace(both, facilities=2, budget=0))
    require_equal(instance, the_union=union, the_best_sharing=max(with_two, 2 * with_one))


RESULT = Result(claims=[agreement, given_sites, relations])
