"""`upmclp explain`."""

from enum import StrEnum
from pathlib import PurePath
from typing import Annotated

from typer import Argument, Option

from problems.errors import InputError
from problems.formats.files import read_network, read_solution
from problems.formats.output import write_whole
from problems.generators import example_one, picnic
from upmclp.commands import flags
from upmclp.commands.terminal import say


class Topic(StrEnum):
    STAR = "star"
    PATH = "path"
    ROUNDING = "rounding"
    TREE = "tree"


def explain(
    topic: Annotated[Topic, Argument(metavar="star|path|rounding|tree")],
    file: Annotated[
        str | None,
        Argument(metavar="[FILE]", help="A knapsack for star and path; otherwise a network."),
    ] = None,
    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Save the text; or, for star and path, an .html page to play with.",
        ),
    ] = None,
    target: flags.Target = None,
    capacity: flags.Capacity = None,
    which: flags.Which = None,
    solution: Annotated[
        str | None, Option(metavar="FILE", help="For rounding: the solution to start from.")
    ] = None,
    radius: flags.Radius = None,
    budget: flags.Budget = None,
    facilities: flags.Facilities = None,
    nodes: flags.Nodes = None,
    undirected: flags.Undirected = False,
    column: flags.Columns = None,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
) -> None:
    """Walk through a proof, on a built-in example or on your own file."""
    options = flags.reading(column, decimal, encoding)
    as_page = PurePath(output or "").suffix.lower() in (".html", ".htm")
    gadget = topic in (Topic.STAR, Topic.PATH)
    applicable = {
        "--target": (target, gadget),
        "--capacity": (capacity, gadget and file),
        "--solution": (solution, topic is Topic.ROUNDING and file),
        "--radius, --budget or --facilities": (radius or budget or facilities, not gadget and file),
        "an .html page": (as_page, gadget),
    }
    for flag, (given, applies) in applicable.items():
        if given and not applies:
            raise InputError(
                f"{flag} does not go with 'explain {topic}'{'' if file else ' without a file'}"
            )

    if gadget:
        from upmclp.explain import page, reduction

        knapsack = picnic().with_target(target or picnic().target)
        if file:
            knapsack = flags.one_knapsack(file, which, capacity=capacity, target=target, **options)
        text = (page.page if as_page else reduction.walkthrough)(topic.value, knapsack)
    else:
        from upmclp.explain import rounding, tree

        instance = None
        if file:
            instance = read_network(
                file,
                nodes=nodes,
                radius=radius,
                budget=budget,
                facilities=facilities,
                undirected=undirected,
                **options,
            )
        if topic is Topic.TREE:
            text = tree.walkthrough(instance or example_one())
        else:
            text = rounding.walkthrough(instance, read_solution(solution) if solution else None)
    if output and output != "-":
        write_whole(output, text)
    else:
        say(text)
