"""A conjecture that is false, and an algorithm whose ratio is true."""

from dataclasses import replace
from fractions import Fraction

from upmclp import Algorithm, Conjecture, Networks, Solution, solve


def gains_diminish(instance):
    """The second extra unit of budget gains no more than the first."""
    richer = (replace(instance, budget=instance.budget + more) for more in (0, 1, 2))
    low, middle, high = (solve(one).covered_weight for one in richer)
    return high - middle <= middle - low


CONCAVE = Conjecture("concave in B", gains_diminish, on=Networks("tree", facilities=1))


def greedy(star):
    """Stand on the centre, and buy satellites in falling order of weight for their price.

    If the heaviest node alone is worth more than all that, stand there instead.
    """
    ends = [end for edge in star.edges for end in (edge.source, edge.target)]
    centre = max(star.weights, key=ends.count)
    offers = []
    for edge in star.edges:
        weight = star.weights[edge.target if edge.source == centre else edge.source]
        upgrade = max(0, edge.length - star.radius)
        if weight and upgrade <= edge.max_upgrade:
            offers.append((upgrade * edge.cost, weight, edge, upgrade))

    upgrades = {}
    money = star.budget
    covered = star.weights[centre]
    for price, weight, edge, upgrade in sorted(offers, key=lambda o: Fraction(o[0], o[1])):
        if price <= money:
            money -= price
            covered += weight
            upgrades[edge.id] = upgrade

    heaviest = max(star.weights, key=star.weights.get)
    if star.weights[heaviest] > covered:
        return Solution([heaviest])
    return Solution([centre], upgrades)


HALF = Algorithm("greedy", greedy, on=Networks("star", facilities=1), ratio=Fraction(1, 2))
