"""The differential test of a reduction's translation."""

from contextlib import suppress
from fractions import Fraction
from functools import partial
from random import Random

from problems.errors import Undecided
from problems.network import Solution
from reductions.reduction import Reduction
from verify.paper_problems.ends import source_of
from verify.proofs import exchange
from verify.proofs.differential import DifferentialTest, Pair
from verify.proofs.exchange import Fields
from verify.proofs.translate import file_of

MAPPED = "witnesses mapped"


def translation_test(reduction: Reduction) -> DifferentialTest:
    return DifferentialTest(
        subject="the translation, on small inputs",
        seed_key="the translation, on small inputs",
        pair=partial(_pair, reduction),
        sizes=range(2, 6),
        needs={MAPPED: 0.05},
        refutes=False,
    )


def _pair(reduction: Reduction, draw: Random, size: int, turn: int) -> Pair:
    """A planted YES, or in every other turn a stricter instance."""
    problem = source_of(reduction)
    generators = problem.generators
    if not (generators and generators.planted and generators.tightened):
        raise Undecided(f"{problem.name} needs planted and tightened instances for a proof in Coq")
    source, planted = generators.planted(draw, size, size, 2**size)
    if turn % 2:
        source = generators.tightened(source, planted)

    arguments = {"build": [source]}
    witness = problem.solve(source)
    if witness is not None:
        image = reduction.forward(source, witness)
        if isinstance(image, Solution):  # Coq must also agree on upgrades that fall just short.
            short = {e: x - Fraction(draw.randrange(2), 3) for e, x in image.upgrades.items()}
            image = Solution(image.facilities, short)
        arguments["forward"] = [source, witness]
        arguments["backward"] = [source, image]

    def python() -> Fields:
        fields = {}
        for name, given in arguments.items():
            results = []  # It stays empty after an error, as Coq's None does.
            with suppress(Exception):
                results.append(getattr(reduction, name)(*given))
            fields[f"results of {name}"] = exchange.shown(results)
        return fields

    calls = (
        f"{file_of(reduction)}.{name} {' '.join(map(exchange.term, given))}"
        for name, given in arguments.items()
    )
    each_shown = "; ".join(f"wholes (shown ({call}))" for call in calls)
    return Pair(
        f"[{each_shown}]", python, {"source": source}, set() if witness is None else {MAPPED}
    )
