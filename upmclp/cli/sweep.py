"""`upmclp sweep`."""

from typing import Annotated

from typer import Argument, Exit

from problems.errors import InputError, plain, quoted
from problems.formats.disk import require_apart, write_whole
from problems.formats.writing import dumps
from problems.numbers import non_negative, show
from upmclp.cli import flags
from upmclp.cli.flags import flag_of
from upmclp.cli.output import UNDECIDED, complain, say
from upmclp.research import sweeping
from upmclp.research.runs import ERROR, SKIPPED
from upmclp.research.study import Study
from upmclp.terminal import table

_MOST_IN_A_RANGE = 10_000
_Values = list[str] | None


def sweep(
    networks: Annotated[
        list[str], Argument(metavar="NETWORK...", help="Files, in any format that solve reads.")
    ],
    reading: flags.SweepFlags,
    facilities: Annotated[_Values, flag_of("LIST", "The values of p, such as 1,2,5.")] = None,
    radius: Annotated[
        _Values, flag_of("LIST", "Of R. 60% is the R at which that much is covered at B = 0.")
    ] = None,
    budget: Annotated[
        _Values, flag_of("LIST", "Of B. 5% is that share of the cost of all upgrades.")
    ] = None,
    solver: Annotated[_Values, flag_of("LIST", "Solvers, such as auto,heuristic.")] = None,
    time_limit: Annotated[float | None, flag_of("SECONDS", "For each run.")] = None,
    gap: flags.Gap = None,
    cheapest: flags.Cheapest = False,
    to: Annotated[
        str | None, flag_of("FILE", "Save the table as .csv, .md or .tex.", "--output", "-o")
    ] = None,
    plot: Annotated[
        str | None, flag_of("FILE", "Draw coverage against the budget, as .png, .svg or .pdf.")
    ] = None,
    jobs: flags.Jobs = 0,
    json: flags.Json = False,
) -> None:
    """Solve each network at every combination of the settings, and tabulate the runs.

    A LIST has commas between its values, and 0..20:5 stands for 0,5,10,15,20. A setting that is not
    given is the file's own. The table is saved as it grows, so Ctrl-C keeps the finished rows.
    """
    kind = flags.picture_kind(plot)
    settings = {
        "facilities": _expanded(facilities, "--facilities"),
        "radius": _expanded(radius, "--radius"),
        "budget": _expanded(budget, "--budget"),
        "solver": _expanded(solver, "--solver"),
    }
    for file in filter(None, [*networks, reading.nodes]):
        require_apart(file, to)
    instances = {file: reading.read(file, radius=0 if radius else None) for file in networks}

    def tell(study: Study) -> None:
        if json:
            say(dumps(study))
        elif to is None:
            say(_for_a_terminal(study))

    try:
        study = sweeping.sweep(
            instances,
            **settings,
            time_limit=time_limit,
            gap=gap,
            cheapest=cheapest,
            jobs=jobs,
            output=to,
        )
    except KeyboardInterrupt as interrupt:
        finished = getattr(interrupt, "rows", None)
        if finished:
            tell(finished)
            kept = f", and are in {plain(to)}" if to else ""
            complain(f"interrupted; {len(finished):,} of the rows were finished{kept}")
        raise

    _note_unsolved(study)
    try:
        tell(study)
    finally:  # The picture is still wanted if the table's reader, such as `head`, has left.
        if plot:
            from problems.pictures.figures import figure_bytes

            write_whole(plot, figure_bytes(study.plot(), kind))
    raise Exit(UNDECIDED if any(row["status"] == ERROR for row in study) else 0)


def _expanded(given: _Values, flag: str) -> _Values:
    """A flag may be repeated, too.

    >>> _expanded(["1,2", "0..1:0.5%"], "--budget")
    ['1', '2', '0%', '0.5%', '1%']
    """
    if not given:
        return None
    values = []
    for part in ",".join(given).split(","):
        values += _range(part.strip(), flag) if ".." in part else [part.strip()]
    return values


def _range(text: str, flag: str) -> list[str]:
    """FIRST..LAST, or FIRST..LAST:STEP. With a % anywhere, all are shares."""
    percent = "%" if "%" in text else ""
    ends, _, step_text = text.replace("%", "").partition(":")
    first_text, _, last_text = ends.partition("..")
    try:
        first, last = non_negative(first_text, flag), non_negative(last_text, flag)
        step = non_negative(step_text or 1, flag)
    except InputError:
        raise InputError(f"{flag} {quoted(text)}: expected a range such as 0..20:5") from None
    if step == 0 or last < first:
        raise InputError(f"{flag} {quoted(text)}: a range must rise, by a step of more than 0")
    count = (last - first) // step + 1
    if count > _MOST_IN_A_RANGE:
        raise InputError(f"{flag} {quoted(text)}: over {_MOST_IN_A_RANGE:,} values; give a step")
    return [show(first + i * step) + percent for i in range(count)]


def _note_unsolved(study: Study) -> None:
    unsolved = [row for row in study if row["status"] in (SKIPPED, ERROR)]
    if unsolved:
        first = f"{unsolved[0]['network']}: {unsolved[0]['note']}"
        complain(f"note: {len(unsolved):,} of {len(study):,} runs were not solved; first, {first}")


def _for_a_terminal(study: Study) -> str:
    """With short headers, and without the notes, which would take most of the width."""
    from upmclp.documents.table import lines_of

    short = {"facilities": "p", "radius": "R", "budget": "B"}
    short |= {"covered_weight": "covered", "upper_bound": "bound"}
    whole = study.table()
    headers = [short.get(header, header) for header in whole.headers[:-1]]
    return table(headers, [[lines_of(cell)[0] for cell in row[:-1]] for row in whole.rows])
