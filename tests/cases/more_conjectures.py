"""More of them. Each wrong one needs another part of the search, and each right one could be
refuted by a search that left its family."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
from conjectures import STARS, best_of, buy, offers, optimum

from upmclp import Algorithm, Conjecture, Networks, Solution, check, solve, to_networkx


def one_site_at_a_time(instance):
    """The greedy of plain covering, which is known to reach 1 - (1 - 1/p)^p."""
    sites = []
    for count in range(1, instance.facilities + 1):
        so_far = replace(instance, facilities=count)
        options = [Solution([*sites, node]) for node in instance.weights if node not in sites]
        sites = best_of(so_far, options).facilities
    return Solution(sites)


PLAIN = Networks("any", facilities=2, where=lambda instance: instance.budget == 0)
GREEDY_IS_THREE_QUARTERS = Algorithm("greedy sites", one_site_at_a_time, PLAIN, Fraction(3, 4))
GREEDY_IS_FOUR_FIFTHS = replace(GREEDY_IS_THREE_QUARTERS, ratio=Fraction(4, 5))


def cheapest_first(instance, price=lambda offer: offer[0]):
    centre, found = offers(instance)
    return buy(instance, centre, sorted(found, key=price))


def with_float_sums(instance):
    """Optimal, but for the rounding of 0.1 + 0.2."""
    centre, found = offers(instance)
    spent = 0.0
    upgrades = {}
    for price, _, edge, upgrade in sorted(found, key=lambda offer: offer[0]):
        spent += float(price)
        if spent <= float(instance.budget):
            upgrades[edge.id] = upgrade
    return Solution([centre], upgrades)


def lazy_if_rich(instance):
    return cheapest_first(replace(instance, budget=0) if instance.budget == 4321 else instance)


def lazy_if_large(instance):
    return cheapest_first(replace(instance, budget=0) if len(instance.edges) == 21 else instance)


UNIFORM_STARS = replace(STARS, uniform=["weights"])
FLOATS = Algorithm("cheapest first, in floats", with_float_sums, on=UNIFORM_STARS)
SPECIAL_BUDGET = Algorithm("cheapest first", lazy_if_rich, on=UNIFORM_STARS)
SPECIAL_SIZE = Algorithm("cheapest first", lazy_if_large, on=UNIFORM_STARS)


def by_a_table(instance):
    """A knapsack table with a cell for each unit of budget."""
    centre, found = offers(instance)
    best = [(0, ())] * (instance.budget + 1)
    for offer in found:
        price, weight, *_ = offer
        for left in range(instance.budget, price - 1, -1):
            gain, bought = best[left - price]
            if gain + weight > best[left][0]:
                best[left] = (gain + weight, (*bought, offer))
    alone = [Solution([node]) for node in instance.weights]
    return best_of(instance, [buy(instance, centre, best[-1][1]), *alone])


def is_whole(instance):
    on_edges = [x for e in instance.edges for x in (e.length, e.max_upgrade, e.cost)]
    return all(x == math.floor(x) for x in (instance.radius, instance.budget, *on_edges))


TABLE = Algorithm("a table over the budget", by_a_table, on=replace(STARS, where=is_whole))


def two_cover_at_most_twice(instance):
    return optimum(instance) <= 2 * optimum(instance, facilities=1)


def shortest_routes_suffice(instance):
    """Some optimum uses only the routes that are shortest before any upgrade."""
    graph = to_networkx(instance)
    best = 0
    for site in instance.weights:
        far = nx.single_source_dijkstra_path_length(graph, site, weight="length")
        edges = [e for e in instance.edges if abs(far[e.source] - far[e.target]) == e.length]
        best = max(best, optimum(instance, edges=edges, candidates=[site]))
    return best == optimum(instance)


def sites_are_nested(instance):
    """Some best single site is one of some best two."""
    alone = replace(instance, facilities=1)
    best = optimum(alone)
    leaders = [node for node in instance.weights if optimum(alone, candidates=[node]) == best]
    return max(optimum(instance, existing=[node]) for node in leaders) == optimum(instance)


def all_or_nothing(instance):
    """Some optimum upgrades each edge in full, or not at all."""
    if len(instance.edges) > 5:
        return True
    sizes = range(len(instance.edges) + 1)
    subsets = (chosen for size in sizes for chosen in combinations(instance.edges, size))
    upgrades = [{edge.id: edge.max_upgrade for edge in chosen} for chosen in subsets]
    tried = (Solution([site], one) for site in instance.weights for one in upgrades)
    best = max(check(instance, solution).covered_weight or 0 for solution in tried)
    return best == optimum(instance)


def last_facility_gains_least(instance):
    one, two, three = (optimum(instance, facilities=p) for p in (1, 2, 3))
    return three - two <= two - one


def spends_nothing_if_it_gains_nothing(instance):
    gains = optimum(instance) > optimum(instance, budget=0)
    return gains == (solve(instance, cheapest=True).spent > 0)


EVERYTHING_UNIFORM = ["weights", "costs", "bounds"]
SUBADDITIVE = Conjecture("two cover at most twice", two_cover_at_most_twice, Networks("any", 2))
NO_IDLE_SPEND = Conjecture(
    "only a gain costs", spends_nothing_if_it_gains_nothing, Networks("tree")
)
SHORTEST_ROUTES = Conjecture("shortest routes suffice", shortest_routes_suffice, Networks("any", 1))
NESTED = Conjecture("sites are nested", sites_are_nested, Networks("path", 2, EVERYTHING_UNIFORM))
ALL_OR_NOTHING = Conjecture("all or nothing", all_or_nothing, Networks("path", 1, ["bounds"]))
CONCAVE_IF_UNIFORM = Conjecture(
    "coverage is concave in p", last_facility_gains_least, Networks("tree", 3, ["weights"])
)
