"""What the problems share whose witness is a cycle: it lists each vertex once, from any start."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any, TypeVar

from problems.choices import order_fault
from problems.classic.graphs import Digraph, Graph, Pair, Vertex
from problems.classic.z3_search import Search, at_least_one, exactly
from problems.generators.graphs import Edges, induced, random_pairs, scrambled, simple
from problems.generators.shrinking import parts, renumbered
from problems.problem import Size

GraphT = TypeVar("GraphT", Graph, Digraph)


def steps_of(cycle: Sequence[Vertex]) -> list[Pair]:
    """Each vertex with the next, and the last with the first."""
    return list(zip(cycle, [*cycle[1:], *cycle[:1]], strict=True))


def _ways(graph: Graph | Digraph) -> set[Pair]:
    """The steps that a cycle may take."""
    ways = set(graph.links)
    if not graph.directed:
        ways.update((b, a) for a, b in graph.links)
    return ways


def shortest_cycle(graph: Graph | Digraph) -> int:
    """To go along an edge and back is no cycle, but two opposite arcs make one."""
    return 2 if graph.directed else 3


def fault(graph: Graph | Digraph, cycle: Any) -> str | None:
    if found := order_fault(cycle, graph.known(), "vertices"):
        return found
    if len(cycle) < shortest_cycle(graph):
        return f"a cycle needs at least {shortest_cycle(graph)} vertices"
    ways = _ways(graph)
    for step in steps_of(list(cycle)):
        if step not in ways:
            link = "arc" if graph.directed else "edge"
            return f"the {link} {graph.link_in_words(*step)} is missing"
    return None


def accepts(graph: Graph | Digraph, cycle: Any) -> bool:
    # Most guesses are stuck early, and need no words.
    is_short = type(cycle) is list and len(cycle) < len(graph.labels)
    return not is_short and fault(graph, cycle) is None


def guesses(graph: Graph | Digraph) -> Iterator[list[Vertex]]:
    """Each path from the first vertex that can go no further; and a cycle from all its starts.

    A gadget has far too many orders of its vertices to list them all. But an order that begins
    with a missing step is no witness, however it goes on.
    """
    labels = graph.labels
    onward: list[list[int]] = [[] for _ in labels]
    for a, b in sorted(_ways(graph.numbered()), reverse=True):
        onward[a].append(b)
    pending = [[0]] if labels else []
    while pending:
        path = pending.pop()
        longer = [[*path, v] for v in onward[path[-1]] if v not in path]
        if longer:
            pending += longer
            continue
        guess = [labels[v] for v in path]
        closes = len(path) == len(labels) and 0 in onward[path[-1]]
        for start in range(len(guess) if closes else 1):
            yield guess[start:] + guess[:start]


def one_directed_cycle(values: Search, count: int, arcs: Sequence[Pair]) -> list[int] | None:
    """A cycle through all of the vertices 0, 1, ... The switch i says that it takes the arc i - 1.

    Z3 first picks one arc out of each vertex, and one arc in. Those make one cycle or several. If
    they make several, each of them is told to have a way out, and Z3 picks again.
    """
    leaving: list[list[int]] = [[] for _ in range(count)]
    entering: list[list[int]] = [[] for _ in range(count)]
    switch_of = {arc: switch for switch, arc in enumerate(arcs, 1)}
    for (a, b), switch in switch_of.items():
        leaving[a].append(switch)
        entering[b].append(switch)
        # To rule out the cycles of two vertices at once saves many rounds.
        if a < b and (b, a) in switch_of and count > 2:
            values.require([at_least_one([-switch, -switch_of[b, a]])])
    values.require(exactly(1, switches) for switches in leaving + entering)

    while (taken := values.true_switches()) is not None:
        found = _cycles_of(dict(arcs[switch - 1] for switch in sorted(taken)))
        if len(found) == 1:
            return found[0]
        for cycle in found:
            inside = set(cycle)
            ways_out = (s for v in cycle for s in leaving[v] if arcs[s - 1][1] not in inside)
            values.require([at_least_one(ways_out)])
    return None


def _cycles_of(following: dict[int, int]) -> list[list[int]]:
    cycles = []
    seen: set[int] = set()
    for v in sorted(following):
        cycle = []
        while v not in seen:
            seen.add(v)
            cycle.append(v)
            v = following[v]
        if cycle:
            cycles.append(cycle)
    return cycles


def size_of(graph: Graph | Digraph) -> Size:
    count = len(graph.labels)
    return Size({"vertices": count, graph.links_field: len(graph.links)}, count)


def has_three_vertices(graph: Graph | Digraph) -> bool:
    return bool(graph.vertices >= 3)


def with_links(kind: type[GraphT], vertices: int, links: Edges) -> GraphT:
    """Without loops and without repetitions."""
    if kind.directed:
        return kind(vertices, [(a, b) for a, b in dict.fromkeys(links) if a != b])
    return kind(vertices, simple(links))


def planted(kind: type[GraphT], draw: Random, size: int, rules: int) -> tuple[GraphT, list[int]]:
    """A cycle in a random order, among so many random links."""
    size = max(3, size)
    cycle = draw.sample(range(size), size)
    links = steps_of(cycle) + random_pairs(draw, size, rules)
    if kind.directed:
        draw.shuffle(links)
    else:
        links = scrambled(draw, links)
    return with_links(kind, size, links), cycle


def hard_graphs(kind: type[GraphT], size: int) -> Iterator[tuple[GraphT, list[int] | None]]:
    """A YES with a hidden cycle; and a NO with two sides, of which one has a vertex more.

    In the NO, each link goes across. So a cycle would have equally many vertices on each side, but
    a search learns that only by trying nearly every path.
    """
    draw = Random(size)
    yield planted(kind, draw, 4 * size, 4 * size)
    label = draw.sample(range(4 * size + 1), 4 * size + 1)
    across = [(v, draw.choice(label[1::2])) for v in label[::2] for _ in range(2)]
    across += [(label[i], label[i + 1]) for i in range(4 * size)]
    across += [(b, a) for a, b in across]
    yield with_links(kind, 4 * size + 1, across), None


def without_a_step(graph: GraphT, cycle: Sequence[int]) -> GraphT:
    """The link from the cycle's last vertex to its first is taken away."""
    closing = {(cycle[-1], cycle[0])}
    if not graph.directed:
        closing.add((cycle[0], cycle[-1]))
    return type(graph)(graph.vertices, [link for link in graph.links if link not in closing])


def smaller_graphs(graph: GraphT, cycle: Sequence[int]) -> Iterator[tuple[GraphT, list[int]]]:
    """With fewer links; or with fewer vertices, which the cycle then skips."""
    kind = type(graph)
    for fewer in parts(graph.links):
        yield kind(graph.vertices, fewer), list(cycle)
    for kept in parts(range(graph.vertices)):
        shorter = renumbered(cycle, kept)
        yield with_links(kind, len(kept), induced(graph.links, kept) + steps_of(shorter)), shorter
