"""The report's worked examples, computed by the code that the claims test."""

from problems.checker import check
from problems.generators import example_one, picnic
from problems.numbers import show
from problems.pictures.scene import scene_of
from reductions.gadget import reduce
from solvers.choose import solve_with
from solvers.common.answer import solution_of
from solvers.knapsack_dp import knapsack_dp
from solvers.paper.algorithm_two import TreeTable
from verify.claims.paper import EXAMPLE_ONE_PRINTED, example_one_values
from verify.report.blocks import Block, Heading, Picture, Table

_KEY = "Squares are facilities, filled nodes are covered, and thick edges are upgraded."


def worked_gadget(name: str, theorem: int) -> list[Block]:
    knapsack = picnic()
    gadget, best = reduce(name, knapsack), knapsack_dp(knapsack)
    instance, solution = gadget.instance, gadget.forward(best.items)
    covered, result = check(instance, solution).covered, solve_with(instance)
    rows = []
    for i, item in enumerate(knapsack.items):
        [ends] = gadget.forward([i]).upgrades
        edge = next(edge for edge in instance.edges if edge.id == ends)
        numbers = [item.weight, item.value, edge.length, solution.upgrade(*ends)]
        g, b, length, upgrade = map(show, numbers)
        yes = ["yes" if true else "no" for true in (i in best.items, edge.target in covered)]
        rows.append(
            [item.name, g, b, yes[0], f"{edge.source}-{edge.target}", length, upgrade, yes[1]]
        )
    return [
        Heading(f"The {name} gadget (Theorem {theorem})"),
        f"A knapsack with K = {knapsack.capacity} and U = {knapsack.target} becomes a {name} "
        f"with W = {instance.weights['v1' if name == 'path' else 'v0']}, u = "
        f"{instance.edges[0].max_upgrade}, c = 1, R = {instance.radius}, B = {instance.budget}, "
        f"p = {instance.facilities} and T = {instance.threshold}. The knapsack DP finds "
        f"{best.value}. The `{result.solver}` solver, given the gadget alone, finds "
        f"{result.covered_weight}, which is {gadget.offset} + "
        f"{result.covered_weight - gadget.offset}.",
        Table(["Item", "g", "b", "Packed", "Edge", "Length", "Upgrade", "Covered"], rows),
        Picture(
            f"{name}-gadget",
            f"The best packing, carried onto the {name}. {_KEY}",
            scene_of(instance, solution),
        ),
    ]


def worked_example_one() -> list[Block]:
    tree = example_one()
    solution = solution_of(tree, ["v1"], TreeTable(tree, "v1").upgrades())
    rows = [
        [name, str(EXAMPLE_ONE_PRINTED[name]), show(value)]
        for name, value in example_one_values().items()
    ]
    caption = "One of the optimal solutions, read from Algorithm 2's table for v1."
    return [
        Heading("Example 1"),
        Table(["Quantity", "In the paper", "Recomputed"], rows),
        Picture("example-1", f"{caption} {_KEY}", scene_of(tree, solution)),
    ]
