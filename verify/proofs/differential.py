"""Coq is run beside the Python, on the same inputs, and the results are compared field by field.

For the paper's algorithms and the checker, Coq has copies of its own, and only these tests bind
them to the Python. For a reduction, they test the translation.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from random import Random
from typing import NamedTuple

from problems.errors import Undecided
from problems.numbers import Number, show
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.tally import Cases, Needs, Tally
from verify.proofs import exchange
from verify.proofs.exchange import Fields
from verify.proofs.files import Files

LARGE = "over 30 nodes"


class Pair(NamedTuple):
    """One input, as a Coq term that computes some fields, and as Python that computes the same."""

    term: str
    python: Callable[[], Fields]
    shown: dict[str, object]
    tags: set[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class DifferentialTest:
    subject: str
    seed_key: str
    """It is mixed into the run's seed, and stays as it is when the subject is reworded."""
    pair: Callable[[Random, int, int], Pair] = field(repr=False)
    """Draws an input, given its number of items or nodes and its turn."""
    sizes: Sequence[int]
    needs: Needs
    refutes: bool = True
    """Whether a difference is a fault in the Python. If not, it only leaves it without a proof."""

    def pairs(self, seed: int, effort: Effort) -> list[Pair]:
        draw = Random(f"{seed} {self.seed_key}")
        sizes = self.sizes
        if effort is Effort.DEEP:
            sizes = 3 * list(range(min(sizes), max(sizes) + 1))
        pairs = []
        for turn, size in enumerate(sizes):
            pair = self.pair(draw, size, turn)
            pairs.append(pair._replace(tags=pair.tags | {LARGE}) if size > 30 else pair)
        return pairs


def compare(
    groups: list[Sequence[DifferentialTest]], seed: int, effort: Effort, code: Files
) -> list[Tally]:
    """A tally for each group of tests. Coq runs once for all."""
    pairs = {test: test.pairs(seed, effort) for test in dict.fromkeys(chain(*groups))}
    terms = [pair.term for pair in chain(*pairs.values())]
    subject = ", ".join(test.subject for test in pairs)
    results = iter(exchange.evaluate(terms, subject, code))
    evaluated = {test: [(pair, next(results)) for pair in own] for test, own in pairs.items()}

    def holds(test: DifferentialTest) -> Cases:
        for pair, fields in evaluated[test]:
            for (name, in_python), in_coq in zip(pair.python().items(), fields, strict=True):
                if in_python != in_coq:
                    message = f"{test.subject}: {_difference(name, in_python, in_coq)}"
                    if not test.refutes:
                        raise Undecided(f"Coq and the Python differ on {message}")
                    raise Failure("not what was proved", message, **pair.shown)
            yield pair.tags

    tallies = [Tally() for _ in groups]
    for tally, group in zip(tallies, groups, strict=True):
        for test in group:
            tally.examine(holds, test)
    return tallies


def _difference(name: str, ours: list[Number], proved: list[Number]) -> str:
    for position, (a, b) in enumerate(zip(ours, proved, strict=False), 1):
        if a != b:
            return f"entry {position} of the {name} is {show(a)} in Python, but {show(b)} in Coq"
    return f"the {name} have {len(ours)} entries in Python, but {len(proved)} in Coq"
