"""Run HiGHS, keep only its discrete choices, and rebuild the upgrades in exact arithmetic."""

import math
from dataclasses import replace
from functools import partial

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import Stopped
from solvers.common.detached import run_detached
from solvers.common.search import Search
from solvers.common.walks import Forest, nearest_site_forest
from solvers.networks.milp.backend import Row, run_highs
from solvers.networks.milp.model import Model
from solvers.networks.plans import Plan
from solvers.networks.pricing import cheapest_for, spend_of, trimmed

_FINEST_WEIGHT, _LIGHT = 10**6, 10**3
"""HiGHS gets whole gains up to the first. Below the second, rounding them up blurs too much."""
_LARGE = 40_000
"""With more entries, HiGHS can go for seconds without looking at the time."""
_ENTRIES_FOR_A_UNIT = 4
"""A branch of its search is about a unit of work for so many entries."""


def close_gap(model: Model, search: Search, outside: int = 0) -> None:
    """Offer the model's best plan, and its bound. No plan that it lacks covers over `outside`."""
    _Closing(model, search).solve({}, outside)


class _Closing:
    def __init__(self, model: Model, search: Search) -> None:
        self._model, self._network, self._search = model, model.network, search
        self._entries = sum(len(terms) for terms, _ in model.program.rows)

    def solve(self, fixed: dict[int, bool], outside: int) -> None:
        """Among the plans that count the `fixed` nodes or not, as told: solve, recheck, and cut off
        what fails, until none is left that could be better.

        Weights too fine for floats are rounded up. That blurs the light nodes, so each choice of
        heavy ones is then fixed in turn, and the light ones get a finer run of their own.
        """
        model, search, weights = self._model, self._search, self._network.weights
        nodes = [v for v in model.counted if v not in fixed and weights[v]]
        base = sum(weights[v] for v in fixed if fixed[v])
        grain = max((weights[v] for v in nodes), default=0) // _FINEST_WEIGHT + 1
        heavy = [v for v in nodes if grain == 1 or weights[v] >= _LIGHT * grain]
        gains = {model.counted[v]: -(-weights[v] // grain) for v in nodes}
        bound, point = base + sum(weights[v] for v in nodes), list[float]()

        def report(score: float, values: list[float] | None, branches: int) -> None:
            nonlocal bound, point
            if math.isfinite(score):
                whole = math.floor(score + 0.25)
                bound = min(bound, base + whole * grain if whole > cutoff else 0)
            search.limit(max(bound, outside), floats=True)
            if values:
                self._realise(point := values)
            search.check(branches * self._entries / _ENTRIES_FOR_A_UNIT)

        while bound > search.enough():
            rows = model.program.rows + [self._other_than({v: not fixed[v]}) for v in fixed]
            cutoff = max(-1, (search.forgo() - base) // grain)
            program = replace(model.program, rows=rows, gains=gains, cutoff=cutoff)
            if self._entries > _LARGE and search.deadline < math.inf:
                run_detached(partial(run_highs, program), report, search)
            else:
                run_highs(program, report, search.left())
            if bound <= search.enough():
                break
            if (covered := self._realise(point)) is None:
                self._cut_off(point)
                continue
            # Anything better must cover a node that this plan misses.
            missed = {v: False for v in model.counted if v not in covered and weights[v]}
            model.program.rows.append(self._other_than(missed))
            if len(heavy) < len(nodes):
                choice = fixed | {v: point[model.counted[v]] > 0.5 for v in heavy}
                self.solve(choice, max(bound, outside))
                model.program.rows.append(self._other_than(choice))
        search.limit(max(bound, outside, search.forgo()), floats=True)

    def _other_than(self, choice: dict[int, bool]) -> Row:
        terms = [(self._model.counted[v], 1.0 if on else -1.0) for v, on in choice.items()]
        return terms, sum(choice.values()) - 1

    def _realise(self, values: list[float]) -> Forest[int] | None:
        """The nodes of an exact plan that covers all that the point counts, if one is found."""
        model, network, hint = self._model, self._network, self._model.upgrades(values)
        sites = [v for v, x in model.site.items() if values[x] > 0.5 or v in network.existing]
        claimed = {v for v, z in model.counted.items() if values[z] > 0.5}
        shortest, _ = nearest_site_forest(
            network.around, sites, lambda e: e.length - hint.get(e, 0), network.radius * 2 + 1
        )
        chosen = model.forest_of([y for y in model.routes if values[y] > 0.5])
        for forest in (trimmed(shortest, claimed & shortest.keys()), chosen):
            if (upgrades := self._affordable(forest)) is not None:
                plan, covered = Plan(sites, upgrades).weighed(network)
                model.plans.append(plan)
                self._search.offer(plan.weight, partial(network.solution, sites, upgrades))
                if claimed <= covered.keys():
                    return covered
        return None

    def _affordable(self, forest: Forest[int] | None) -> dict[Edge, Number] | None:
        upgrades = None if forest is None else cheapest_for(forest, self._network.radius)
        return upgrades if spend_of(upgrades or {}) <= self._network.budget else None

    def _cut_off(self, values: list[float]) -> None:
        """Some optimum is a forest, so routes that are none, or one too dear, can be ruled out."""
        if not (routes := [y for y in self._model.routes if values[y] > 0.5]):
            raise Stopped("its rounding was too coarse")
        for route in list(routes):
            self._search.check(10 * len(routes))
            fewer = [other for other in routes if other != route]
            if self._affordable(self._model.forest_of(fewer)) is None:
                routes = fewer
        self._model.program.at_most([(y, 1) for y in routes], len(routes) - 1)
