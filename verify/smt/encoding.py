"""Section 2's definition of a solution, as a formula. The instance's numbers may be unknown."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from problems.errors import Undecided
from problems.network import Instance, Node
from verify.smt.session import Session
from verify.smt.terms import all_of, any_of, choice, term, total

_MOST_ROUTES = 20_000
"""The formula has a term for each, and Z3 would not finish with more."""

Routes = dict[Node, list[tuple[Node, list[int]]]]


@dataclass(frozen=True)
class Encoding:
    """What the checker would say of a solution, as terms."""

    valid: str
    covered: dict[Node, str]
    weight: str


def unknown_solution(session: Session, instance: Instance) -> tuple[dict[Node, str], list[str]]:
    """Declare a truth value for each site, and a real for each upgrade."""
    sites = {node: f"x{i}" for i, node in enumerate(instance.weights)}
    upgrades = [f"d{i}" for i in range(len(instance.edges))]
    session.declare(sites.values(), "Bool")
    session.declare(upgrades, "Real")
    return sites, upgrades


def simple_routes(instance: Instance, possible: Callable[[str], bool] = lambda _: True) -> Routes:
    """For each node, the sites and the edge positions of the simple paths that lead to it.

    A path is left out, with its extensions, only if `possible` shows that it is always too long.
    """
    possible = cache(possible)  # Each path is met from both its ends.
    around = defaultdict(list)
    for position, edge in enumerate(instance.edges):
        around[edge.source].append((edge.target, position))
        around[edge.target].append((edge.source, position))
    bounds = [term(edge.max_upgrade) for edge in instance.edges]
    routes: Routes = {node: [] for node in instance.weights}
    pending: list[tuple[list[Node], list[int]]] = [([node], []) for node in instance.weights]
    for nodes, route in pending:
        if len(pending) > _MOST_ROUTES:
            raise Undecided("the network has too many paths to encode")
        routes[nodes[-1]].append((nodes[0], route))
        for other, position in around[nodes[-1]]:
            longer = sorted([*route, position])
            if other not in nodes and possible(_within(instance, longer, bounds)):
                pending.append(([*nodes, other], longer))
    return routes


def encode(
    instance: Instance, routes: Routes, sites: Mapping[Node, str], upgrades: Sequence[str]
) -> Encoding:
    pairs = list(zip(instance.edges, upgrades, strict=True))
    spend = total(f"(* {term(edge.cost)} {amount})" for edge, amount in pairs)
    exactly_p_sites = (
        f"((_ pbeq {instance.facilities} {'1 ' * len(sites)}) {' '.join(sites.values())})"
    )
    rules = [
        exactly_p_sites,
        *(sites[node] for node in sites if node in instance.existing),
        *(f"(not {sites[node]})" for node in sites if not instance.may_host(node)),
        f"(<= {spend} {term(instance.budget)})",
        *(f"(<= 0 {amount} {term(edge.max_upgrade)})" for edge, amount in pairs),
    ]
    covered = {
        node: any_of(all_of([sites[v], _within(instance, route, upgrades)]) for v, route in ways)
        for node, ways in routes.items()
    }
    weight = total(choice(covered[node], term(w), "0") for node, w in instance.weights.items())
    return Encoding(all_of(rules), covered, weight)


def _within(instance: Instance, route: list[int], upgrades: Sequence[str]) -> str:
    length = total(f"(- {term(instance.edges[i].length)} {upgrades[i]})" for i in route)
    return f"(<= {length} {term(instance.radius)})" if route else "true"
