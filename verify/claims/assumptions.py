"""Section 2: the steps that it takes without loss of generality, and the classical special case."""

from dataclasses import replace
from itertools import combinations

import networkx as nx

from problems.formats.writing import to_networkx
from problems.network import Instance
from problems.numbers import ratio
from verify import Cases, Check, Effort, claim
from verify.networks import with_edges
from verify.optima import (
    CHANGED,
    PATHS,
    agreed_answers,
    fuzz_a_step,
    lossless,
    optimum,
    require_equal,
)

SLIPS = ["Section 2: the input of the decision problem should also list the weights and T."]


@claim(
    "assumptions",
    "long-edges",
    "Removing edges with ℓ − u > R keeps the optimum",
    "It can turn a tree into a forest, and it cuts the path gadget into n pieces; the gadget "
    "of `path-normalised` stays whole.",
)
def long_edges(effort: Effort) -> list[Check]:
    def dropped(i: Instance) -> Instance:
        return replace(i, edges=[e for e in i.edges if e.length - e.max_upgrade <= i.radius])

    return [lossless(dropped, "network", effort)]


@claim(
    "assumptions",
    "capped-bounds",
    "Lowering u to B/c keeps the optimum",
    "It can make u fractional, against A1; the floor of B/c serves there.",
)
def capped_bounds(effort: Effort) -> list[Check]:
    def capped(i: Instance) -> Instance:
        most = {edge: min(edge.max_upgrade, ratio(i.budget, edge.cost)) for edge in i.edges}
        return with_edges(i, lambda edge: replace(edge, max_upgrade=most[edge]))

    return [lossless(capped, "network", effort)]


@claim("assumptions", "classical-mclp", "With no upgrades, Up-MCLP is the classical MCLP")
def classical_mclp(effort: Effort) -> list[Check]:
    return [fuzz_a_step(_without_upgrades, "network", effort)]


def _without_upgrades(instance: Instance) -> Cases:
    distances = nx.all_pairs_dijkstra_path_length(to_networkx(instance), weight="length")
    near = {site: {v for v in far if far[v] <= instance.radius} for site, far in distances}
    classical = max(
        sum(instance.weights[v] for v in set().union(*(near[site] for site in sites)))
        for sites in combinations(instance.weights, instance.facilities)
    )
    [fixed] = agreed_answers(with_edges(instance, lambda e: replace(e, max_upgrade=0)), [PATHS])
    no_budget = optimum(replace(instance, budget=0))
    require_equal(instance, classical=classical, no_upgrades=fixed.bound, no_budget=no_budget)
    yield {CHANGED} if classical < optimum(instance) else set()
