"""Lines of words without a header, as in the plain-text files of public benchmark sets."""

import re
from itertools import islice
from typing import Any, NamedTuple

from problems import limits
from problems.errors import InputError, located, quoted
from problems.formats.decimals import Decimals, is_numeric
from problems.formats.disk import Source
from problems.formats.options import ReadOptions
from problems.formats.records import Records
from problems.numbers import whole

_FILLED_LINE = re.compile(r"^[^\S\n]*([^\s#].*)", re.MULTILINE)
"""A line that is neither blank nor a comment."""


class WordLine(NamedTuple):
    place: str
    words: list[Any]


def numbers_in_first_line(source: Source) -> list[str]:
    """For a file that starts with bare numbers, those of its first line. Otherwise none."""
    lines = [line.split() for line in _FILLED_LINE.findall(source.text[:2000])[:2]]
    # The first number is a count, so a comma in it is a table's delimiter.
    if not lines or "," in lines[0][0]:
        return []
    if not all(is_numeric(word) for words in lines for word in words):
        return []
    return list(lines[0])


def is_whole(word: str) -> bool:
    """Whether a number could be a count. Its digits may be grouped."""
    return not re.search(r"[.,](?!0*$|\d{3}(?!\d))", word)


def count_filled_lines(source: Source, limit: int) -> int:
    """Those that are neither blank nor comments; or a number above the limit."""
    source.require_few_lines()
    return sum(1 for _ in islice(_FILLED_LINE.finditer(source.text), limit + 1))


def word_lines(
    source: Source, limit: int, options: ReadOptions, separators: str = r"\s+"
) -> list[WordLine]:
    """The lines that are neither blank nor comments, with their numbers in the usual style.

    `limit` is the most records that the file may have.
    """
    source.require_few_lines()
    first = _FILLED_LINE.search(source.text)
    if first:
        most_lines = 2 * limit + 10  # A blank line may follow each record.
        with located(source.name):
            limits.at_most(source.text.count("\n", first.start()), most_lines, "lines")

    lines = []
    for number, text in enumerate(source.text.split("\n"), 1):
        if text.strip() and not text.lstrip().startswith("#"):
            words = [word for word in re.split(separators, text) if word]
            lines.append(WordLine(f"{source.name}, line {number}", words))

    all_words = (word for line in lines for word in line.words)
    decimals = Decimals(all_words, options.decimal, point_is_usual=True)
    for line in lines:
        with located(line.place):
            line.words[:] = map(decimals.standard, line.words)
    return lines


def stated_count(place: str, word: str, limit: int, what: str) -> int:
    with located(place):
        count = whole(word, f"the count of {what}")
        limits.at_most(count, limit, what)
    return count


def require_count(place: str, stated: int, found: int, what: str, hint: str = "") -> None:
    if stated != found:
        raise InputError(f"{place}: the count says {stated} {what}, but {found} rows follow{hint}")


def word_records(place: str, lines: list[WordLine], layout: list[str]) -> Records:
    """One record for each line. The `layout` names its words in order."""
    for line in lines:
        if len(line.words) != len(layout):
            found = quoted(" ".join(line.words))
            raise InputError(f"{line.place}: expected '{' '.join(layout)}', found {found}")
    columns = {name: [line.words[index] for line in lines] for index, name in enumerate(layout)}
    return Records(
        place=place,
        count=len(lines),
        where=lambda position: lines[position].place,
        names=list(layout),
        column=lambda name: columns[str(name)],
    )
