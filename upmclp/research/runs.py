"""One run of a sweep: its settings, and the row of the table that it gives."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from problems.clock import UNLIMITED
from problems.errors import InputError
from problems.network import Instance
from problems.numbers import Number
from solvers.catalogue import load_solvers
from solvers.choose import solve_with
from solvers.least_spend import solve_cheapest
from upmclp.research.shares import Share, budget_for, radius_for

Row: TypeAlias = dict[str, Any]
COLUMNS = (
    "network",
    "facilities",
    "radius",
    "budget",
    "solver",
    "status",
    "covered_weight",
    "upper_bound",
    "gap",
    "spent",
    "seconds",
    "method",
    "note",
)
SKIPPED = "skipped"
ERROR = "error"


class Run(NamedTuple):
    network: str
    """Its name."""
    facilities: int
    radius: Number | Share
    budget: Number | Share
    solver: str


@dataclass(frozen=True, kw_only=True)
class Runner:
    """What all the runs of a sweep have in common."""

    networks: Mapping[str, Instance]
    seconds: float | None
    gap: Number
    cheapest: bool

    def prepared(self) -> Callable[[Run], Row]:
        """The function that does a run. Each process asks for it once."""
        load_solvers()

        @cache  # A share takes many solves to work out, and all budgets and solvers have the same.
        def before_the_budget(name: str, facilities: int, radius: Number | Share) -> Instance:
            instance = replace(self.networks[name], facilities=facilities)
            return replace(instance, radius=radius_for(instance, radius))

        def row_of(run: Run) -> Row:
            try:
                instance = before_the_budget(run.network, run.facilities, run.radius)
                run = run._replace(radius=instance.radius)
                return self._solved(run, replace(instance, budget=self._budget_of(run)))
            except InputError as error:  # Such as a solver for trees, on a network with cycles.
                return self.unsolved(run, SKIPPED, str(error))
            except MemoryError:
                return self.unsolved(run, ERROR, "this machine ran out of memory")

        return row_of

    def unsolved(self, run: Run, status: str, why: str) -> Row:
        """A radius that was never worked out stays empty."""
        radius = None if isinstance(run.radius, Share) else run.radius
        settings = run._replace(budget=self._budget_of(run))._asdict()
        return dict.fromkeys(COLUMNS) | settings | {"radius": radius, "status": status, "note": why}

    def _budget_of(self, run: Run) -> Number:
        return budget_for(self.networks[run.network], run.budget)

    def _solved(self, run: Run, instance: Instance) -> Row:
        method = solve_cheapest if self.cheapest else solve_with
        started = time.perf_counter()
        result = method(instance, run.solver, UNLIMITED.within(self.seconds), self.gap)
        seconds = time.perf_counter() - started

        notes = [result.stopped] if result.stopped else []
        if result.spend_bound is not None and result.spend_bound < result.spent:
            notes.append("the spend is not proved least")
        if result.floating_point:
            notes.append("the bound rests on floating point")
        return run._asdict() | {
            "budget": instance.budget,
            "status": result.status,
            "covered_weight": result.covered_weight,
            "upper_bound": result.upper_bound,
            "gap": result.gap,
            "spent": result.spent,
            "seconds": round(seconds, 4),
            "method": result.solver,
            "note": "; ".join(notes) or None,
        }
