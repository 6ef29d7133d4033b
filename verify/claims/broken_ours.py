"""Broken variants of this project's own results, which the suite must catch."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any
from unittest.mock import patch

from problems.network import Instance
from reductions import Reduction
from reductions.knapsack_triangles import ANCHOR, TRIANGLES
from reductions.set_cover_bipartite import ROOT, set_node
from solvers.trees import levels, tables
from verify.cases.grids import KnapsackGrid
from verify.chains import BIPARTITE
from verify.claims.broken_gadgets import with_edges
from verify.claims.ours import approximable, every_bipartite_witness, uniform_tree
from verify.engine.claim import Cases, Check, Claim, Property
from verify.engine.methods import sample, sweep
from verify.properties.at_scale import keeps_the_gap
from verify.properties.optimality import solvers_agree
from verify.properties.reduction import Examiner
from verify.smt.proof import proof


def _broken(name: str, statement: str, *checks: Check) -> Claim:
    return Claim(f"broken-{name}", statement, lambda _: list(checks), "refuted")


def _altered(base: Reduction, change: Callable[[Any], Instance]) -> Examiner:
    return Examiner(replace(base, build=lambda source: change(base.build(source))))


def _triangles(name: str, statement: str, change: Callable[[Any], Instance]) -> Claim:
    examiner, grid = _altered(TRIANGLES, change), KnapsackGrid(2, 2, 2)
    checks = (sweep(examiner.every_target, grid, str(grid)), proof(examiner, 1))
    return _broken(f"triangles-{name}", f"Triangles: {statement}", *checks)


def _bipartite(name: str, statement: str, examiner: Examiner) -> Claim:
    assert BIPARTITE.source and BIPARTITE.source.small_instances
    check = sweep(examiner.any_source, BIPARTITE.source.small_instances, "every small SET COVER")
    return _broken(
        f"bipartite-{name}", f"Bipartite: {statement}", check, every_bipartite_witness(examiner)
    )


def _with(holds: Property, owner: object, name: str, fault: object) -> Property:
    """The property, while one part of a solver is replaced."""

    def faulty(case: object) -> Cases:
        with patch.object(owner, name, fault):
            found = list(holds(case))
        yield from found

    return faulty


def _levels(name: str, statement: str, uniform: str, search: str, fault: object) -> Claim:
    holds = _with(solvers_agree("tree", "brute-force"), levels, search, fault)
    check = sample(holds, partial(uniform_tree, uniform), 250, "trees of 4 to 8 nodes")
    return _broken(name, statement, check)


def _ends_only(_: object, __: object, windows: levels.Windows, ___: object) -> dict[int, set[int]]:
    return {node: set(window) for node, window in windows.items()}


def _thin_in_silence(self: tables.Tables, outcomes: Any) -> Any:
    return tables.thinned(outcomes, 8 * self.grain)  # type: ignore[attr-defined]


CLAIMS = [
    _levels(
        "levels-ends",
        "Uniform costs: only each node's lowest and highest level",
        "wc",
        "_inward_levels",
        _ends_only,
    ),
    _levels(
        "levels-inward",
        "Uniform bounds: the levels of uniform costs, for any costs",
        "wu",
        "_vertex_levels",
        levels._inward_levels,
    ),
    _triangles("budget", "B = K + U + 1", lambda g: replace(g, budget=g.budget + 1)),
    _triangles(
        "anchor",
        "the anchor hangs at length 1",
        lambda g: with_edges(g, lambda e: replace(e, length=1) if e.target == ANCHOR else e),
    ),
    _bipartite(
        "budget", "B = k + 2", _altered(BIPARTITE, lambda g: replace(g, budget=g.budget + 1))
    ),
    _bipartite(
        "backward",
        "choose a set only for its edge to the root",
        Examiner(
            replace(
                BIPARTITE,
                backward=lambda c, s: [
                    i for i in range(len(c.sets)) if s.upgrade(ROOT, set_node(i)) >= 1
                ],
            )
        ),
    ),
    _broken(
        "scheme-loss",
        "Approximation: thin the tables, and leave the loss out of the bound",
        sample(
            _with(keeps_the_gap, tables.Tables, "thin", _thin_in_silence),
            approximable,
            70,
            "trees of 26 to 50 nodes",
        ),
    ),
]
