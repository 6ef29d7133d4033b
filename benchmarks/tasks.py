"""What can be timed. A task prepares its input, and returns the function to time.

So the clock covers building the gadget or model, solving and checking. It leaves out imports, and
reading or generating the instance.
"""

import math
import os
import random
import statistics
import tempfile
import time
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import upmclp
from benchmarks import networks
from solvers.catalogue import load_solvers


def data(name: str) -> Path:
    return Path(os.environ["UPMCLP_DATA"], name)


def _knapsack(file: str) -> upmclp.Knapsack:
    """A file; or 300 items whose ratios are so alike that the bound rules out few states."""
    if file not in ("even", "near"):
        with warnings.catch_warnings(action="ignore", category=upmclp.InputNote):
            return upmclp.read_knapsacks(data(file))[0]
    draw = random.Random(0)
    weights = [2 * draw.randint(1, 10_000) for _ in range(300)]
    values = weights
    if file == "near":
        values = [weight + 2_000 + draw.randrange(3) for weight in weights]
    odd_capacity = sum(weights) // 2 | 1
    return upmclp.Knapsack([*zip(weights, values, strict=True), (9_999, 1)], odd_capacity)


def knapsack_dp(file: str):
    knapsack = _knapsack(file)
    return lambda: {"value": upmclp.solve_knapsack(knapsack).value}


def or_tools(file: str, solver: str):
    from ortools.algorithms.python import knapsack_solver as peer

    knapsack = _knapsack(file)
    values = [item.value for item in knapsack.items]
    weights = [item.weight for item in knapsack.items]

    def run():
        made = peer.KnapsackSolver(getattr(peer.SolverType, f"KNAPSACK_{solver}_SOLVER"), "peer")
        made.init(values, [weights], [knapsack.capacity])
        return {"value": made.solve()}

    return run


def plain_table(file: str):
    knapsack = _knapsack(file)

    def run():
        best = np.zeros(knapsack.capacity + 1, np.int32)
        for item in knapsack.items:
            fits = best[item.weight :]
            np.maximum(fits, best[: -item.weight] + item.value, out=fits)
        return {"value": int(best[-1])}

    return run


def _solved(instance, solver=None, limit=None, offset=0, **options):
    result = upmclp.solve(instance, solver=solver, time_limit=limit, **options)
    return {
        "value": result.covered_weight - offset,
        "bound": result.upper_bound - offset,
        "solver": result.solver,
    }


def gadget(shape: str, file: str, limit=120):
    knapsack = _knapsack(file)

    def run():
        built = upmclp.reduce(shape, knapsack)
        return _solved(built.instance, limit=limit, offset=built.offset)

    return run


def generated(solver=None, limit=None, blow_up=False, **parameters):
    instance = networks.random_network(**parameters)
    if blow_up:
        instance = networks.blown_up(instance)
    return lambda: _solved(instance, solver, limit)


def network(file: str, radius=None, limit=None, varied=None, **settings):
    import solvers.networks.solve  # noqa: F401

    instance = upmclp.read_network(data(file), radius=radius, **settings)
    if varied:
        instance = networks.varied(instance, **varied)
    return lambda: _solved(instance, limit=limit)


def _made_by(make, solver=None, limit=None, threshold=None, **parameters):
    """With a threshold, only YES or NO is asked."""
    instance = replace(make(**parameters), threshold=threshold)
    return lambda: _solved(instance, solver, limit, decide=threshold is not None)


def deep(costs=False, **parameters):
    make = networks.deep_tree_with_costs if costs else networks.deep_tree
    return _made_by(make, **parameters)


_CHANGES = {
    None: lambda tree: tree,
    "useless edge": networks.with_useless_edge,
    "triangle": networks.with_island,
    "grid": partial(networks.beside, island=networks.grid(5, radius=1, budget=1, facilities=1)),
    "1 shortcut": partial(networks.with_shortcuts, count=1),
    "2 shortcuts": partial(networks.with_shortcuts, count=2),
}


