"""`upmclp reduce`."""

from typing import Annotated, Literal

from typer import Argument

from problems.errors import note
from problems.formats.disk import write_whole
from problems.formats.writing import dumps, network_data
from reductions.gadget import reduce as build_gadget
from upmclp.cli import flags
from upmclp.cli.output import say


def reduce(
    gadget: Annotated[
        Literal["star", "path", "triangles"], Argument(metavar="star|path|triangles")
    ],
    knapsack: Annotated[str, Argument(metavar="KNAPSACK", help=flags.KNAPSACK_HELP)],
    reading: flags.KnapsackFlags,
    to: flags.OutputFile = "-",
    which: flags.Which = None,
) -> None:
    """Write a knapsack's gadget as an Up-MCLP instance. The triangles need a target."""
    built = build_gadget(gadget, reading.read_one(knapsack, which))
    if built.weight_scale > 1 or built.value_scale > 1:
        note(
            f"to make the gadget integer, item weights were multiplied by {built.weight_scale} "
            f"and values by {built.value_scale}"
        )
    text = dumps(network_data(built.instance))
    if to == "-":
        say(text)
    else:
        write_whole(to, text)
