"""The differential test of a translation. It also traces the Python, to see what else runs."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from problems.checker import check
from problems.errors import Undecided
from problems.network import Solution
from problems.problem import Case, Problem
from reductions.reduction import Reduction
from verify.algorithm.certificates import ACCEPTED, certificate_of, drawn_solution, forgeries
from verify.paper_problems.ends import source_of
from verify.proofs import exchange
from verify.proofs.differential import DifferentialTest, Pair
from verify.proofs.exchange import Both, Fields
from verify.proofs.proved_code import Code, code_of, verifier_code
from verify.proofs.tracing import Started, require_trusted, untranslated

MAPPED = "witnesses mapped"

Arguments = Mapping[str, list[Any]]
"""For some functions of a `Code`, by their names."""


def translation_test(reduction: Reduction) -> DifferentialTest:
    return DifferentialTest(
        subject="the translation, on small inputs",
        seed_key="the translation, on small inputs",
        pair=partial(_maps_pair, reduction, code_of(reduction)),
        sizes=range(2, 6),
        needs={MAPPED: 0.02},
        refutes=False,
    )


def drawn_case(problem: Problem, draw: Random, size: int, turn: int) -> Case:
    """A YES with its planted witness, or in every other turn a stricter instance that it fails."""
    generators = problem.generators
    if not (generators and generators.planted and generators.tightened):
        raise Undecided(f"{problem.name} needs planted and tightened instances for a proof in Coq")
    instance, planted = generators.planted(draw, size, size, 2**size)
    if turn % 2:
        instance = generators.tightened(instance, planted) or instance
    return instance, planted


def arguments_of(reduction: Reduction, draw: Random, size: int, turn: int) -> Arguments:
    problem = source_of(reduction)
    source, _ = drawn_case(problem, draw, size, turn)
    witness = problem.solve(source)
    if witness is None:
        return {"build": [source]}
    image = reduction.forward(source, witness)
    if isinstance(image, Solution):  # Coq must also agree on upgrades that fall just short.
        short = {e: x - Fraction(draw.randrange(2), 3) for e, x in image.upgrades.items()}
        image = Solution(image.facilities, short)
    return {"build": [source], "forward": [source, witness], "backward": [source, image]}


def _maps_pair(reduction: Reduction, code: Code, draw: Random, size: int, turn: int) -> Pair:
    arguments = arguments_of(reduction, draw, size, turn)
    tags = {MAPPED} if "forward" in arguments else set()
    return _calls_pair(code, arguments, tags)


def _verifier_pair(draw: Random, _: int, turn: int) -> Pair:
    """In turn: a true certificate, the same for too high a threshold, and a false one for that."""
    instance, solution = drawn_solution("network", draw, turn)
    certificate = certificate_of(instance, solution)
    found = check(instance, solution)
    covered = found.covered_weight or 0
    instance = replace(instance, threshold=covered + 1 if turn % 3 else covered)
    if turn % 3 == 2:
        certificate = draw.choice(list(forgeries(instance, certificate)) or [certificate])
    plan, arrivals = certificate
    in_pairs = Both(Both(*plan), [Both(*arrival) for arrival in arrivals])
    tags = {ACCEPTED} if found.valid and turn % 3 == 0 else set()
    return _calls_pair(verifier_code(), {"verify": [instance, in_pairs]}, tags)


VERIFIER_TEST = DifferentialTest(
    subject="the verifier's translation, on small inputs",
    seed_key="the verifier's translation, on small inputs",
    pair=_verifier_pair,
    sizes=range(1, 19),
    needs={ACCEPTED: 0.02},
    refutes=False,
)
"""One object, so that the three claims which share it run it once."""


def _calls_pair(code: Code, arguments: Arguments, tags: set[str]) -> Pair:
    """The same calls of the translation and of the Python."""

    def python() -> Fields:
        require_trusted(run_untranslated(code, arguments))
        fields = {}
        for name, call in _calls(code, arguments).items():
            results = []  # It stays empty after an error, as Coq's None does.
            with suppress(Exception):
                results.append(call())
            fields[f"results of {name}"] = exchange.shown(results)
        return fields

    calls = (
        f"{code.file}.{name} {' '.join(map(exchange.term, given))}"
        for name, given in arguments.items()
    )
    each_shown = "; ".join(f"wholes (shown ({call}))" for call in calls)
    return Pair(f"[{each_shown}]", python, {}, tags)


def run_untranslated(code: Code, arguments: Arguments) -> list[Started]:
    """What runs in these calls, and is neither translated nor part of Python."""
    return untranslated(_calls(code, arguments).values(), code.translated)


def _calls(code: Code, arguments: Arguments) -> dict[str, Callable[[], object]]:
    return {name: partial(code.functions[name], *given) for name, given in arguments.items()}
