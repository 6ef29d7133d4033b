"""Run HiGHS, keep only its discrete choices, and rebuild the upgrades in exact arithmetic."""

import math
from dataclasses import replace
from functools import partial

from problems.clock import Stopped
from problems.network import Edge
from problems.numbers import Number, divide_up
from solvers.common.detached import run_detached
from solvers.common.plan import Plan
from solvers.common.search import Search
from solvers.common.walks import Forest, nearest_site_forest
from solvers.networks.cheapest import cheapest_for, spend_of, trimmed
from solvers.networks.milp.backend import Program, Report, Row, run_highs
from solvers.networks.milp.model import Model

_FINEST_WEIGHT = 10**6
"""HiGHS gets whole gains up to this, which its tolerances can still tell apart."""
_LIGHT = 10**3
"""To round up a gain below this blurs it too much."""
_LARGE = 40_000
"""With more entries, HiGHS can go for seconds without looking at the time."""
_ENTRIES_FOR_A_UNIT = 4
"""A branch of its search is about a unit of work for so many entries."""


def close_gap(model: Model, search: Search, bound_outside: int = 0) -> None:
    """Offer the model's best solution, and its bound.

    No solution that the model lacks covers more than `bound_outside`.
    """
    _Closing(model, search).solve({}, bound_outside)


class _Closing:
    """A *point* is HiGHS's value for each variable. It may be slightly infeasible."""

    def __init__(self, model: Model, search: Search) -> None:
        self._model = model
        self._network = model.network
        self._search = search
        self._entries = model.program.entries

    def solve(self, fixed: dict[int, bool], bound_outside: int) -> None:
        """Among the solutions that count the `fixed` nodes or not, as told: solve, recheck, and cut
        off what fails, until none is left that could be better.

        Weights too fine for floats are rounded up. That blurs the light nodes, so each choice of
        heavy ones is then fixed in turn, and the light ones get a finer run of their own.
        """
        model = self._model
        search = self._search
        weights = self._network.weights
        nodes = [v for v in model.counted if v not in fixed and weights[v]]
        fixed_weight = sum(weights[v] for v in fixed if fixed[v])
        grain = max((weights[v] for v in nodes), default=0) // _FINEST_WEIGHT + 1
        heavy = [v for v in nodes if grain == 1 or weights[v] >= _LIGHT * grain]
        gains = {model.counted[v]: divide_up(weights[v], grain) for v in nodes}

        # Invariant: no solution that is still in the model, and not pruned, covers more than this.
        bound = fixed_weight + sum(weights[v] for v in nodes)
        point: list[float] = []

        def report(score: float, better_point: list[float] | None, branches: int) -> None:
            nonlocal bound, point
            if math.isfinite(score):
                whole = math.floor(score + 0.25)  # True scores are whole. This allows for error.
                bound = min(bound, fixed_weight + whole * grain) if whole > cutoff else 0
            search.offer_bound(max(bound, bound_outside), floating_point=True)
            if better_point:
                point = better_point
                self._realise(point)
            search.check(branches * self._entries / _ENTRIES_FOR_A_UNIT)

        while bound > search.cutoff():
            rows = model.program.rows + [self._other_than({v: not fixed[v]}) for v in fixed]
            cutoff = max(-1, (search.prune() - fixed_weight) // grain)
            self._run(replace(model.program, rows=rows, gains=gains, cutoff=cutoff), report)
            if bound <= search.cutoff():
                break

            covered = self._realise(point)
            if covered is None:
                self._cut_off(point)
                continue
            # Anything better must cover a node that this solution misses.
            missed = {v: False for v in model.counted if v not in covered and weights[v]}
            model.program.rows.append(self._other_than(missed))
            if len(heavy) < len(nodes):
                choice = fixed | {v: point[model.counted[v]] > 0.5 for v in heavy}
                self.solve(choice, max(bound, bound_outside))
                model.program.rows.append(self._other_than(choice))
        search.offer_bound(max(bound, bound_outside, search.prune()), floating_point=True)

    def _run(self, program: Program, report: Report) -> None:
        if self._entries > _LARGE and self._search.deadline < math.inf:
            run_detached(partial(run_highs, program), report, self._search)
        else:
            run_highs(program, report, self._search.left())

    def _other_than(self, choice: dict[int, bool]) -> Row:
        """The row that forbids counting exactly the chosen ones among these nodes."""
        terms = [(self._model.counted[v], 1.0 if chosen else -1.0) for v, chosen in choice.items()]
        return terms, sum(choice.values()) - 1

    def _realise(self, point: list[float]) -> Forest[int] | None:
        """Offer exact solutions near the point. If one covers all that the point counts, give the
        nodes that it covers."""
        model = self._model
        network = self._network
        sites = [v for v, x in model.site.items() if point[x] > 0.5 or v in network.existing]
        claimed = {v for v, z in model.counted.items() if point[z] > 0.5}

        # Two guesses at the routes: the shortest under the point's upgrades, and the point's own.
        hint = model.upgrades(point)
        shortest, _ = nearest_site_forest(
            network.around,
            sites,
            lambda edge: edge.length - hint.get(edge, 0),
            network.radius * 2 + 1,
        )
        chosen = model.forest_of([y for y in model.routes if point[y] > 0.5])
        for forest in (trimmed(shortest, claimed & shortest.keys()), chosen):
            upgrades = self._affordable(forest)
            if upgrades is not None:
                plan, covered = Plan(sites, upgrades).weighed(network)
                model.plans.append(plan)
                self._search.offer(plan.weight, partial(network.solution, sites, upgrades))
                if claimed <= covered.keys():
                    return covered
        return None

    def _affordable(self, forest: Forest[int] | None) -> dict[Edge, Number] | None:
        """The cheapest upgrades that cover the forest, if there are any within the budget."""
        if forest is None:
            return None
        upgrades = cheapest_for(forest, self._network.radius)
        if upgrades is None or spend_of(upgrades) > self._network.budget:
            return None
        return upgrades

    def _cut_off(self, point: list[float]) -> None:
        """Some optimum is a forest, so routes that are none, or one too dear, can be ruled out."""
        routes = [y for y in self._model.routes if point[y] > 0.5]
        if not routes:
            raise Stopped("its rounding was too coarse")
        # The fewer routes the cut names, the more points it removes.
        for route in list(routes):
            self._search.check(10 * len(routes))
            fewer = [other for other in routes if other != route]
            if self._affordable(self._model.forest_of(fewer)) is None:
                routes = fewer
        self._model.program.at_most([(y, 1) for y in routes], len(routes) - 1)
