"""What every solver promises: one optimum, on the given sites, in any units."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from problems.network import Edge, Instance, Node, shape_of
from problems.numbers import Number, show
from solvers.catalogue import SOLVERS
from solvers.choose import solve_with
from verify import Cases, Check, Effort, Failure, Undecided, optima, tool
from verify.engine.methods import chosen, fuzz, sample
from verify.networks import ANY, Layout, network, small_network, with_sites
from verify.optima import HELP, finds_the_optimum, require_equal, sample_mid_size

RICHER = "more budget covers more"


@tool("solvers-agree", "All solvers that fit an instance agree on it")
def agreement(effort: Effort) -> list[Check]:
    def any_tree(draw: Random) -> Instance:
        shape: Layout = draw.choice(("star", "path", "tree"))
        uniform = draw.choice((False, True))
        return small_network(draw, shape, ANY, uniform, several=not uniform)

    scope = (
        "stars, paths and trees of up to 6 nodes with integer, rational or huge data; Algorithm 2 "
        "where R and B are at most 20"
    )
    needs = {optima.BEYOND_64_BITS: 0.05, HELP: 0.1}
    return [fuzz(_all_agree, chosen(any_tree), effort.pick(60, 120, 3_000), scope, needs)]


def _all_agree(instance: Instance) -> Cases:
    shape = shape_of(instance)
    names = [name for name, solver in SOLVERS.items() if not solver.unmet(instance, shape)]
    if max(instance.radius, instance.budget) > 20:  # Its table has R × B cells for each node.
        names = [name for name in names if name != "algorithm2"]
    yield optima.tags_of(instance, optima.agreed_answers(instance, names)[0].solution)


@tool("solver-sites", "The solvers honour existing facilities and candidate sites")
def given_sites(effort: Effort) -> list[Check]:
    def small(draw: Random, turn: int) -> Instance:
        layouts: tuple[Layout, ...] = ("forest", "network", "star", "tree", "path")
        layout, nodes, p = layouts[turn % 5], 2 + turn % 6, draw.randint(1, 3)
        return with_sites(draw, network(draw, layout, nodes, facilities=p, hops=1 + turn % 2))

    scope = "forests and networks of up to 7 nodes; every solver that fits, against the oracle"
    layouts: tuple[Layout, ...] = ("deep", "forest", "bushy", "tree", "path")
    larger = partial(sample_mid_size, words="with candidates and existing facilities", sites=True)
    tree, milp = finds_the_optimum("tree"), finds_the_optimum("milp")
    return [
        sample(_all_agree, small, effort.pick(30, 120, 3_000), scope, {HELP: 0.1}),
        larger(tree, effort.pick(10, 30, 600), layouts, (30, 40), (1, 2, 3, 4)),
        larger(tree, effort.pick(4, 12, 300), layouts, (30,), (2, 3, 4), uniform="wc"),
        larger(milp, effort.pick(2, 6, 200), ("network", "deep"), (30,), (2, 3), plain=True),
    ]


@tool(
    "solver-relations",
    "Units and labels change nothing, more budget never covers less, and disjoint copies add up",
)
def relations(effort: Effort) -> list[Check]:
    scope = "forests of 30 or 40 nodes and networks of 10; no oracle is needed"
    return [sample(_obeys_the_relations, _related, effort.pick(5, 10, 200), scope, {RICHER: 0.2})]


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
    best, p, budget = _optimum(instance), instance.facilities, instance.budget
    a, b, c = (Fraction(draw.choice((1, 7, 10**12)), draw.choice((1, 3, 1000))) for _ in range(3))
    weights = {node: weight * c for node, weight in instance.weights.items()}
    edges = [
        Edge(e.source, e.target, e.length * a, e.max_upgrade * a, e.cost * b)
        for e in instance.edges
    ]
    scaled = _optimum(Instance(weights, edges, instance.radius * a, budget * a * b, p)) / c

    twins: dict[Node, Number] = {f"n{node}": weight for node, weight in instance.weights.items()}
    edges = [replace(e, source=f"n{e.target}", target=f"n{e.source}") for e in instance.edges]
    shuffled = dict(draw.sample(list(twins.items()), len(twins)))
    relabelled = _optimum(replace(instance, weights=shuffled, edges=draw.sample(edges, len(edges))))
    require_equal(instance, the_original=best, other_units=scaled, other_labels=relabelled)

    if (richer := _optimum(replace(instance, budget=budget * Fraction(3, 2) + 1))) < best:
        message = f"more budget covers {show(richer)}, not {show(best)}"
        raise Failure("not monotone", message, instance=instance)

    # Two copies, with twice the facilities and the budget, do at least twice as well. With nothing
    # to spend, the best way to share the facilities between them gives the optimum exactly.
    both = replace(instance, weights={**instance.weights, **twins}, edges=[*instance.edges, *edges])
    if (twice := _optimum(replace(both, facilities=2 * p, budget=2 * budget))) < 2 * best:
        message = f"two copies cover {show(twice)}, one {show(best)}"
        raise Failure("union too poor", message, instance=instance)
    one, two = (_optimum(replace(instance, facilities=k, budget=0)) for k in (1, 2))
    union = _optimum(replace(both, facilities=2, budget=0))
    require_equal(instance, the_union=union, the_best_sharing=max(two, 2 * one))
    yield {RICHER} if richer > best else set()
