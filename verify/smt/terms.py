"""Terms of SMT-LIB, the language in which we speak to Z3. A term is plain text."""

from collections.abc import Iterable

from problems.numbers import Number, StandIn


class Unknown(StandIn):
    """A number that is known only as a term."""

    text: str


def term(value: Number | Unknown) -> str:
    return value.text if isinstance(value, Unknown) else numeral(value)


def numeral(value: Number) -> str:
    if value < 0:
        return f"(- {numeral(-value)})"
    top, bottom = value.as_integer_ratio()
    return str(top) if bottom == 1 else f"(/ {top}.0 {bottom}.0)"


def truth(value: bool) -> str:
    return "true" if value else "false"


def _joined(operator: str, neutral: str, terms: Iterable[str]) -> str:
    kept = [term for term in terms if term != neutral] or [neutral]
    return kept[0] if len(kept) == 1 else f"({operator} {' '.join(kept)})"


def all_of(terms: Iterable[str]) -> str:
    return _joined("and", "true", terms)


def any_of(terms: Iterable[str]) -> str:
    return _joined("or", "false", terms)


def total(terms: Iterable[str]) -> str:
    return _joined("+", "0", terms)


def choice(condition: str, then: str, otherwise: str) -> str:
    return then if then == otherwise else f"(ite {condition} {then} {otherwise})"
