"""Whether a name in a file stands for one of our fields, well or badly spelt."""

import re
from collections.abc import Hashable, Iterable, Sequence
from difflib import SequenceMatcher

from problems.errors import option, quoted
from problems.formats.names import UNITS, Field

_MOST_NAMES_SHOWN = 8


def simplified(name: object) -> str:
    """Ignore case, spaces, punctuation and a unit in brackets.

    >>> simplified(" Max Upgrade (km) ")
    'maxupgrade'
    """
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", str(name)[:100].casefold())


def unit_of(name: object) -> str | None:
    """The unit that stands in brackets or ends the name.

    >>> unit_of("Length (metres)"), unit_of("distFt"), unit_of("lengths")
    ('m', 'ft', None)
    """
    words = re.findall(r"[a-z]+", str(name).casefold())
    if not words:
        return None
    without_quantity = re.sub("^(length|distance|dist|len)s?", "", words[-1])
    return UNITS.get(words[-1]) or UNITS.get(without_quantity)


def best_fits(names: Sequence[Hashable], field: Field, guessing: bool = True) -> list[Hashable]:
    """The names that fit the field best. Only by `guessing` are its fallbacks tried."""
    if field.name in names:
        return [field.name]

    # Each tier holds spellings that are equally good, and better than those of the next.
    tiers: list[Sequence[str]] = [
        [simplified(field.name)],
        field.synonyms,
        field.standard,
        _inflected(_spellings(field), field),
    ]
    # A misspelt "lenght" must not lose to a weak name such as "weight" beside it.
    if guessing and field.fallbacks and not any(looks_like(name, field) for name in names):
        tiers += [[fallback] for fallback in field.fallbacks]
        if field.required:
            tiers.append(_inflected(field.fallbacks, field))

    simple_names = [(name, simplified(name)) for name in names]
    for tier in tiers:
        fitting = [name for name, simple in simple_names if simple in tier]
        if fitting:
            return fitting
    return []


def _spellings(field: Field) -> list[str]:
    return [simplified(field.name), *field.synonyms]


def _inflected(spellings: Sequence[str], field: Field) -> list[str]:
    """The spellings in the plural, and with a unit. Abbreviations have neither."""
    if field.cosmetic:
        return []
    words = [word for word in spellings if len(word) > 2 or word == "id"]
    forms = [_plural(word) for word in words]
    if field.measured:
        forms += [word + unit for word in words for unit in UNITS]
    return forms


def _plural(word: str) -> str:
    if word.endswith("y"):
        return word[:-1] + "ies"
    if word.endswith("s"):
        return word + "es"
    return word + "s"


def looks_like(name: object, field: Field) -> bool:
    """Whether a name could be the field, misspelt."""
    if field.cosmetic:
        return False
    simple = simplified(name)
    return any(_alike(simple, known) for known in _spellings(field))


def _alike(text: str, known: str) -> bool:
    if len(known) < 4:
        return text == known
    if sorted(text) == sorted(known):
        return True
    least = 0.75 if len(known) == 4 else 0.8  # One wrong letter in four scores 0.75.
    # The shared letters give an upper bound on difflib's score, and are much quicker to count.
    shared = sum(letter in known for letter in text)
    if 2 * shared / (len(text) + len(known)) < least:
        return False
    return SequenceMatcher(None, text, known).ratio() >= least


def naming(field: Field, name: str = "NAME") -> str:
    """The option by which a user gives the field's column, such as --column length=NAME."""
    return option("columns", {field.name: name})


def some_of(names: Iterable[Hashable]) -> str:
    """The first few names, for a message."""
    shown = [quoted(name) for name in names]
    if len(shown) > _MOST_NAMES_SHOWN:
        shown[_MOST_NAMES_SHOWN:] = ["..."]
    return ", ".join(shown) or "nothing"
