"""Run ordinary Python on unknown numbers, following both sides of every branch.

A comparison of Symbols returns a real bool, and the function is run again for the other
outcome. Anything else that would let Python act on the value is refused. What a Symbol cannot see,
`fidelity` watches for.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn

from problems.clock import Stopped
from problems.numbers import Number, StandIn, exact
from verify import Undecided
from verify.engine.tracing import place, tracing
from verify.smt import Session, choice, numeral
from verify.smt.fidelity import Watch, only_printing

_MOST_RUNS = 5_000
_MOST_BRANCHES = 300


class Refused(BaseException):
    """The code cannot be run symbolically. Not an Exception, so that it cannot be swallowed."""


@dataclass(frozen=True)
class Run:
    """One way through a function: each branch and its outcome, and what was returned or raised."""

    branches: tuple[tuple[str, bool], ...]
    result: Any

    @property
    def conditions(self) -> list[str]:
        return [condition if taken else f"(not {condition})" for condition, taken in self.branches]


class TooManyBranches(Refused):
    """This size is out of reach. That casts no doubt on the smaller ones."""


class Explorer:
    """Explores under whatever the session assumes, which must not change in its lifetime.

    `outcomes` keeps which ways each branch can go. Explorers that assume the same may share it.
    """

    def __init__(self, session: Session, outcomes: dict[object, list[bool]]) -> None:
        self._session, self._outcomes = session, outcomes
        self._script: list[bool] = []
        self._taken: list[tuple[str, bool]] = []
        self._pending: list[list[bool]] = []
        self._refusal: Refused | None = None
        self._interruption: BaseException | None = None
        self._runs = 0

    def explore(self, function: Callable[[], Any], watch: Watch) -> list[Run]:
        runs, self._pending = [], [[]]
        while self._pending:
            self._script, self._taken, self._refusal = self._pending.pop(), [], None
            self._runs += bool(self._script)
            if self._runs > _MOST_RUNS:
                raise TooManyBranches("it branches too often")
            with watch.running():
                try:
                    result = function()
                except (Exception, Refused) as error:
                    result = error
            if self._interruption:
                raise self._interruption
            difference = watch.differs or (not isinstance(result, BaseException) and watch.caught)
            if isinstance(result, Undecided):
                raise result
            refusal = self._refusal or (difference and Refused(difference))
            runs.append(Run(tuple(self._taken), refusal or result))
        return runs

    def refuse(self, why: str) -> NoReturn:
        """Remembered as well as raised, since even a bare `except:` must not hide it."""
        self._refusal = self._refusal or Refused(place(sys._getframe()) + why)
        raise self._refusal

    def decide(self, condition: str) -> bool:
        outcomes = self._possible(condition, ())
        if len(outcomes) == 2:
            outcomes = self._possible(condition, tuple(self._taken))
        if len(outcomes) == 1:
            return outcomes[0]
        depth = len(self._taken)
        if depth >= _MOST_BRANCHES:
            self.refuse("it loops on an unknown number")
        if depth >= len(self._script):
            self._pending.append([taken for _, taken in self._taken] + [False])
        self._taken.append((condition, self._script[depth] if depth < len(self._script) else True))
        return self._taken[-1][1]

    def _possible(self, condition: str, branches: tuple[tuple[str, bool], ...]) -> list[bool]:
        key = (condition, branches)
        if key not in self._outcomes:
            facts = {x: Run((*branches, (condition, x)), None).conditions for x in (True, False)}
            try:
                with tracing(None):
                    self._outcomes[key] = [x for x in facts if self._session.possible(*facts[x])]
            except (Undecided, Stopped, KeyboardInterrupt) as stop:
                # This is not the code's own error, and the code must not be able to swallow it.
                self._interruption = stop
                raise
        return self._outcomes[key]


def merger(runs: list[Run], depth: int = 0) -> Callable[[Callable[[Any], str]], str]:
    """It turns any value of a result into one term, whichever way the function went."""
    if len(runs) == 1:
        return lambda value: value(runs[0].result)
    sides = ([run for run in runs if run.branches[depth][1] is side] for side in (True, False))
    then, otherwise = (merger(side, depth + 1) for side in sides)
    condition = runs[0].branches[depth][0]
    return lambda value: choice(condition, then(value), otherwise(value))


def term(value: "Number | Symbol") -> str:
    return value.text if isinstance(value, Symbol) else numeral(value)


def _arithmetic(operator: str, swapped: bool = False) -> Callable[["Symbol", object], Any]:
    def apply(self: "Symbol", other: object) -> "Symbol":
        right = self.operand(other)
        whole = right.whole if isinstance(right, Symbol) else isinstance(other, int)
        a, b = (term(right), self.text) if swapped else (self.text, term(right))
        return Symbol(f"({operator} {a} {b})", self.explorer, self.whole and whole)

    return apply


def _comparison(operator: str) -> Callable[["Symbol", object], bool]:
    def apply(self: "Symbol", other: object) -> bool:
        if other is None and operator in ("=", "distinct"):
            return operator == "distinct"
        return self.explorer.decide(f"({operator} {self.text} {term(self.operand(other))})")

    return apply


def _division(operator: str) -> Callable[["Symbol", object], Any]:
    def apply(self: "Symbol", other: object) -> "Symbol":
        if not (self.whole and type(other) is int and other > 0):
            self.explorer.refuse("it divides by something other than a positive whole constant")
        return Symbol(f"({operator} {self.text} {other})", self.explorer, True)

    return apply


def _refusal(use: str) -> Callable[..., Any]:
    def apply(self: "Symbol", *_: object) -> NoReturn:
        self.explorer.refuse(f"it uses an unknown number {use}")

    return apply


class Symbol(StandIn):
    """An unknown number, as an SMT-LIB term."""

    def __init__(self, text: str, explorer: Explorer, whole: bool) -> None:
        self.text, self.explorer, self.whole = text, explorer, whole

    def operand(self, other: object) -> "Number | Symbol":
        if isinstance(other, Symbol):
            return other
        if not isinstance(other, int | Fraction):
            self.explorer.refuse(f"it combines an unknown number with a {type(other).__name__}")
        return exact(other + 0, "operand")

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance(weight, int)` is a branch too, and must go the way it would for a number."""
        return int if self.whole else self.explorer.refuse("it asks whether a number is whole")

    def __getattr__(self, name: str) -> NoReturn:
        self.explorer.refuse(f"it uses .{name} of an unknown number")

    def __format__(self, _: str = "") -> str:
        if not only_printing(sys._getframe()):
            self.explorer.refuse("it uses an unknown number as text")
        return self.text

    def __bool__(self) -> bool:
        return self != 0

    def __pos__(self) -> "Symbol":
        return self

    def __deepcopy__(self, _: object = None) -> "Symbol":
        return self

    __copy__ = __deepcopy__

    def __neg__(self) -> Any:
        return 0 - self

    def __abs__(self) -> Any:
        return self if self >= 0 else -self

    __add__, __radd__ = _arithmetic("+"), _arithmetic("+", swapped=True)
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", swapped=True)
    __mul__, __rmul__ = _arithmetic("*"), _arithmetic("*", swapped=True)
    __floordiv__, __mod__ = _division("div"), _division("mod")
    __lt__, __le__, __gt__, __ge__ = map(_comparison, ("<", "<=", ">", ">="))
    __eq__, __ne__ = _comparison("="), _comparison("distinct")
    __hash__ = _refusal("in a set, or as a key")
    __index__ = __int__ = __float__ = _refusal("as a plain number")
    __floor__ = __ceil__ = __round__ = __index__
    __str__ = __repr__ = __format__
    __reduce_ex__ = __sizeof__ = _refusal("as an object")
    __truediv__ = __rtruediv__ = __rfloordiv__ = __rmod__ = __divmod__ = _refusal("in a division")
    __pow__ = __rpow__ = __and__ = __or__ = __xor__ = _refusal("in a power or a bit operation")
    __lshift__ = __rshift__ = __rlshift__ = __rand__ = __ror__ = __rxor__ = __pow__
