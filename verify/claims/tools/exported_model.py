"""The model that `export` writes, read back by HiGHS as another program would read it."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from problems.generators.families import Networks
from problems.generators.layouts import Layout
from problems.generators.networks import network, with_edges, with_sites
from problems.generators.small_networks import RATIONAL, small_network
from problems.generators.tied_networks import tied_network
from problems.network import Edge, Instance
from problems.numbers import show
from problems.shape import shape_of
from solvers.choose import solve_with
from verify.algorithm.answers import OPTIMA_DIFFER
from verify.algorithm.tags import BINDS, HELP, tags_of
from verify.claims.result import Result, tool
from verify.engine.check import Check
from verify.engine.claim import broken
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import sample
from verify.engine.tally import Cases

SITES = "existing facilities or few candidates"
CYCLE = "a cycle"
VANISHES = "an edge that can shrink to nothing"
_TOLERANCE = 1e-3
"""Far above HiGHS's errors on such numbers, and far below any difference between two weights."""


@tool(
    "exported-model",
    "The exported model, read back from LP and from MPS and solved by HiGHS, has the optimum of "
    "`solve`",
)
def exported_model(effort: Effort) -> list[Check]:
    check = sample(
        partial(_has_the_optimum, lambda instance: instance),
        _drawn,
        effort.pick(24, 72, 3_000),
        scope="networks of up to 12 nodes with integer or rational data, with and without cycles, "
        "parallel edges and given sites; each in both formats",
        needs={HELP: 0.1, BINDS: 0.1, SITES: 0.1, CYCLE: 0.1, VANISHES: 0.05},
    )
    return [check]


def _drawn(draw: Random, turn: int) -> Instance:
    layouts: tuple[Layout, ...] = ("network", "tree", "network", "forest", "grid")
    layout = layouts[turn % len(layouts)]
    if turn % 3 == 0:
        instance = small_network(draw, layout, RATIONAL, several=draw.random() < 0.5)
    elif turn % 3 == 1:
        instance = tied_network(draw, Networks("any"), draw.randint(4, 8))
    else:
        instance = network(draw, layout, draw.randint(8, 12), facilities=draw.randint(1, 3))
    if draw.random() < 0.15:
        instance = _with_free_rings(draw, instance)
    return with_sites(draw, instance) if draw.random() < 0.3 else instance


def _with_free_rings(draw: Random, instance: Instance) -> Instance:
    """The two ends of an edge of length 0 could each pass for covered by the other."""

    def changed(edge: Edge) -> Edge:
        return replace(edge, length=0, max_upgrade=0) if draw.random() < 0.4 else edge

    return replace(with_edges(instance, changed), budget=instance.budget // 4)


def _has_the_optimum(as_modelled: Callable[[Instance], Instance], instance: Instance) -> Cases:
    from solvers.networks.milp.whole_model import model_text, whole_model

    result = solve_with(instance)
    for kind in ("lp", "mps"):
        found = _maximum_of(model_text(whole_model(as_modelled(instance)), kind), kind)
        if found is None or abs(found - result.covered_weight) > _TOLERANCE:
            by_highs = "none" if found is None else f"{found:g}"
            message = (
                f"{by_highs} with the {kind.upper()} file, {show(result.covered_weight)} with solve"
            )
            raise Failure(OPTIMA_DIFFER, message, instance=instance)
    facts = {
        SITES: instance.restricted,
        CYCLE: not shape_of(instance).forest,
        VANISHES: any(edge.length == edge.max_upgrade for edge in instance.edges),
    }
    yield tags_of(instance, result.solution) | {tag for tag, true in facts.items() if true}


def _maximum_of(text: str, kind: str) -> float | None:
    """HiGHS gets nothing but the file, which must also tell it to maximise."""
    import highspy

    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)  # It takes most of the time.
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, f"model.{kind}")
        file.write_text(text, "ascii")
        highs.readModel(str(file))
    highs.run()
    highspy.Highs.resetGlobalScheduler(True)  # Its threads would be lost in a later fork.
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return float(highs.getInfo().objective_function_value)


def _with_free_sites(instance: Instance) -> Instance:
    return replace(instance, candidates=None, existing=())


def _with_an_existing_facility(draw: Random, _: int) -> Instance:
    return replace(tied_network(draw, Networks("path", facilities=1), 3), existing=[0])


RESULT = Result(
    claims=[
        exported_model,
        broken(
            "model-sites",
            "Exported model: let the existing facilities move",
            sample(
                partial(_has_the_optimum, _with_free_sites),
                _with_an_existing_facility,
                250,
                scope="paths of 3 nodes",
            ),
        ),
    ]
)
