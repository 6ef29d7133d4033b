"""Time one task in this process, and print the result as JSON. The runner starts one per task.

The clock covers building the gadget or model, solving and checking. It leaves out imports, and
reading or generating the instance. Short tasks are repeated, and the median counts.
"""

import json
import os
import random
import resource
import statistics
import sys
import time
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np

import upmclp
from benchmarks import networks
from benchmarks.networks import deep_tree, deep_tree_with_costs, random_network


def data(name: str) -> Path:
    return Path(os.environ["UPMCLP_DATA"], name)


def sack(file: str) -> upmclp.Knapsack:
    """A file; or 300 items whose ratios are so alike that the bound rules out few states."""
    if file not in ("even", "near"):
        return upmclp.read_knapsacks(data(file))[0]
    draw = random.Random(0)
    weights = [2 * draw.randint(1, 10_000) for _ in range(300)]
    items = [(w, w + (file == "near") * (2_000 + draw.randrange(3))) for w in weights]
    return upmclp.Knapsack([*items, (9_999, 1)], sum(weights) // 2 | 1)


def knapsack_dp(file: str):
    knapsack = sack(file)
    return lambda: {"value": upmclp.solve_knapsack(knapsack).value}


def or_tools(file: str, solver: str):
    from ortools.algorithms.python import knapsack_solver as peer

    [knapsack] = upmclp.read_knapsacks(data(file))
    values, weights = [i.value for i in knapsack.items], [i.weight for i in knapsack.items]

    def run():
        made = peer.KnapsackSolver(getattr(peer.SolverType, f"KNAPSACK_{solver}_SOLVER"), "peer")
        made.init(values, [weights], [knapsack.capacity])
        return {"value": made.solve()}

    return run


def plain_table(file: str):
    knapsack = sack(file)

    def run():
        best = np.zeros(knapsack.capacity + 1, np.int32)
        for item in knapsack.items:
            np.maximum(
                best[item.weight :], best[: -item.weight] + item.value, out=best[item.weight :]
            )
        return {"value": int(best[-1])}

    return run


def solved(instance, solver=None, limit=None, offset=0, **options):
    result = upmclp.solve(instance, solver=solver, time_limit=limit, **options)
    return {
        "value": result.covered_weight - offset,
        "bound": result.upper_bound - offset,
        "solver": result.solver,
    }


def gadget(shape: str, file: str, limit=120):
    [knapsack] = upmclp.read_knapsacks(data(file))

    def run():
        built = upmclp.reduce(shape, knapsack)
        return solved(built.instance, limit=limit, offset=built.offset)

    return run


def generated(solver=None, limit=None, blow_up=False, **parameters):
    instance = random_network(**parameters)
    if blow_up:
        draw = random.Random(0)

        def large(number):
            return number * 10**9 + draw.randrange(10**6)

        edges = [
            replace(e, length=large(e.length), max_upgrade=large(e.max_upgrade))
            for e in instance.edges
        ]
        instance = replace(
            instance, edges=edges, radius=large(instance.radius), budget=large(instance.budget)
        )
    return lambda: solved(instance, solver, limit)


def network(file: str, radius=None, limit=None, varied=None, **settings):
    import solvers.networks.solve  # noqa: F401

    instance = upmclp.read_network(data(file), radius=radius, **settings)
    instance = networks.varied(instance, **varied) if varied else instance
    return lambda: solved(instance, limit=limit)


def made(name: str, given: list, limit=None, threshold=None):
    instance = replace(getattr(networks, name)(*given), threshold=threshold)
    return lambda: solved(instance, limit=limit, decide=threshold is not None)


def deep(costs=False, **parameters):
    instance = (deep_tree_with_costs if costs else deep_tree)(**parameters)
    return lambda: solved(instance)


def subset_sum(shape: str, nodes: int, facilities: int):
    """Each weight equals the length by which its node is too far, and has twelve digits."""
    draw, radius = random.Random(0), 10**12
    sizes = [draw.randrange(10**11, 10**12) for _ in range(nodes)]
    edges = [
        upmclp.Edge(0 if shape == "star" else v - 1, v, radius + sizes[v], sizes[v])
        for v in range(1, nodes)
    ]
    budget = sum(sizes) // 2 if shape == "star" else sum(sizes[:facilities])
    instance = upmclp.Instance(dict(enumerate(sizes)), edges, radius, budget, facilities)
    return lambda: solved(instance, gap=0.001)


def read(file: str, peer: bool):
    if peer:
        fields = [("length", float), ("max_upgrade", float)]
        lines = lambda: Path(file).read_text().splitlines()[1:]  # noqa: E731
        return lambda: {"value": len(nx.parse_edgelist(lines(), delimiter=",", data=fields).edges)}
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
        model = MCLP.from_cost_matrix(
            distances, np.ones(len(distances)), radius, instance.facilities
        )
        model.solve(pulp.HiGHS(msg=False, gapRel=0), results=False)
        return {"value": round(model.problem.objective.value())}

    return run


def main() -> None:
    task, arguments = sys.argv[1], json.loads(sys.argv[2])
    try:
        run = globals()[task](**arguments)
    except ImportError as error:
        print(json.dumps({"missing": error.name}))
        return
    times: list[float] = []
    once = arguments.get("limit") and "streets" in arguments.get("file", "")
    while not times or (not once and (sum(times) < 2 or (len(times) < 3 and max(times) < 6))):
        started = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (
        2**20 if sys.platform == "darwin" else 2**10
    )
    print(json.dumps({**result, "seconds": statistics.median(times), "megabytes": peak}))


if __name__ == "__main__":
    main()
