"""`upmclp generate`."""

import os
from typing import Annotated

from typer import Argument

from problems.errors import InputError, quoted
from problems.formats.disk import require_apart, require_writable
from problems.formats.writing import write_json
from problems.network import Instance
from upmclp.cli import flags
from upmclp.cli.flags import flag_of
from upmclp.research import generating

_SHAPES = ", ".join(generating.SHAPES)
_A_RANGE = "whole numbers from a range, or one number"


def generate(
    shape: Annotated[
        str, Argument(metavar="SHAPE|NETWORK", help=f"One of {_SHAPES}; or a network's file.")
    ],
    reading: flags.GraphFlags,
    nodes: Annotated[
        str | None, flag_of("N|FILE", "How many nodes a shape has; or a file's table of nodes.")
    ] = None,
    seed: Annotated[int, flag_of("N", "The same seed gives the same instance.")] = 0,
    facilities: Annotated[str | None, flag_of("P", "By default 1, or the file's.")] = None,
    radius: Annotated[
        str, flag_of("R|SHARE", "A share is that of the weight which is covered with no upgrades.")
    ] = generating.RADIUS,
    budget: Annotated[
        str, flag_of("B|SHARE", "A share is that of the cost of all upgrades.")
    ] = generating.BUDGET,
    weights: Annotated[str, flag_of("A..B", f"The weights: {_A_RANGE}.")] = generating.WEIGHTS,
    lengths: Annotated[
        str | None,
        flag_of("A..B", f"By default {generating.LENGTHS}, unless the graph has its own."),
    ] = None,
    bounds: Annotated[
        str, flag_of("A..B[%]", "The max upgrades: lengths, or shares of each edge's length.")
    ] = generating.BOUNDS,
    costs: Annotated[str, flag_of("A..B", "The costs of a unit of upgrade.")] = generating.COSTS,
    to: flags.OutputFile = "-",
) -> None:
    """Write a random instance as JSON: a shape, or your own graph, with random numbers on it."""
    require_writable(to)
    graph: str | Instance = shape
    if shape not in generating.SHAPES:
        if shape != "-" and not os.path.lexists(shape):
            raise InputError(f"{quoted(shape)} is neither a file nor one of {_SHAPES}")
        require_apart(shape, to)
        graph = reading.read(shape, nodes=nodes, radius=0, budget=0, facilities=facilities)
        nodes = None
    instance = generating.generate(
        graph,
        nodes,
        seed=seed,
        facilities=facilities,
        radius=radius,
        budget=budget,
        weights=weights,
        lengths=lengths,
        bounds=bounds,
        costs=costs,
    )
    write_json(instance, to)
