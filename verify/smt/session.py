"""A conversation with Z3."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache

import z3

from problems.clock import UNLIMITED, Clock
from problems.errors import Undecided
from problems.interrupts import interrupts_deferred
from problems.numbers import Number, ratio
from verify.smt.terms import all_of

# Z3's count of its own work. Unlike a time-out, it gives the same verdict on every machine.
_WORK_LIMIT = 400_000_000


class Session:
    """All settings belong to its own solver: Z3's global ones are left alone.

    A question raises Stopped once the clock has run out.
    """

    def __init__(self, clock: Clock = UNLIMITED) -> None:
        self._clock = clock
        self._declared: set[str] = set()
        with interrupts_deferred():
            self._solver = z3.Solver(ctx=z3.Context())
            self._solver.set(rlimit=_WORK_LIMIT, ctrl_c=False)
            self._parser = z3.ParserContext(self._solver.ctx)

    def declare(self, names: Iterable[str], sort: str) -> None:
        """A name keeps its sort for the whole session."""
        new = [name for name in names if name not in self._declared]
        self._declared.update(new)
        script = "".join(f"(declare-const {name} {sort})" for name in new)
        with interrupts_deferred():
            self._solver.from_string(script)
            self._parser.from_string(script)

    @contextmanager
    def assuming(self, *facts: str) -> Iterator[None]:
        """The facts last until the block ends."""
        with interrupts_deferred():
            self._push(all_of(facts))
        try:
            yield
        finally:
            with interrupts_deferred():
                self._solver.pop()

    def _push(self, fact: str) -> None:
        self._solver.push()
        self._solver.from_string(f"(assert {fact})")

    def possible(self, *facts: str) -> bool:
        return self.example(all_of(facts), []) is not None

    def example(self, fact: str, terms: list[str]) -> list[Number] | None:
        """The terms' values in a model (1 and 0 for true and false), or None if there is none."""
        with interrupts_deferred():
            self._push(fact)
            try:
                return self._values(terms) if self._satisfiable() else None
            finally:
                self._solver.pop()

    def _satisfiable(self) -> bool:
        self._clock.check()
        left = self._clock.left()
        if math.isfinite(left):
            self._solver.set(timeout=math.ceil(1000 * left) + 10)
        verdict = str(self._solver.check())
        if verdict == "unknown":
            self._clock.check()
            raise Undecided(f"Z3 answered unknown ({self._solver.reason_unknown()})")
        return verdict == "sat"

    def _values(self, terms: list[str]) -> list[Number]:
        if not terms:
            return []
        model = self._solver.model()
        # The parser takes only whole commands, so each term is wrapped in one and taken out again.
        equations = self._parser.from_string("".join(f"(assert (= {t} {t}))" for t in terms))
        return [_number(model.eval(equation.arg(0), True).sexpr()) for equation in equations]


@cache
def shared_session() -> Session:
    """For small questions about plain numbers, which cost less than starting Z3 does."""
    return Session()


def _number(text: str) -> Number:
    """A value as Z3 writes it, such as `true`, `7` or `(- (/ 1.0 3.0))`."""
    if text in ("true", "false"):
        return int(text == "true")
    if "root-obj" in text:
        raise Undecided("Z3's example is irrational")
    top, bottom, *_ = [*map(Fraction, re.findall(r"[\d.]+", text)), 1]
    return ratio(-top if "-" in text else top, bottom)
