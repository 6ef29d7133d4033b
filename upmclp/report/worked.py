"""The report's worked examples, computed by the code that the claims test."""

from dataclasses import replace

from problems.checker import check
from problems.classic.k_sum import KSum
from problems.knapsack import Knapsack, picnic
from problems.network import Instance, Node, Solution, example_one
from problems.numbers import show
from problems.pictures.network import scene_of
from problems.pictures.scene import Point, Scene
from reductions import k_sum_tree
from reductions.gadget import reduce
from reductions.k_sum_tree import K_SUM_TO_TREE
from reductions.knapsack_triangles import ANCHOR, FAR, joint, tip
from solvers.choose import solve_with
from solvers.common.answer import solution_of
from solvers.knapsack.solve import knapsack_dp
from solvers.paper.algorithm_two import TreeTable
from upmclp.report.blocks import Block, Heading, Picture, Table
from verify.claims.paper.rounding_errata import COUNTEREXAMPLES, as_printed
from verify.claims.paper.tree_algorithm import EXAMPLE_ONE, example_one_recomputed

_KEY = "Squares are facilities, filled nodes are covered, and thick edges are upgraded."


def gadget_section(name: str, theorem: int) -> list[Block]:
    knapsack = picnic()
    best = knapsack_dp(knapsack)
    gadget = reduce(name, knapsack)
    instance = gadget.instance
    solution = gadget.forward(best.items)
    covered = check(instance, solution).covered
    rows = []
    for i, item in enumerate(knapsack.items):
        [edge_id] = gadget.forward([i]).upgrades
        edge = next(edge for edge in instance.edges if edge.id == edge_id)
        rows.append(
            [
                item.name,
                show(item.weight),
                show(item.value),
                "yes" if i in best.items else "no",
                f"{edge.source}-{edge.target}",
                show(edge.length),
                show(solution.upgrade(*edge_id)),
                "yes" if edge.target in covered else "no",
            ]
        )

    result = solve_with(instance)
    heavy_weight = next(iter(instance.weights.values()))
    caption = f"The best packing, carried onto the {name}. {_KEY}"
    return [
        Heading(f"The {name} gadget (Theorem {theorem})"),
        f"A knapsack with K = {knapsack.capacity} and U = {knapsack.target} becomes a {name} "
        f"with W = {heavy_weight}, u = {instance.edges[0].max_upgrade}, c = 1, "
        f"R = {instance.radius}, B = {instance.budget}, "
        f"p = {instance.facilities} and T = {instance.threshold}. The knapsack DP finds "
        f"{best.value}. The `{result.solver}` solver, given the gadget alone, finds "
        f"{result.covered_weight}, which is {gadget.offset} + "
        f"{result.covered_weight - gadget.offset}.",
        Table(["Item", "g", "b", "Packed", "Edge", "Length", "Upgrade", "Covered"], rows),
        Picture(f"{name}-gadget", caption, scene_of(instance, solution)),
    ]


def papers_example() -> list[Block]:
    tree = example_one()
    solution = solution_of(tree, ["v1"], TreeTable(tree, "v1").upgrades())
    rows = [[name, str(EXAMPLE_ONE[name]), show(x)] for name, x in example_one_recomputed().items()]
    caption = "One of the optimal solutions, read from Algorithm 2's table for v1."
    return [
        Heading("Example 1"),
        Table(["Quantity", "In the paper", "Recomputed"], rows),
        Picture("example-1", f"{caption} {_KEY}", scene_of(tree, solution)),
    ]


