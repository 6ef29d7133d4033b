"""A search for true and false values that meet some conditions, by Z3.

The switches are numbered from 1. A literal is a switch's number, or its negative for "not". A
condition is a text in SMT-LIB, which Z3 reads far faster than Python could build its objects.
"""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from problems.clock import Clock, Stopped
from problems.errors import in_digits
from problems.interrupts import interrupts_deferred

_FIRST_SLICE = 100_000
_LONG_SLICE = 800_000
"""Z3 works in slices, between which the clock is read and Ctrl-C is heard. These are in its own
units of work, so that it finds the same values on every machine. A long one takes about a second.
Z3 keeps what it has learnt from one slice to the next."""
_WORK_FOR_A_CHARACTER = 2
"""But Z3 must take in all the conditions within one slice, or it starts on them again. So the
slices of a large search are longer."""


def _term(literal: int) -> str:
    return f"s{literal}" if literal > 0 else f"(not s{-literal})"


def at_least_one(literals: Iterable[int]) -> str:
    return f"(or false {' '.join(map(_term, literals))})"


def exactly(count: int, literals: Sequence[int]) -> str:
    if len(literals) < count:
        return "false"
    return f"((_ pbeq {count}{' 1' * len(literals)}) {' '.join(map(_term, literals))})"


def total_at_most(costs: Mapping[int, int], limit: int) -> str:
    """Of the switches that are true. No number is negative. The search must allow `sums`."""
    terms = (f"(ite s{switch} {in_digits(cost)} 0)" for switch, cost in costs.items())
    return f"(<= (+ 0 0 {' '.join(terms)}) {in_digits(limit)})"


class Search:
    """Conditions may be added between two calls of `true_switches`. Make one with `search`."""

    def __init__(self, switches: int, clock: Clock, sums: bool) -> None:
        self._clock = clock
        with _inside_z3():
            import z3

            # In a context of its own, what it finds does not depend on earlier searches.
            self._solver: Any = z3.SolverFor("QF_LIA" if sums else "QF_FD", ctx=z3.Context())
            self._solver.set(ctrl_c=False)
        self._unread = [f"(declare-const s{i} Bool)" for i in range(1, switches + 1)]

    def require(self, conditions: Iterable[str]) -> None:
        self._unread += [f"(assert {condition})" for condition in conditions]

    def true_switches(self) -> set[int] | None:
        """Those of some values that meet all the conditions, or None if no values do."""
        text = "".join(self._unread)
        with _inside_z3():
            self._solver.from_string(text)
        self._unread.clear()
        work = max(_FIRST_SLICE, _WORK_FOR_A_CHARACTER * len(text))
        while True:
            self._clock.check()
            with _inside_z3():
                self._solver.set(rlimit=work)
                verdict = str(self._solver.check())
                if verdict == "unsat":
                    return None
                if verdict == "sat":
                    model = self._solver.model().sexpr()
                    return set(map(int, re.findall(r"\bs(\d+) \(\) Bool\s+true", model)))
                if "memory" in self._solver.reason_unknown():
                    raise Stopped("Z3 ran out of memory")
            # They never stop growing, so in the end one is long enough for any single step.
            work += work if work < _LONG_SLICE else work // 16

    def close(self) -> None:
        with _inside_z3():
            del self._solver


@contextmanager
def search(switches: int, clock: Clock, *, sums: bool = False) -> Iterator[Search]:
    made = Search(switches, clock, sums)
    try:
        yield made
    finally:
        made.close()


@contextmanager
def _inside_z3() -> Iterator[None]:
    """An error that is raised into Z3's Python code is lost, or turned into another. A signal's
    handler can raise one, and so can a tracer that limits the steps of a solver."""
    tracer = sys.gettrace()
    sys.settrace(None)
    try:
        with interrupts_deferred():
            yield
    finally:
        sys.settrace(tracer)
