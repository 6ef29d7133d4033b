"""The report's worked examples, computed by the code that the claims test."""

from dataclasses import replace

from problems.checker import check
from problems.classic.k_sum import KSum
from problems.knapsack import Knapsack, picnic
from problems.network import Instance, Node, example_one
from problems.numbers import show
from problems.pictures import scene_of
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
    gadget, best = reduce(name, knapsack), knapsack_dp(knapsack)
    instance, solution = gadget.instance, gadget.forward(best.items)
    covered, result = check(instance, solution).covered, solve_with(instance)
    rows = []
    for i, item in enumerate(knapsack.items):
        [ends] = gadget.forward([i]).upgrades
        edge = next(edge for edge in instance.edges if edge.id == ends)
        numbers = [item.weight, item.value, edge.length, solution.upgrade(*ends)]
        g, b, length, upgrade = map(show, numbers)
        packed, reached = ("yes" if x else "no" for x in (i in best.items, edge.target in covered))
        rows.append([item.name, g, b, packed, "-".join(map(str, ends)), length, upgrade, reached])
    caption = f"The best packing, carried onto the {name}. {_KEY}"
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
    gadget, packing = reduce("triangles", knapsack), knapsack_dp(knapsack).items
    count, result = len(knapsack.items), solve_with(gadget.instance)
    positions: dict[Node, tuple[float, float]] = {ANCHOR: (-0.8, 0), FAR: (count + 0.8, 0)}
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
    tree, solution = K_SUM_TO_TREE.build(problem), K_SUM_TO_TREE.forward(problem, [1, 1])
    spine, result = k_sum_tree.spine_of(problem), solve_with(tree)
    at: dict[Node, tuple[float, float]] = {"a0": (-0.8, 0), k_sum_tree.joint(-1): (0, 0)}
    names: dict[Node, str] = {}
    for k, (b, entry) in enumerate(spine):
        column = [node(k) for node in (k_sum_tree.joint, k_sum_tree.fork, k_sum_tree.hub)]
        leaves = [edge.target for edge in tree.edges if edge.source == column[-1]]
        at |= {node: (k + 1, -0.7 * i) for i, node in enumerate(column)}
        at |= {leaf: (k + 1 + 0.4 * j - 0.2 * b, -2.1) for j, leaf in enumerate(leaves)}
        names[column[0]] = str(entry)
    edges = [edge for edge in tree.edges if edge.target in at]
    part = Instance(dict.fromkeys(at, 1), edges, tree.radius, tree.budget, positions=at)
    scene = scene_of(part, solution)
    named = zip(scene.dots, (names.get(node, "") for node in at), strict=True)
    dots = [replace(dot, name=name, weight="") for dot, name in named]
    amounts = (show(solution.upgrade(*edge.id)) for edge in edges)
    labelled = zip(scene.lines, amounts, strict=True)
    lines = [replace(line, label=amount if line.upgraded else "") for line, amount in labelled]
    caption = (
        "The entries 1 and 5 are chosen. The spine runs along the top, and shows the entries; the "
        f"thick edges show their upgrades. One anchor is drawn, on the left. {_KEY}"
    )
    title = f"Lists (3, 1) and (2, 5), target {problem.target}; B = {tree.budget}"
    return [
        Heading("The tree for k-SUM"),
        f"Two lists of two entries become a tree of {len(tree.weights)} nodes with T = "
        f"{tree.threshold}. The `{result.solver}` solver, given the gadget alone, covers "
        f"{result.covered_weight}, and spends {result.spent} of {tree.budget}.",
        Picture("k-sum-gadget", caption, replace(scene, dots=dots, lines=lines, title=title)),
    ]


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
