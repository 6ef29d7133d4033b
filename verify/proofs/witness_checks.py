"""The differential test of each textbook problem's checker.

A reduction is proved against the problem as Decision.v defines it, but tested with the problem's
Python checker. So the two must accept the same witnesses.
"""

from functools import cache, partial
from random import Random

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
    witnesses = _near(list(planted), draw, size)

    def python() -> exchange.Fields:
        return {"verdicts": [int(problem.check(instance, witness)) for witness in witnesses]}

    checker = f"check_{type(instance).__name__} {exchange.term(instance)}"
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
    return [witness, witness[::-1], *changed, *shorter, *longer, *drawn]
