"""Ways through a network that several solvers need."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from itertools import count
from typing import Any, TypeAlias, TypeVar

from problems.clock import UNLIMITED, Clock
from problems.network import Edge, Instance, Node
from problems.numbers import Number

_NODES_AT_ONCE = 16
"""The clock is checked once for so many nodes, which keeps its cost out of the searches."""
_WORK_FOR_A_NODE = 4
"""Of a search for shortest paths, in the units that `Search` defines."""
N = TypeVar("N", bound=Node)
Around: TypeAlias = Mapping[N, list[tuple[N, Edge]]]
"""For each node, its neighbours and the edges that lead to them."""
Forest: TypeAlias = dict[N, tuple[N, Edge] | None]
"""For each node, its parent and the edge to it, or None for a root. Parents come first."""


def neighbours(instance: Instance) -> Around[Node]:
    around: dict[Node, list[tuple[Node, Edge]]] = {node: [] for node in instance.weights}
    for edge in instance.edges:
        around[edge.source].append((edge.target, edge))
        around[edge.target].append((edge.source, edge))
    return around


def around_of(edges: Iterable[Edge]) -> Around[Any]:
    """Of some edges alone. Any other node has no neighbours."""
    around = defaultdict(list)
    for edge in edges:
        around[edge.source].append((edge.target, edge))
        around[edge.target].append((edge.source, edge))
    return around


def hang(around: Around[N], root: N, clock: Clock = UNLIMITED) -> Forest[N]:
    """Root a tree. A path that is hung from one end comes out in order."""
    tree: Forest[N] = {root: None}
    queue = [root]
    for done, node in enumerate(queue, 1):
        if done % _NODES_AT_ONCE == 0:
            clock.check(_NODES_AT_ONCE)
        for child, edge in around[node]:
            if child not in tree:
                tree[child] = (node, edge)
                queue.append(child)
    return tree


def hang_each(
    around: Around[N], roots: Iterable[N], clock: Clock = UNLIMITED
) -> Iterator[Forest[N]]:
    """Each tree of a forest, from the first of the roots that lies in it."""
    seen: set[N] = set()
    for root in roots:
        if root not in seen:
            clock.check()
            tree = hang(around, root, clock)
            seen.update(tree)
            yield tree


def line_up(around: Around[N]) -> tuple[list[N], list[Edge]]:
    """The nodes and edges of a path, from left to right."""
    end = next(node for node in around if len(around[node]) <= 1)
    path = hang(around, end)
    return list(path), [link[1] for link in path.values() if link]


def route_to_root(forest: Forest[N], node: N) -> Iterator[tuple[N, Edge]]:
    """Each node on the way, with the edge above it."""
    while link := forest[node]:
        yield node, link[1]
        node = link[0]


def nearest_site_forest(
    around: Around[N],
    sites: Iterable[N],
    length: Callable[[Edge], Number],
    limit: Number,
    among: Container[N] | None = None,
    clock: Clock = UNLIMITED,
) -> tuple[Forest[N], dict[N, Number]]:
    """Shortest paths to the nearest site, and their lengths, for the nodes within `limit`.

    With `among`, only those nodes are entered.
    The checker has a search of its own; the solvers must not share its logic.
    """
    forest: Forest[N] = {}
    distance: dict[N, Number] = {}
    arrival = count()  # Nodes need have no order, so equal distances are taken as they came.
    heap: list[tuple[Number, int, N, tuple[N, Edge] | None]]
    heap = [(0, next(arrival), site, None) for site in sites]
    while heap:
        far, _, node, link = heapq.heappop(heap)
        if node in forest:
            continue
        forest[node] = link
        distance[node] = far
        if len(forest) % _NODES_AT_ONCE == 1:
            clock.check(_WORK_FOR_A_NODE * min(len(forest), _NODES_AT_ONCE))
        for other, edge in around[node]:
            unseen = other not in forest and (among is None or other in among)
            if unseen and (further := far + length(edge)) <= limit:
                heapq.heappush(heap, (further, next(arrival), other, (node, edge)))
    return forest, distance


def as_built(edge: Edge) -> Number:
    """The edge's length with no upgrade."""
    return edge.length


def fully_upgraded(edge: Edge) -> Number:
    """The least length that the edge can have."""
    return edge.length - edge.max_upgrade
