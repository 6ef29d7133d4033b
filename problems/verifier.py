"""A verifier for Up-MCLP with integer data. It shows that the problem is in NP.

A certificate of a YES is a solution together with the reasons why it covers enough. Upgrades may
be any real numbers, which no certificate could write down. But by Theorem 7 whole ones are enough.

Coq proves that `verify` accepts some short certificate exactly if the answer is YES, and that it
takes polynomial time. So this file keeps to the Python that Coq can read. It knows the paper's
model only, in which any node may hold a facility. To judge a solution, use the checker instead.

>>> road = Instance({"a": 1, "b": 2}, [Edge("a", "b", 3, 1)], radius=2, budget=1, threshold=3)
>>> verify(road, ((["a"], [1]), [("a", 0), ("b", 2)]))
True
>>> verify(road, ((["a"], [0]), [("a", 0), ("b", 2)]))
False
"""

from itertools import combinations
from typing import TypeAlias

from problems.network import Edge, Instance, Node
from problems.numbers import Number

Arrival: TypeAlias = tuple[Node, int]
"""A node, and the length of some walk to it from a facility."""
Certificate: TypeAlias = tuple[tuple[list[Node], list[int]], list[Arrival]]
"""The sites and an upgrade for each edge, in the instance's order; and then the arrivals."""
Link: TypeAlias = tuple[tuple[Node, Node], Number]
"""The ends of an edge, and its length after its upgrade."""


def are_sites(instance: Instance, sites: list[Node]) -> bool:
    nodes = [node for node, _ in instance.weights.items()]
    all_nodes = all(site in nodes for site in sites)
    all_different = all(a != b for a, b in combinations(sites, 2))
    return len(sites) == instance.facilities and all_nodes and all_different


def keeps_its_bound(edge: Edge, upgrade: int) -> bool:
    return upgrade >= 0 and upgrade <= edge.max_upgrade


def price(edge: Edge, upgrade: int) -> Number:
    return edge.cost * upgrade


def link(edge: Edge, upgrade: int) -> Link:
    return (edge.source, edge.target), edge.length - upgrade


def leads_to(links: list[Link], before: Arrival, after: Arrival) -> bool:
    """Whether one edge takes a walk from the first arrival to the second."""
    start, so_far = before
    end, distance = after
    return ((start, end), distance - so_far) in links or ((end, start), distance - so_far) in links


def are_walks(sites: list[Node], links: list[Link], arrivals: list[Arrival]) -> bool:
    """Each arrival is at a facility, or one edge beyond an earlier arrival. It must be an earlier
    one, or two nodes at the ends of an edge of length 0 could vouch for each other."""
    starts = [(site, 0) for site in sites]
    return all(
        arrival in starts
        or any(j < i and leads_to(links, before, arrival) for j, before in enumerate(arrivals))
        for i, arrival in enumerate(arrivals)
    )


def weight_reached(instance: Instance, arrivals: list[Arrival]) -> Number:
    covered = [node for node, distance in arrivals if distance <= instance.radius]
    return sum(weight for node, weight in instance.weights.items() if node in covered)


def verify(instance: Instance, certificate: Certificate) -> bool:
    """Whether the certificate shows that the instance's threshold can be covered."""
    (sites, upgrades), arrivals = certificate
    if instance.threshold is None or len(upgrades) != len(instance.edges):
        return False
    upgraded = list(zip(instance.edges, upgrades, strict=True))
    links = [link(edge, upgrade) for edge, upgrade in upgraded]
    return (
        are_sites(instance, sites)
        and all(keeps_its_bound(edge, upgrade) for edge, upgrade in upgraded)
        and sum(price(edge, upgrade) for edge, upgrade in upgraded) <= instance.budget
        and are_walks(sites, links, arrivals)
        and weight_reached(instance, arrivals) >= instance.threshold
    )