def plain_tree(change=None):
    return _made_by(lambda: _CHANGES[change](networks.plain_tree()))


def subset_sum(**parameters):
    instance = networks.subset_sum(**parameters)
    return lambda: _solved(instance, gap=0.001)


def read(file: str, peer: bool):
    def by_networkx():
        lines = Path(file).read_text().splitlines()[1:]
        fields = [("length", float), ("max_upgrade", float)]
        return {"value": len(nx.parse_edgelist(lines, delimiter=",", data=fields).edges)}

    if peer:
        return by_networkx
    return lambda: {"value": len(upmclp.read_network(file, radius=300).edges)}


def check(file: str, peer: bool):
    """With a radius that holds every node, so that both sides search the whole network."""
    instance = upmclp.read_network(file, radius=10**6, facilities=5)
    sites = list(instance.weights)[::20_000][:5]
    if peer:
        graph = nx.Graph((e.source, e.target, {"weight": float(e.length)}) for e in instance.edges)
        return lambda: {"value": len(nx.multi_source_dijkstra_path_length(graph, sites))}
    return lambda: {"value": len(upmclp.check(instance, upmclp.Solution(sites)).covered)}


def spopt(file: str, radius: int):
    import pulp
    from spopt.locate import MCLP

    instance = upmclp.read_network(data(file), radius=radius)

    def run():
        distances = nx.floyd_warshall_numpy(upmclp.to_networkx(instance), weight="length")
        demand = np.ones(len(distances))
        model = MCLP.from_cost_matrix(distances, demand, radius, instance.facilities)
        model.solve(pulp.HiGHS(msg=False, gapRel=0), results=False)
        return {"value": round(model.problem.objective.value())}

    return run


def _of_a_study(file=None, **settings):
    """A complete graph; or a file, which gets random numbers if there are settings."""
    if file is None:
        return upmclp.generate("complete", **settings)
    with warnings.catch_warnings(action="ignore", category=upmclp.InputNote):
        given = upmclp.read_network(data(f"networks/{file}"), radius=0 if settings else None)
    return upmclp.generate(given, **settings) if settings else given


def study(limit, **settings):
    load_solvers()
    instance = _of_a_study(**settings)
    return lambda: _solved(instance, limit=limit)


def study_in_highs(limit, **settings):
    import highspy
    import pulp  # noqa: F401

    instance = _of_a_study(**settings)
    runs = []

    def run():
        highs = highspy.Highs()
        for option, value in {"output_flag": False, "mip_rel_gap": 0, "time_limit": limit}.items():
            highs.setOptionValue(option, value)
        with tempfile.TemporaryDirectory() as folder:
            upmclp.export(instance, f"{folder}/model.lp")
            highs.readModel(f"{folder}/model.lp")
        started = time.perf_counter()
        highs.run()
        runs.append(time.perf_counter() - started)
        found = highs.getInfo()
        return {
            "value": round(max(0, found.objective_function_value)),
            "bound": math.floor(found.mip_dual_bound + 0.01),  # The weights are whole.
            "run_seconds": statistics.median(runs),
        }

    return run


TASKS = {
    "knapsack_dp": knapsack_dp,
    "or_tools": or_tools,
    "plain_table": plain_table,
    "gadget": gadget,
    "generated": generated,
    "network": network,
    "grid": partial(_made_by, networks.grid),
    "one_city": partial(_made_by, networks.one_city),
    "bushy_tree": partial(_made_by, networks.bushy_tree),
    "binary_tree": partial(_made_by, networks.binary_tree),
    "deep": deep,
    "plain_tree": plain_tree,
    "ring": partial(_made_by, networks.ring),
    "wide_star": partial(_made_by, networks.wide_star),
    "double_star": partial(_made_by, networks.double_star),
    "deep_weighted_tree": partial(_made_by, networks.deep_weighted_tree),
    "distance_table": partial(_made_by, networks.distance_table),
    "subset_sum": subset_sum,
    "read": read,
    "check": check,
    "spopt": spopt,
    "study": study,
    "study_in_highs": study_in_highs,
}
