"""Flags that several subcommands share. Numbers arrive as text, so that they stay exact."""

from typing import Annotated, Any

from typer import Option

from problems.errors import InputError, quoted
from problems.formats.files import read_knapsacks
from problems.knapsack import Knapsack
from solvers.catalogue import SOLVERS

Json = Annotated[bool, Option("--json", help="Print JSON.")]
TimeLimit = Annotated[
    float | None, Option(metavar="SECONDS", help="Stop with the best answer so far.")
]
SolverName = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help=f"One of {', '.join(SOLVERS)}. The default, auto, picks one that fits.",
    ),
]

Radius = Annotated[str | None, Option(metavar="R", help="The coverage radius.")]
Budget = Annotated[str | None, Option(metavar="B", help="The budget for upgrades.")]
Facilities = Annotated[str | None, Option(metavar="P", help="The number of facilities.")]
Threshold = Annotated[
    str | None, Option(metavar="T", help="Ask whether this weight can be covered.")
]
Nodes = Annotated[str | None, Option(metavar="FILE", help="Node weights, for an edge table.")]
Undirected = Annotated[bool, Option("--undirected", help="Use a directed graph's edges both ways.")]

Capacity = Annotated[str | None, Option(metavar="K", help="The knapsack's capacity.")]
Target = Annotated[str | None, Option(metavar="U", help="Ask whether this value can be packed.")]
Which = Annotated[
    int | None, Option("--instance", metavar="N", help="Which knapsack of the file, from 1.")
]

Columns = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="FIELD=NAME",
        help="The file's name or position for a field. Repeatable.",
    ),
]
Decimal = Annotated[str | None, Option(metavar="point|comma", help="The decimal mark in tables.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The text encoding, such as cp1250.")]


def reading(columns: list[str] | None, decimal: str | None, encoding: str | None) -> dict[str, Any]:
    """The arguments that every reader takes."""
    chosen = {}
    for pair in columns or []:
        field, equals, name = pair.partition("=")
        if not equals:
            raise InputError(f"--column {quoted(pair)}: expected FIELD=NAME, as in length=km")
        chosen[field.strip().lower().replace("-", "_")] = name.strip()
    return {"columns": chosen, "decimal": decimal, "encoding": encoding}


def one_knapsack(file: str, which: int | None, **options: Any) -> Knapsack:
    knapsacks = read_knapsacks(file, **options)
    if (which is None and len(knapsacks) > 1) or not 1 <= (1 if which is None else which) <= len(
        knapsacks
    ):
        raise InputError(f"{file}: choose a knapsack with --instance, from 1 to {len(knapsacks)}")
    return knapsacks[(which or 1) - 1]
