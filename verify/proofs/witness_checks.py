"""The differential test of each textbook problem's checker.

A reduction is proved against the problem as Decision.v defines it, but tested with the problem's
Python checker. So the two must accept the same witnesses.
"""

import re
from collections.abc import Mapping
from functools import cache, partial
from random import Random
from typing import Any

from problems.problem import Problem
from verify.proofs import exchange
from verify.proofs.differential import DifferentialTest, Pair
from verify.proofs.translated import drawn_case

ACCEPTED = "witness accepted"
REFUSED = "witness refused"
_DRAWN_WITNESSES = 8


@cache  # Several theorems share a test, and it is run once for them all.
def witness_test(problem: Problem) -> DifferentialTest:
    return DifferentialTest(
        subject=f"the checker of {problem.name}",
        seed_key=f"the checker of {problem.name}",
        pair=partial(_pair, problem),
        sizes=(1, 1, 2, 2, 3, 3, 4, 4, 6, 6),
        needs={ACCEPTED: 0.02, REFUSED: 0.02},
    )


def _pair(problem: Problem, draw: Random, size: int, turn: int) -> Pair:
    instance, planted = drawn_case(problem, draw, size, turn)
    witnesses: list[Any]
    if isinstance(planted, Mapping):
        witnesses = _near_colourings(planted)
    else:
        witnesses = _near(list(planted), draw, size)

    def python() -> exchange.Fields:
        return {"verdicts": [int(problem.check(instance, witness)) for witness in witnesses]}

    name = re.sub(r"\W", "_", problem.name.lower())
    checker = f"check_{name} {exchange.term(instance)}"
    term = f"[wholes (map (fun w => Z.b2z ({checker} w)) {exchange.term(witnesses)})]"
    tags = {ACCEPTED if problem.check(instance, witness) else REFUSED for witness in witnesses}
    return Pair(term, python, {"instance": instance, "witnesses": witnesses}, tags)


def _near(witness: list[int], draw: Random, size: int) -> list[list[int]]:
    """The witness itself, lists that differ from it in each way that can spoil one, and others."""
    numbers = range(-1, size + 3)
    changed = [[*witness[:i], x, *witness[i + 1 :]] for i in range(len(witness)) for x in numbers]
    shorter = [[*witness[:i], *witness[i + 1 :]] for i in range(len(witness))]
    longer = [[*witness, x] for x in numbers]
    drawn = [draw.sample(range(size + 1), draw.randint(0, size)) for _ in range(_DRAWN_WITNESSES)]
    turned = [witness[i:] + witness[:i] for i in range(1, len(witness))]
    partly_reversed = [witness[:i][::-1] + witness[i:] for i in range(2, len(witness) + 1)]
    return [witness, *changed, *shorter, *longer, *drawn, *turned, *partly_reversed]


def _near_colourings(colours: Mapping[int, int]) -> list[dict[int, int]]:
    """The colouring itself; and with one vertex left out, or added, or given any colour."""
    vertices = range(-1, len(colours) + 1)
    changed = [{**colours, v: colour} for v in vertices for colour in range(-1, 4)]
    shorter = [{v: colours[v] for v in colours if v != left_out} for left_out in colours]
    return [dict(colours), *changed, *shorter]
