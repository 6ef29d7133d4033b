"""Flags that several subcommands share. Numbers arrive as text, so that they stay exact."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from inspect import Parameter, Signature, get_annotations, signature
from typing import Annotated, Any

from typer import Argument, Option

from problems.errors import InputError, quoted
from problems.formats.disk import require_writable
from problems.formats.reading import read_knapsacks, read_network
from problems.knapsack import Knapsack
from problems.network import Instance
from solvers.catalogue import SOLVERS
from verify.engine.effort import Effort


def flag_of(metavar: str, words: str, *names: str) -> Any:
    """A flag that takes a value."""
    return Option(*names, metavar=metavar, help=words)


Json = Annotated[bool, Option("--json", help="Print JSON.")]
TimeLimit = Annotated[float | None, flag_of("SECONDS", "Stop with the best answer so far.")]
Gap = Annotated[str | None, flag_of("SHARE", "Stop within this share of a bound, such as 0.01.")]
Cheapest = Annotated[
    bool,
    Option("--cheapest", help="Spend the least that reaches the threshold, or else the optimum."),
]
OutputFile = Annotated[str, flag_of("FILE", "By default, standard output.", "--output", "-o")]
SolverName = Annotated[
    str | None,
    flag_of("NAME", f"One of {', '.join(SOLVERS)}. The default, auto, picks one that fits."),
]

EffortFlag = Annotated[Effort, Option(help="How many cases to run.")]
Seed = Annotated[int, Option(help="The seed for the random cases.")]
Jobs = Annotated[int, Option(min=0, help="Processes to use; 0 means one for each core.")]

NetworkFile = Annotated[
    str,
    Argument(
        metavar="NETWORK",
        help="JSON, GraphML, an edge table, a distance matrix or pmed; - for standard input.",
    ),
]
KNAPSACK_HELP = "JSON, a table of items or a benchmark file; - for standard input."
Target = Annotated[str | None, flag_of("U", "Ask whether this value can be packed.")]
Which = Annotated[int | None, flag_of("N", "Which knapsack of the file, from 1.", "--instance")]


@dataclass(frozen=True)
class _FileFlags:
    column: Annotated[
        list[str] | None,
        flag_of("FIELD=NAME", "The file's name or position for a field. Repeatable."),
    ] = None
    decimal: Annotated[str | None, flag_of("point|comma", "The decimal mark in tables.")] = None
    encoding: Annotated[str | None, flag_of("NAME", "The text encoding, such as cp1250.")] = None

    def arguments(self) -> dict[str, Any]:
        """The flags as the reader's keyword arguments."""
        given = asdict(self)
        given["columns"] = _pairs(given.pop("column"), "--column", "FIELD=NAME, as in length=km")
        if "fill" in given:
            given["fill"] = _pairs(given["fill"], "--fill", "FIELD=VALUE, as in max_upgrade=30%")
        return given


@dataclass(frozen=True)
class GraphFlags(_FileFlags):
    undirected: Annotated[
        bool, Option("--undirected", help="Use one-way and directed edges both ways.")
    ] = False

    def read(self, file: str, **more: Any) -> Instance:
        return read_network(file, **self.arguments(), **more)


@dataclass(frozen=True)
class SweepFlags(GraphFlags):
    nodes: Annotated[
        str | None,
        flag_of(
            "FILE", "For a table or matrix: the nodes' weights, candidates and existing facilities."
        ),
    ] = None
    fill: Annotated[
        list[str] | None,
        flag_of(
            "FIELD=VALUE", "The value where a row has none, such as max_upgrade=30%. Repeatable."
        ),
    ] = None


@dataclass(frozen=True)
class NetworkFlags(SweepFlags):
    radius: Annotated[str | None, flag_of("R", "The coverage radius.")] = None
    budget: Annotated[str | None, flag_of("B", "The budget for upgrades.")] = None
    facilities: Annotated[
        str | None, flag_of("P", "The number of facilities, existing ones included.")
    ] = None
    threshold: Annotated[str | None, flag_of("T", "Ask whether this weight can be covered.")] = None


@dataclass(frozen=True)
class KnapsackFlags(_FileFlags):
    capacity: Annotated[str | None, flag_of("K", "The knapsack's capacity.")] = None
    target: Target = None

    def read(self, file: str) -> list[Knapsack]:
        return read_knapsacks(file, **self.arguments())

    def read_one(self, file: str, which: int | None) -> Knapsack:
        knapsacks = self.read(file)
        count = len(knapsacks)
        if which is None and count == 1:
            which = 1
        if which is None or not 1 <= which <= count:
            raise InputError(f"{file}: choose a knapsack with --instance, from 1 to {count}")
        return knapsacks[which - 1]


def picture_kind(file: str | None) -> str:
    """The format that a picture's name asks for, if one is wanted. A bad name is refused now, and
    not after the work."""
    if not file:
        return ""
    from problems.pictures.figures import picture_format

    kind = picture_format(file)
    require_writable(file)
    return kind


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Typer reads flags from a signature. Spell out there each group of them."""
    groups: dict[str, Any] = {}
    spelt: dict[str, Parameter] = {}
    for name, parameter in signature(command, eval_str=True).parameters.items():
        if parameter.annotation in (GraphFlags, SweepFlags, NetworkFlags, KnapsackFlags):
            groups[name] = parameter.annotation
        else:
            spelt[name] = parameter
    own = list(spelt)
    for group in groups.values():
        # In the help, the flags that a group inherits come after its own.
        flags = signature(group).parameters
        for kind in group.__mro__:
            spelt |= {name: flags[name] for name in get_annotations(kind)}

    def run(**given: Any) -> None:
        made = {name: kind(*(given[f.name] for f in fields(kind))) for name, kind in groups.items()}
        command(**{name: given[name] for name in own}, **made)

    run.__name__ = command.__name__
    run.__doc__ = command.__doc__
    run.__signature__ = Signature([p.replace(kind=p.KEYWORD_ONLY) for p in spelt.values()])  # type: ignore[attr-defined]
    run.__annotations__ = {name: parameter.annotation for name, parameter in spelt.items()}
    return run


def _pairs(given: list[str] | None, flag: str, form: str) -> dict[str, str]:
    pairs = {}
    for pair in given or []:
        field, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"{flag} {quoted(pair)}: expected {form}")
        pairs[field.strip().lower().replace("-", "_")] = value.strip()
    return pairs
