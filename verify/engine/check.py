"""A check: one method, applied to one claim."""

from collections.abc import Callable, Hashable
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum
from typing import Any

from verify.engine.tally import Needs, Tally


class Method(StrEnum):
    """The kinds of evidence. Their values are those of `upmclp verify --json`."""

    FUZZ = "fuzz"
    EXHAUSTIVE = "exhaustive"
    EXAMPLE = "example"
    STEPS = "steps"
    GROWTH = "growth"
    SMT = "smt"
    COQ = "coq"


@dataclass(frozen=True)
class Batched:
    """The `run` of a check that is far cheaper if its whole group is done in one call."""

    run_all: Callable[[list[Any], int, int], list[Tally]]
    """Takes the parts, the seed and the number of the shard, and gives a tally for each part."""
    part: Any

    def __call__(self, seed: int, shard: int) -> Tally:
        [tally] = self.run_all([self.part], seed, shard)
        return tally


@dataclass(frozen=True)
class Check:
    """Its work is cut into shards, which do not depend on the number of processes."""

    method: Method
    scope: str
    """What is tried, for a person to read. No code depends on these words."""
    run: Callable[[int, int], Tally]
    """Takes the seed and the number of the shard."""
    _: KW_ONLY
    shards: int = 1
    needs: Needs = field(default_factory=dict)
    size: str = ""
    """The scope in a few words, for a summary."""
    counts: str = ""
    """What its cases are, as a plural, unless each is an instance that the statement is tried on.
    A summary counts each kind apart."""
    unproved: str = ""
    """For a proof: the part of the statement that it leaves out."""
    optional: bool = False
    """Whether the claim can hold even if every case of this check is skipped."""
    omission: str = ""
    """What a summary says if it gives no evidence. By default that follows from the method."""
    caveat: str = ""
    """What the verdict itself must say if it gives no evidence, or leaves something out."""
    name: str = ""
    """By this the report and the tests find it."""
    group: Hashable = None
    """Checks with the same key run together in one process, so that they can share work. They
    must have equally many shards."""
    long: bool = False
    """Whether one shard takes so long that it should be among the first to start."""

    def named(self, name: str) -> "Check":
        return replace(self, name=name)

    def counting(self, counts: str) -> "Check":
        return replace(self, counts=counts)


def lacking(method: Method, why: str, omission: str = "") -> Check:
    """Stands for a check that cannot be made, so that the verdict says what was not tried."""
    return Check(method, "", lambda _, __: Tally(skipped=why), omission=omission)
