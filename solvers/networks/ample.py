"""A short cut for a large budget: pretend that every edge is upgraded, and see what that costs.

No solution covers more than the best sites do with every edge upgraded in full. To find those is
plain covering, which is quick. Their routes need only a few of the upgrades. If the budget pays for
those, the solution meets the bound, and is optimal. If not, the bound is still of use.
"""

from dataclasses import replace
from functools import partial

from solvers.common.indexed import position_of
from solvers.common.search import Search
from solvers.common.subsearch import Subsearch
from solvers.common.walks import fully_upgraded, nearest_site_forest
from solvers.networks.cheapest import cheapest_for, spend_of, trimmed
from solvers.networks.solve import solve_network

_MOST_WORK = 500_000
"""If plain covering takes more, this is no short cut."""


def try_all_upgrades(search: Search) -> None:
    """It offers a bound, and perhaps a solution. It need not settle the question."""
    network = search.network
    # An edge of the indexed network can lose only what the whole budget buys on it.
    shortened = [
        replace(
            search.instance.edges[position_of(edge)],
            length=fully_upgraded(edge) * network.length_unit,
            max_upgrade=0,
        )
        for edge in network.edges
    ]
    plain = Subsearch(search, replace(search.instance, edges=shortened, budget=0))
    with search.stage(_MOST_WORK):
        plain.run(solve_network)
    search.offer_bound(plain.bound, plain.floating_point)

    chosen = set(plain.best_solution().facilities)
    sites = [position for position, node in enumerate(search.instance.weights) if node in chosen]
    routes, _ = nearest_site_forest(network.around, sites, fully_upgraded, network.radius)
    wanted = [node for node in routes if network.weights[node]]
    upgrades = cheapest_for(trimmed(routes, wanted), network.radius)
    if upgrades is not None and spend_of(upgrades) <= network.budget:
        weight = sum(network.weights[node] for node in wanted)
        search.offer(weight, partial(network.solution, sites, upgrades))
