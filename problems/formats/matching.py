"""Decide which of a file's columns holds each of our fields."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

from problems.errors import InputError, clipped, note, quoted
from problems.formats.decimals import is_numeric
from problems.formats.names import FORMER_ID, ID, NO_ROUTE, NODE, Field
from problems.formats.records import Records
from problems.formats.spelling import best_fits, looks_like, naming, simplified, some_of

_SAMPLE = 50
"""So many cells tell whether a column holds numbers."""


@dataclass(frozen=True)
class Matching:
    headers: dict[str, Hashable]
    """For each field that was found, the file's own name for it."""
    spare: list[Hashable]
    """The file's other names."""
    settled: set[str]
    """The fields about which nothing is to be guessed: they were named, or dismissed."""


def match_fields(records: Records, fields: Sequence[Field], chosen: Mapping[str, str]) -> Matching:
    """`chosen` gives the file's own name for a field. An empty one means that there is none."""
    if not records.count:
        return Matching(headers={}, spare=[], settled=set(chosen))

    headers = find_headers(records.names, fields, chosen, records.place)
    spare = [name for name in records.names if name not in headers.values()]
    matching = Matching(headers, spare, settled=set(chosen))
    if fields is NODE and chosen.get("id"):
        _take_spare(matching, ID, FORMER_ID)

    for field in fields:
        if field.name not in headers or field.name in chosen:
            continue
        if not _dismissed_as_namesake(matching, field, records.place):
            _note_guess(matching, field, records)
    return matching


def find_headers(
    names: list[Hashable], fields: Sequence[Field], chosen: Mapping[str, str], place: str
) -> dict[str, Hashable]:
    """The chosen names first, so that no other field takes one. Then the best fit of the rest."""
    headers: dict[str, Hashable] = {}
    for field in fields:
        if chosen.get(field.name):
            headers[field.name] = _chosen_header(names, field, chosen[field.name], place)

    for field in fields:
        free = [name for name in names if name not in headers.values()]
        fitting = [] if field.name in chosen else best_fits(free, field)
        if len(fitting) > 1 and not (field.cosmetic or field.optional):
            fault = f"{some_of(fitting)} could each be the {field.name}"
            raise InputError(f"{place}: {fault}; remove one, or choose with {naming(field)}")
        if fitting:
            headers[field.name] = fitting[0]

        # A misspelling is pointed out later, in the first record that has it.
        missing = field.required and field.name not in headers
        if missing and not any(looks_like(name, field) for name in free):
            fault = f"no {field.name} among {some_of(names)}"
            raise InputError(f"{place}: {fault}; name it with {naming(field)}")
    return headers


def _chosen_header(names: list[Hashable], field: Field, wanted: str, place: str) -> Hashable:
    same: list[Hashable] = [name for name in names if name == wanted]
    if not same:
        same = [name for name in names if simplified(name) == simplified(wanted)]
    if len(same) != 1:
        given = naming(field, clipped(wanted))
        raise InputError(f"{place}: {given} must name exactly one of {some_of(names)}")
    return same[0]


def _take_spare(matching: Matching, field: Field, under: str) -> None:
    """If a spare column fits the field, use it under the given name."""
    fitting = best_fits(matching.spare, field)
    if fitting:
        matching.headers[under] = fitting[0]
        matching.spare.remove(fitting[0])


def _dismissed_as_namesake(matching: Matching, field: Field, place: str) -> bool:
    """Let a column go, if its neighbours show that its name means something else here."""
    header = matching.headers[field.name]
    if field.namesake is None or simplified(header) != field.name:
        return False
    beside = [name for name in matching.spare if simplified(name) in field.namesake.beside]
    if not beside:
        return False

    why = f"beside {quoted(beside[0])} it is {field.namesake.meaning}"
    remedy = f"{naming(field, '')} dismisses it, and {naming(field, str(header))} uses it"
    note_unused(place, header, f"{why}; {remedy}")
    del matching.headers[field.name]
    matching.settled.add(field.name)
    _take_spare(matching, field, field.name)
    return True


def _note_guess(matching: Matching, field: Field, records: Records) -> None:
    """Say so if a number was taken from a column with only a weak name."""
    header = matching.headers[field.name]
    if field.read is None or best_fits([header], field, guessing=False):
        return
    message = (
        f"{records.place}: the {field.name} is taken from {quoted(header)}; "
        f"{naming(field, str(header))} confirms that"
    )
    others = [
        name
        for name in matching.spare
        if simplified(name) != "id" and _holds_numbers(records, name)
    ]
    if others:
        message += f", or it can name another column of numbers: {some_of(others)}"
    note(message)


def _holds_numbers(records: Records, name: Hashable) -> bool:
    cells = [str(cell).strip() for cell in records.column(name)[:_SAMPLE]]
    given = [cell for cell in cells if not NO_ROUTE.fullmatch(cell)]
    return bool(given) and all(is_numeric(cell) for cell in given)


def note_unused(place: str, header: Hashable, why: str) -> None:
    note(f"{place}: {quoted(header)} is not used: {why}")
