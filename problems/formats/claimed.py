"""Judge a solution file: the solution in it, and what the file says about that solution."""

from unicodedata import normalize

from problems.checker import Assessment, check
from problems.formats.json_read import SolutionFile
from problems.network import Instance, Node, Solution
from problems.numbers import show


def check_file(instance: Instance, file: SolutionFile) -> tuple[Assessment, list[str]]:
    """The checker's assessment, and every violation, including figures that the file gets wrong."""
    # GraphML calls a node "7" where JSON and tables call it 7.
    by_text = {normalize("NFC", str(node)): node for node in instance.weights}

    def node(label: Node) -> Node:
        return (
            label if label in instance.weights else by_text.get(normalize("NFC", str(label)), label)
        )

    upgrades = {(node(a), node(b), *key): by for (a, b, *key), by in file.solution.upgrades.items()}
    found = check(instance, Solution(map(node, file.solution.facilities), upgrades))
    violations = list(found.violations)
    if len(upgrades) < len(file.solution.upgrades):
        violations.append("an edge is upgraded twice")
    if found.covered_weight is not None:
        figures = {
            "covered_weight": (file.covered_weight, found.covered_weight),
            "spent": (file.spent, found.spent),
        }
        for name, (stated, true) in figures.items():
            if stated is not None and stated != true:
                violations.append(
                    f"the file gives {name} as {show(stated)}, but it is {show(true)}"
                )
        if file.covered is not None and set(map(node, file.covered)) != set(found.covered):
            violations.append("the file's list of covered nodes is not the true one")
    return found, violations
