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
from problems.generators import random_network


def data(name: str) -> Path:
    return Path(os.environ["UPMCLP_DATA"], name)


def knapsack_dp(file: str):
    [knapsack] = upmclp.read_knapsacks(data(file))
    return lambda: {"value": upmclp.solve_knapsack(knapsack).value}


def or_tools(file: str):
    from ortools.algorithms.python import knapsack_solver as peer

    [knapsack] = upmclp.read_knapsacks(data(file))
    values, weights = [i.value for i in knapsack.items], [i.weight for i in knapsack.items]

    def run():
        solver = peer.KnapsackSolver(peer.SolverType.KNAPSACK_DIVIDE_AND_CONQUER_SOLVER, "peer")
        solver.init(values, [weights], [knapsack.capacity])
        return {"value": solver.solve()}

    return run


def solved(instance, solver=None, limit=None, offset=0):
    result = upmclp.solve(instance, solver=solver, time_limit=limit)
    return {
        "value": result.covered_weight - offset,
        "bound": result.upper_bound - offset,
        "solver": result.solver,
    }


def gadget(shape: str, file: str):
    [knapsack] = upmclp.read_knapsacks(data(file))

    def run():
        built = upmclp.reduce(shape, knapsack)
        return solved(built.instance, limit=120, offset=built.offset)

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


def network(file: str, radius=None, limit=None):
    import solvers.networks.milp.solve  # noqa: F401

    instance = upmclp.read_network(data(file), radius=radius)
    return lambda: solved(instance, limit=limit)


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
    while sum(times) < 2 or (len(times) < 3 and max(times) < 6):
        started = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (
        2**20 if sys.platform == "darwin" else 2**10
    )
    print(json.dumps({**result, "seconds": statistics.median(times), "megabytes": peak}))


if __name__ == "__main__":
    main()
