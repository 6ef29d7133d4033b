"""The whole problem as one MILP with readable names, for any solver. No solver of ours runs it.

For each node j:

    open_j      1 if a facility stands on j; only where one may stand
    covered_j   1 if j is counted as covered
    distance_j  from 0 to R; if j is counted, at least its distance from a facility

For each edge e between i and j that its bound lets a route cross:

    upgrade_e   from 0 to u_e
    route_i_j   1 if the route to j ends with this edge, from i; and likewise route_j_i

Maximise Σ w_j covered_j, subject to these rows.

    facilities   Σ open_j = p
    existing_j   open_j = 1, if a facility stands on j already
    budget       Σ c_e upgrade_e ≤ B
    served_j     covered_j = open_j + Σ route_i_j
    after_i_j    route_i_j ≤ covered_i
    length_i_j   distance_j ≥ distance_i + ℓ_e − upgrade_e − (R + ℓ_e)(1 − route_i_j)

So each counted node has a chain of routes back to a facility, along which the distance rises. If
an edge can shrink to nothing, the distance need not rise, and a ring of such edges could serve
itself. Each end of such an edge therefore gets a `rank_j`, from 0 to n − 1, which must rise:

    order_i_j    rank_j ≥ rank_i + 1 − n (1 − route_i_j)

Three more kinds of row exclude no optimum, but tighten the linear relaxation.

    reach_j      covered_j ≤ Σ open_i, over the sites i that full upgrades bring within R of j
    least_j      distance_j ≥ Σ (ℓ_e − u_e) route_i_j
    paid_e       upgrade_e ≥ (ℓ_e − R)(route_i_j + route_j_i), if the edge is longer than R

No row but `budget` depends on B, and none but `facilities` on p, so a user can change those two.
"""

import re
import tempfile
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import pulp

from problems.errors import InputError
from problems.network import Edge, Instance, Node
from problems.numbers import Number, brief
from solvers.common.walks import fully_upgraded, nearest_site_forest, neighbours

_LONGEST_LABEL = 24
"""A row's name holds two labels, and PuLP allows it 100 characters."""
_ALMOST_NOTHING = 1000
"""An edge that can shrink to this part of R is too short for a solver's floats to tell from 0."""
_MOST_IN_REACH = 2_000_000
"""The `reach` rows are left out if they would have more entries than this."""
_LARGEST_NUMBER = 10**300


def whole_model(instance: Instance) -> Any:
    """A `pulp.LpProblem`."""
    return _WholeModel(instance).problem


