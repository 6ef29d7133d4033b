"""The one judge of Up-MCLP solutions. It follows Section 2 and shares no logic with a solver."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction

from problems import network
from problems.errors import quoted, require
from problems.network import Edge, EdgeId, Instance, Node, Solution, edge_name
from problems.numbers import Number, show

_Amounts = dict[tuple[Edge, Hashable], Number]
"""By edge and key. An edge has several keys if a file's listings were merged into it. Each is
then paid for, and the largest upgrade counts, as with parallel edges."""


@dataclass(frozen=True)
class Assessment:
    """What `check` found. An invalid solution covers nothing and has no weight.

    `meets_threshold` is None if the solution is invalid or the instance has no threshold.
    """

    violations: tuple[str, ...]
    spent: Number
    covered: tuple[Node, ...] = ()
    covered_weight: Number | None = None
    meets_threshold: bool | None = None

    @property
    def valid(self) -> bool:
        return not self.violations


def check(instance: Instance, solution: Solution | network.HoldsSolution) -> Assessment:
    """Recompute the bounds, the spend, the coverage and its weight, exactly.

    A node at distance exactly R is covered, and spending exactly B is allowed.

    >>> road = Instance({"a": 1, "b": 2}, [Edge("a", "b", 3, 1)], radius=2, budget=1)
    >>> check(road, Solution(["a"], {("a", "b"): 1})).covered_weight
    3
    """
    require(instance, Instance, "instance")
    solution = network.as_solution(solution)
    amounts, violations = _amounts(instance, solution)
    violations += _site_violations(instance, solution)
    spent = sum(edge.cost * amount for (edge, _), amount in amounts.items())
    if not spent <= instance.budget:
        violations.append(f"it spends {show(spent)}, more than the budget {show(instance.budget)}")
    if violations:
        return Assessment(tuple(violations), spent)

    distance = _distances(instance, solution, amounts)
    radius = _scaled(instance.radius)
    covered = tuple(v for v in instance.weights if v in distance and distance[v] <= radius)
    weight = sum(instance.weights[v] for v in covered)
    meets = None if instance.threshold is None else instance.threshold <= weight
    return Assessment((), spent, covered, weight, meets)


def _site_violations(instance: Instance, solution: Solution) -> list[str]:
    violations = []
    for site, times in Counter(solution.facilities).items():
        if site not in instance.weights:
            violations.append(f"facility {quoted(site)} is not a node")
        elif not instance.may_host(site):
            violations.append(f"facility {quoted(site)} stands on a node that is no candidate")
        if times > 1:
            violations.append(f"facility {quoted(site)} is listed {times} times")
    missing = set(instance.existing) - set(solution.facilities)
    violations += sorted(f"the existing facility {quoted(site)} is missing" for site in missing)
    count = len(solution.facilities)
    if count != instance.facilities:
        violations.append(f"it has {count} facilities, not {instance.facilities}")
    return violations


def _amounts(instance: Instance, solution: Solution) -> tuple[_Amounts, list[str]]:
    """The upgrade of each edge that the solution names, and what is wrong with the names."""
    between: dict[EdgeId, list[Edge]] = defaultdict(list)
    mentioned = {name[0] for name in solution.upgrades}
    for edge in instance.edges:
        if edge.source in mentioned or edge.target in mentioned:
            between[edge.source, edge.target].append(edge)
            between[edge.target, edge.source].append(edge)

    amounts: _Amounts = {}
    violations = []
    for name, amount in solution.upgrades.items():
        edges = between[name[:2]]
        if len(name) > 2:
            edges = [edge for edge in edges if name[2] in (edge.key, *edge.merged_keys)]
        if not edges:
            violations.append(f"there is no edge {edge_name(name)}")
            continue
        if len(edges) > 1:
            violations.append(f"edge {edge_name(name)} has parallels, so its upgrade needs a key")
            continue
        [edge] = edges
        key = name[2] if len(name) > 2 else edge.key
        if (edge, key) in amounts:
            violations.append(f"edge {edge_name(name)} is upgraded twice")
            continue
        amounts[edge, key] = amount
        if not 0 <= amount <= edge.max_upgrade:
            violations.append(
                f"edge {edge_name(name)} is upgraded by {show(amount)}, "
                f"outside 0 to {show(edge.max_upgrade)}"
            )
    return amounts, violations


def _scaled(length: Number) -> Number:
    """Exactly 10^18 times as much. A decimal becomes an integer, and those add far faster."""
    if type(length) is not Fraction:
        return length * 10**18
    top, bottom = length.as_integer_ratio()
    whole, rest = divmod(top * 10**18, bottom)
    return length * 10**18 if rest else whole


def _distances(instance: Instance, solution: Solution, amounts: _Amounts) -> dict[Node, Number]:
    """Scaled, from the nearest facility, to each node up to the first beyond R."""
    touching: dict[Node, list[Edge]] = defaultdict(list)
    for edge in instance.edges:
        touching[edge.source].append(edge)
        touching[edge.target].append(edge)
    shortened: dict[int, Number] = {}
    for (edge, _), amount in amounts.items():
        shortened[id(edge)] = max(_scaled(amount), shortened.get(id(edge), 0))
    radius = _scaled(instance.radius)

    # Dijkstra's algorithm.
    distance: dict[Node, Number] = {}
    arrivals: list[Node] = list(solution.facilities)  # Nodes need have no order, so they wait here.
    queue: list[tuple[Number, int]] = [(0, i) for i in range(len(arrivals))]
    while queue:
        far, arrival = heapq.heappop(queue)
        node = arrivals[arrival]
        if node in distance:
            continue
        distance[node] = far
        if far > radius:
            break
        for edge in touching[node]:
            other = edge.target if edge.source == node else edge.source
            if other not in distance:
                length = _scaled(edge.length) - shortened.get(id(edge), 0)
                heapq.heappush(queue, (far + length, len(arrivals)))
                arrivals.append(other)
    return distance