def triangles() -> list[Block]:
    knapsack = Knapsack(picnic().items[:3], capacity=6, target=8)
    gadget = reduce("triangles", knapsack)
    packing = knapsack_dp(knapsack).items
    result = solve_with(gadget.instance)

    count = len(knapsack.items)
    positions: dict[Node, Point] = {ANCHOR: (-0.8, 0), FAR: (count + 0.8, 0)}
    positions |= {joint(i): (i, 0) for i in range(count + 1)}
    positions |= {tip(i): (i + 0.5, 0.7) for i in range(count)}
    scene = scene_of(replace(gadget.instance, positions=positions), gadget.forward(packing))
    items = ", ".join(f"({item.weight}, {item.value})" for item in knapsack.items)
    return [
        Heading("The chain of triangles"),
        f"The items (g, b) = {items}, with K = {knapsack.capacity} and U = {knapsack.target}, "
        f"become one triangle each. The `{result.solver}` solver, given the gadget alone, covers "
        f"{result.covered_weight} of its {len(positions)} nodes.",
        Picture("triangles-gadget", f"The first and the third item are packed. {_KEY}", scene),
    ]


def k_sum() -> list[Block]:
    problem = KSum([[3, 1], [2, 5]], target=6)
    tree = K_SUM_TO_TREE.build(problem)
    result = solve_with(tree)
    scene = _k_sum_scene(problem, tree, K_SUM_TO_TREE.forward(problem, [1, 1]))
    title = f"Lists (3, 1) and (2, 5), target {problem.target}; B = {tree.budget}"
    caption = (
        "The entries 1 and 5 are chosen. The spine runs along the top, and shows the entries; the "
        f"thick edges show their upgrades. One anchor is drawn, on the left. {_KEY}"
    )
    return [
        Heading("The tree for k-SUM"),
        f"Two lists of two entries become a tree of {len(tree.weights)} nodes with T = "
        f"{tree.threshold}. The `{result.solver}` solver, given the gadget alone, covers "
        f"{result.covered_weight}, and spends {result.spent} of {tree.budget}.",
        Picture("k-sum-gadget", caption, replace(scene, title=title)),
    ]


def _k_sum_scene(problem: KSum, tree: Instance, solution: Solution) -> Scene:
    """The spine along the top, a column below each of its joints, and one of the anchors."""
    points: dict[Node, Point] = {"a0": (-0.8, 0), k_sum_tree.joint(-1): (0, 0)}
    names: dict[Node, str] = {}
    for k, (block, entry) in enumerate(k_sum_tree.spine_of(problem)):
        hub = k_sum_tree.hub(k)
        for depth, node in enumerate([k_sum_tree.joint(k), k_sum_tree.fork(k), hub]):
            points[node] = (k + 1, -0.7 * depth)
        leaves = [edge.target for edge in tree.edges if edge.source == hub]
        for rank, leaf in enumerate(leaves):
            points[leaf] = (k + 1 + 0.4 * rank - 0.2 * block, -2.1)
        names[k_sum_tree.joint(k)] = str(entry)

    edges = [edge for edge in tree.edges if edge.target in points]
    part = Instance(dict.fromkeys(points, 1), edges, tree.radius, tree.budget, positions=points)
    scene = scene_of(part, solution)
    dots = [
        replace(dot, name=names.get(node, ""), weight="")
        for dot, node in zip(scene.dots, points, strict=True)
    ]
    lines = [
        replace(line, label=show(solution.upgrade(*edge.id)) if line.upgraded else "")
        for line, edge in zip(scene.lines, edges, strict=True)
    ]
    return replace(scene, dots=dots, lines=lines)


def theorem_seven(claim: str) -> Picture:
    instance, solution, edge, what_happens = COUNTEREXAMPLES[claim]
    scene = scene_of(instance, solution)
    lines = [
        replace(line, label=f"e: {line.label}") if road == edge else line
        for line, road in zip(scene.lines, instance.edges, strict=True)
    ]
    after = as_printed(instance, solution, edge, "x")
    lost = set(check(instance, solution).covered) - set(check(instance, after).covered)
    caption = (
        f"`{claim}`: an optimal solution, with half a unit on each thick edge. The step looks at "
        f"the edge e from the facility x. {what_happens} to reach "
        f"{', '.join(sorted(map(str, lost)))}, which is now uncovered."
    )
    return Picture(claim, caption, replace(scene, lines=lines))
