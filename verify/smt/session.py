"""A conversation with Z3 in SMT-LIB text, and the few term builders that we need."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction

import z3

from problems.numbers import Number, ratio
from verify.engine.claim import Undecided

# Z3's count of its own work. Unlike a time-out, it gives the same verdict on every machine.
_WORK_LIMIT = 400_000_000


class Session:
    def __init__(self) -> None:
        self._context = z3.Context()
        self._say(f"(set-option :rlimit {_WORK_LIMIT})")

    def _say(self, script: str) -> str:
        return str(z3.Z3_eval_smtlib2_string(self._context.ref(), script)).strip()

    def declare(self, names: Iterable[str], sort: str) -> None:
        self._say("".join(f"(declare-const {name} {sort})" for name in names))

    @contextmanager
    def assuming(self, *facts: str) -> Iterator[None]:
        """Facts, and anything declared inside, last until the block ends."""
        self._say(f"(push)(assert {all_of(facts)})")
        try:
            yield
        finally:
            self._say("(pop)")

    def possible(self, *facts: str) -> bool:
        return self.example(all_of(facts), []) is not None

    def example(self, fact: str, terms: list[str]) -> list[Number] | None:
        """The terms' values in a model (1 and 0 for true and false), or None if there is none."""
        with self.assuming(fact):
            verdict = self._say("(check-sat)")
            if verdict not in ("sat", "unsat"):
                raise Undecided(f"Z3 answered {verdict}")
            return (
                [_number(self._say(f"(eval {t} :completion true)")) for t in terms]
                if verdict == "sat"
                else None
            )


def _number(text: str) -> Number:
    if text in ("true", "false"):
        return int(text == "true")
    if "root-obj" in text:
        raise Undecided("Z3's example is irrational")
    top, bottom, *_ = [*map(Fraction, re.findall(r"[\d.]+", text)), 1]
    return ratio(-top if "-" in text else top, bottom)


def numeral(value: Number) -> str:
    if value < 0:
        return f"(- {numeral(-value)})"
    return (
        str(value) if value.denominator == 1 else f"(/ {value.numerator}.0 {value.denominator}.0)"
    )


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
