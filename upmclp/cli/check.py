"""`upmclp check`."""

from typing import Annotated
from unicodedata import normalize

from typer import Argument, Exit

from problems import checker
from problems.errors import InputError
from problems.formats.disk import load
from problems.formats.readers.solution import SolutionFile, solution_file
from problems.formats.writing import dumps, label_data
from problems.network import Instance, Node, Solution
from upmclp.cli import flags
from upmclp.cli.figures import false_figures
from upmclp.cli.output import FAILED, say
from upmclp.cli.summaries import assessment_text


def check(
    network: flags.NetworkFile,
    solution: Annotated[
        str, Argument(metavar="SOLUTION", help="JSON, such as the output of solve --json.")
    ],
    reading: flags.NetworkFlags,
    json: flags.Json = False,
) -> None:
    """Check a solution exactly, but not that it is the best. Give the same flags as to solve."""
    if network == solution == "-":
        raise InputError("only one of NETWORK and SOLUTION can come from standard input")
    instance = reading.read(network)
    found, violations = _check_file(instance, solution_file(load(solution)))
    data = {
        "valid": not violations,
        "violations": violations,
        "covered_weight": found.covered_weight,
        "spent": found.spent,
        "covered": [label_data(node) for node in found.covered],
        "meets_threshold": found.meets_threshold,
        "optimality_checked": False,
    }
    say(dumps(data) if json else assessment_text(instance, found, violations))
    raise Exit(FAILED if violations else 0)


def _check_file(instance: Instance, file: SolutionFile) -> tuple[checker.Assessment, list[str]]:
    """The checker's assessment, and every violation, including figures that the file gets wrong."""
    # GraphML calls a node "7" where JSON and tables call it 7.
    by_text = {normalize("NFC", str(node)): node for node in instance.weights}

    def node(label: Node) -> Node:
        known = label in instance.weights
        return label if known else by_text.get(normalize("NFC", str(label)), label)

    upgrades = {(node(a), node(b), *key): by for (a, b, *key), by in file.solution.upgrades.items()}
    found = checker.check(instance, Solution(map(node, file.solution.facilities), upgrades))
    violations = list(found.violations)
    if len(upgrades) < len(file.solution.upgrades):
        violations.append("an edge is upgraded twice")
    violations += false_figures(file, found, instance.threshold)
    listed = found.covered if file.covered is None else map(node, file.covered)
    if found.valid and set(listed) != set(found.covered):
        violations.append("the file's list of covered nodes is not the true one")
    return found, violations
