"""What can be put on trial on a family of networks: an algorithm, or a conjecture."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from problems.errors import InputError, require
from problems.frozen import set_fields
from problems.generators.families import Networks
from problems.network import HoldsSolution, Instance, Solution
from problems.numbers import Number, non_negative, show


@dataclass(frozen=True)
class Algorithm:
    """Says that `solve(instance)` gives a valid solution for each instance of the family `on`, and
    that this covers at least the share `ratio` of the optimum.

    `solve` may return a `Solution` or a `Result`. `check_algorithm` tries to refute it.
    """

    name: str
    solve: Callable[[Instance], Solution | HoldsSolution]
    on: Networks
    ratio: Number = 1

    def __post_init__(self) -> None:
        _require_parts(self, "solve")
        set_fields(self, ratio=non_negative(self.ratio, "ratio"))
        if self.ratio > 1:
            raise InputError(
                f"ratio {show(self.ratio)} is more than 1; it is a share of the optimum, so write "
                f"1/{show(self.ratio)}"
            )

    @property
    def statement(self) -> str:
        if self.ratio == 1:
            return f"it is optimal on {self.on}"
        return f"it covers at least {show(self.ratio)} of the optimum on {self.on}"


@dataclass(frozen=True)
class Conjecture:
    """Says that `holds(instance)` is True for each instance of the family `on`.

    `check_conjecture` tries to refute it.
    """

    name: str
    holds: Callable[[Instance], object]
    on: Networks

    def __post_init__(self) -> None:
        _require_parts(self, "holds")

    @property
    def statement(self) -> str:
        return f"it is true of {self.on}"


Subject: TypeAlias = Algorithm | Conjecture


def _require_parts(subject: Subject, function: str) -> None:
    require(subject.name, str, "name", "a text")
    require(getattr(subject, function), Callable, function, "a function of an instance")
    require(subject.on, Networks, "on", "a family, such as Networks('tree')")