def model_text(model: Any, kind: str) -> str:
    """As an "lp" or an "mps" file. PuLP writes only to the disk."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, f"model.{kind}")
        if kind == "lp":
            model.writeLP(str(file))
        else:  # Without OBJSENSE, a solver would minimise.
            model.writeMPS(str(file), with_objsense=True)
        text = file.read_text("ascii")
    # PuLP puts that section before the NAME, where some readers refuse it.
    return re.sub(r"\A(OBJSENSE\n.*\n)(NAME.*\n)", r"\2\1", text)


def names_of(instance: Instance) -> dict[Node, str]:
    """For each node, a word that LP and MPS files allow, and that no other node has.

    A label of a few letters and digits stays. Any other keeps the letters and digits that it can,
    and gets a dot and its position. No word has an underscore, since that joins words.

    >>> list(names_of(Instance({"Ash": 1, "San José": 1, (0, 1): 1}, [], radius=1)).values())
    ['Ash', 'San.Jose.2', '0.1.3']
    """
    uses = Counter(str(node) for node in instance.weights)
    names = {}
    for position, node in enumerate(instance.weights, 1):
        label = str(node)
        if (
            label.isascii()
            and label.isalnum()
            and len(label) <= _LONGEST_LABEL
            and uses[label] == 1
        ):
            names[node] = label
            continue
        unaccented = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
        words = ".".join(re.findall("[A-Za-z0-9]+", unaccented))
        names[node] = f"{words[:_LONGEST_LABEL] or 'node'}.{position}"
    return names


class _WholeModel:
    def __init__(self, instance: Instance) -> None:
        self.problem = pulp.LpProblem("UpMCLP", pulp.LpMaximize)
        self._instance = instance
        self._names = names_of(instance)
        self._open = {site: self._binary(f"open_{self._names[site]}") for site in instance.sites}
        self._covered = {v: self._binary(f"covered_{name}") for v, name in self._names.items()}
        self._distance = {
            v: self._real(f"distance_{name}", instance.radius) for v, name in self._names.items()
        }
        self._rank: dict[Node, Any] = {}
        self._arriving: dict[Node, list[tuple[Any, Edge]]] = defaultdict(list)
        """For each node, the `route` variables that end on it, with their edges."""

        gains = (_float(weight) * self._covered[v] for v, weight in instance.weights.items())
        self.problem += pulp.lpSum(gains), "covered_weight"
        self._add_facilities()
        self._add_edges()
        self._add_service()
        self._add_reach()

    def _binary(self, name: str) -> Any:
        return self.problem.add_variable(name, 0, 1, pulp.LpInteger)

    def _real(self, name: str, most: Number) -> Any:
        return self.problem.add_variable(name, 0, _float(most), pulp.LpContinuous)

    def _row(self, name: str, constraint: Any) -> None:
        self.problem += constraint, name

    def _add_facilities(self) -> None:
        self._row("facilities", pulp.lpSum(self._open.values()) == self._instance.facilities)
        for site, is_open in self._open.items():
            if site in self._instance.existing:
                self._row(f"existing_{self._names[site]}", is_open == 1)

    def _add_edges(self) -> None:
        spends = []
        for position, edge in enumerate(self._instance.edges, 1):
            if fully_upgraded(edge) <= self._instance.radius:
                # Parallel edges are told apart by their positions in the instance.
                suffix = "" if edge.key is None else f"_{position}"
                spends.append(_float(edge.cost) * self._add_edge(edge, suffix))
        if spends:
            self._row("budget", pulp.lpSum(spends) <= _float(self._instance.budget))

    def _add_edge(self, edge: Edge, suffix: str) -> Any:
        """Gives its `upgrade`."""
        source, target = self._names[edge.source], self._names[edge.target]
        name = f"{source}_{target}{suffix}"
        upgrade = self._real(f"upgrade_{name}", edge.max_upgrade)
        there = self._add_route(name, edge, upgrade, start=edge.source, end=edge.target)
        reversed_name = f"{target}_{source}{suffix}"
        back = self._add_route(reversed_name, edge, upgrade, start=edge.target, end=edge.source)
        excess = edge.length - self._instance.radius
        if excess > 0:
            self._row(f"paid_{name}", upgrade - _float(excess) * (there + back) >= 0)
        return upgrade

    def _add_route(self, name: str, edge: Edge, upgrade: Any, *, start: Node, end: Node) -> Any:
        radius = self._instance.radius
        route = self._binary(f"route_{name}")
        self._arriving[end].append((route, edge))
        self._row(f"after_{name}", route - self._covered[start] <= 0)

        rise = self._distance[end] - self._distance[start]
        big_m = _float(radius + edge.length)
        self._row(f"length_{name}", rise + upgrade - big_m * route >= -_float(radius))

        if fully_upgraded(edge) * _ALMOST_NOTHING <= radius:
            nodes = len(self._names)
            rise_in_rank = self._rank_of(end) - self._rank_of(start)
            self._row(f"order_{name}", rise_in_rank - nodes * route >= 1 - nodes)
        return route

    def _rank_of(self, node: Node) -> Any:
        if node not in self._rank:
            self._rank[node] = self._real(f"rank_{self._names[node]}", len(self._names) - 1)
        return self._rank[node]

    def _add_service(self) -> None:
        for node, name in self._names.items():
            arriving = self._arriving[node]
            ways = [route for route, _ in arriving]
            if node in self._open:
                ways.append(self._open[node])
            self._row(f"served_{name}", self._covered[node] - pulp.lpSum(ways) == 0)
            last_edge = pulp.lpSum(_float(fully_upgraded(edge)) * route for route, edge in arriving)
            self._row(f"least_{name}", self._distance[node] - last_edge >= 0)

    def _add_reach(self) -> None:
        around = neighbours(self._instance)
        within_reach = defaultdict(list)
        entries = 0
        for site, is_open in self._open.items():
            near, _ = nearest_site_forest(around, [site], fully_upgraded, self._instance.radius)
            entries += len(near)
            if entries > _MOST_IN_REACH:
                return
            for node in near:
                within_reach[node].append(is_open)
        for node, name in self._names.items():
            self._row(f"reach_{name}", self._covered[node] - pulp.lpSum(within_reach[node]) <= 0)


def _float(number: Number) -> float:
    if number > _LARGEST_NUMBER:
        raise InputError(f"the number {brief(number)} is too large for a model in floating point")
    return float(number)
