"""An unknown number that ordinary Python can add, multiply and compare.

Anything else that would let Python act on its value is refused. What a Symbol cannot see,
`fidelity` watches for.
"""

import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

from problems.numbers import Number, exact
from verify.reduction.symbolic.explorer import Explorer
from verify.reduction.symbolic.fidelity import only_printing
from verify.smt.terms import Unknown, term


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


class Symbol(Unknown):
    """It is `whole` if it stands for an int."""

    def __init__(self, text: str, explorer: Explorer, whole: bool) -> None:
        self.text = text
        self.explorer = explorer
        self.whole = whole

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

    __add__ = _arithmetic("+")
    __radd__ = _arithmetic("+", swapped=True)
    __sub__ = _arithmetic("-")
    __rsub__ = _arithmetic("-", swapped=True)
    __mul__ = _arithmetic("*")
    __rmul__ = _arithmetic("*", swapped=True)
    __floordiv__ = _division("div")
    __mod__ = _division("mod")

    __lt__ = _comparison("<")
    __le__ = _comparison("<=")
    __gt__ = _comparison(">")
    __ge__ = _comparison(">=")
    __eq__ = _comparison("=")
    __ne__ = _comparison("distinct")

    __hash__ = _refusal("in a set, or as a key")
    __index__ = __int__ = __float__ = _refusal("as a plain number")
    __floor__ = __ceil__ = __round__ = __index__
    __str__ = __repr__ = __format__
    __reduce_ex__ = __sizeof__ = _refusal("as an object")
    __truediv__ = __rtruediv__ = __rfloordiv__ = __rmod__ = __divmod__ = _refusal("in a division")
    __pow__ = __rpow__ = __and__ = __or__ = __xor__ = _refusal("in a power or a bit operation")
    __lshift__ = __rshift__ = __rlshift__ = __rand__ = __ror__ = __rxor__ = __pow__
