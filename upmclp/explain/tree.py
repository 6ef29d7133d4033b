"""The walkthrough of Algorithm 2."""

import math
from contextlib import suppress

from problems.checker import check
from problems.clock import UNLIMITED, Stopped
from problems.errors import InputError
from problems.network import Instance, Node
from problems.numbers import show
from problems.shape import shape_of
from solvers.catalogue import SOLVERS
from solvers.common.answer import solution_of
from solvers.paper.algorithm_two import TreeTable
from solvers.paper.binary_tree import binary_tree
from upmclp.explain.prose import SECONDS_TO_SOLVE, Prose, solved, upgrade_words

_MOST_STEPS = 10**7
_MOST_COLUMNS = 7


def walkthrough(instance: Instance) -> str:
    if unmet := SOLVERS["algorithm2"].unmet(instance, shape_of(instance)):
        raise InputError(f"Algorithm 2 does not fit this instance: it needs {' and '.join(unmet)}")
    result = solved(instance)
    nodes, budget = len(instance.weights), math.floor(instance.budget)
    steps = nodes * (instance.radius + 1) * (budget + 1) ** 3
    sites = instance.weights if nodes * steps <= _MOST_STEPS else result.facilities
    tables = {}
    if steps <= 10 * _MOST_STEPS:
        with suppress(Stopped):
            clock = UNLIMITED.within(SECONDS_TO_SOLVE)
            tables = {site: TreeTable(instance, site, clock) for site in sites}
    best = {site: table.f(site, 0, budget) for site, table in tables.items()}
    root = max(best, key=best.__getitem__, default=result.facilities[0])

    out = Prose("Theorem 8: one facility on a tree, by Algorithm 2")
    out.say(
        f"The tree has {nodes:,} nodes, with R = {instance.radius} and B = "
        f"{show(instance.budget)}. Upgrades can be taken to be integers (Theorem 6), so a table "
        "can list every distance and every budget. Each node is tried as the facility; here is "
        f"{root}."
    )
    out.section("The binary tree")
    out.say(
        "The recurrence splits a budget between exactly two children. So a lone child gets a "
        "sibling, and three or more children hang on a chain. The added nodes, marked *, weigh "
        "0 and sit on edges of length 0, so they change nothing."
    )
    if not _conversion(out, instance, root):
        others = (v for v in instance.weights if len(binary_tree(instance, v).weights) > nodes)
        if (other := next(others, None)) is not None:
            out.say(f"From {root} the tree is binary already. From {other} it is not:")
            _conversion(out, instance, other)

    out.section("The table f")
    out.say(
        "f(v, d, b) is the most weight covered in the subtree of v, if v lies at distance d "
        "from the facility and b is spent below v. It is 0 for d > R, and a leaf's own weight "
        "otherwise. For an inner node it is the node's weight, plus the best way to share b "
        "between the two edges below and the two subtrees."
    )
    if not tables:
        out.say(f"Here that takes on the order of {steps:,} steps for one site, too many to show.")
        out.say(
            f"The {result.solver} solver covers {show(result.covered_weight)} from {root} "
            f"({result.status})."
        )
        return str(out)
    _entries(out, tables[root])

    out.section("The answer")
    solution = solution_of(instance, [root], tables[root].upgrades())
    found = check(instance, solution)
    out.say(
        f"f({root}, 0, {budget}) = {show(best[root])}. Following the best choices down from "
        f"{root} shortens {upgrade_words(solution)}. The checker finds a spend of {found.spent} "
        f"and a covered weight of {show(found.covered_weight or 0)}."
    )
    if len(tables) > 1:
        out.table(["facility", "f(facility, 0, B)"], [[v, show(best[v])] for v in best])
    return str(out)


def _conversion(out: Prose, instance: Instance, root: Node) -> bool:
    """Show the binary tree, and return whether any node was added."""
    tree = binary_tree(instance, root)

    def name(node: Node) -> str:
        return str(node) if node in instance.weights else f"{node}*"

    rows = [
        [
            name(node),
            show(tree.weights[node]),
            *(f"{name(c)} ({e.length}, {e.max_upgrade}, {e.cost})" for c, e in children),
        ]
        for node, children in tree.children.items()
        if children
    ]
    out.table(["node", "weight", "left (length, bound, cost)", "right"], rows)
    return len(tree.weights) > len(instance.weights)


def _entries(out: Prose, table: TreeTable) -> None:
    count = min(table.budget, _MOST_COLUMNS - 1)
    budgets = [table.budget * i // max(1, count) for i in range(count + 1)]
    inner = [v for v, children in table.tree.children.items() if children] or [table.tree.root]
    rows = [
        [node, d, *(show(table.f(node, d, b)) for b in budgets)]
        for node in inner
        for d in range(table.depth[node] + 1)
    ]
    out.table(["v", "d", *(f"b={b}" for b in budgets)], rows)
