"""The functions that check a user's reduction, algorithm or conjecture, as from a pytest test."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from problems.errors import note, require, require_among
from problems.network import Instance
from problems.numbers import Number
from reductions.reduction import Reduction
from verify.algorithm.subjects import Algorithm, Conjecture, Subject

if TYPE_CHECKING:
    from verify.engine.claim import Claim
    from verify.engine.failure import Counterexample
    from verify.engine.outcome import Outcome

_PARTS_OF_A_REDUCTION = ("source", "target", "source_witness", "target_witness")
_PARTS_OF_A_NETWORK = ("instance", "solution", "optimal_solution")


class ClaimError(AssertionError):
    """What these functions raise. An attribute is None if the counterexample has no such part, or
    if there is none."""

    counterexample: Counterexample | None = None

    def __repr__(self) -> str:
        return repr(self.counterexample) if self.counterexample else "<ClaimError: undecided>"

    def _repr_html_(self) -> str | None:
        return self.counterexample._repr_html_() if self.counterexample else None


class Findings(str):
    """The evidence in a line. If an algorithm ever fell short of the optimum, it also has the
    smallest share that was covered, and the instance on which it was."""

    worst_ratio: Number | None = None
    worst_instance: Instance | None = None


def check_reduction(reduction: Reduction, *, effort: str = "standard", seed: int = 0) -> str:
    """Fuzz, sweep and, where possible, prove a reduction. Call this from a pytest test.

    Returns the evidence in a line. A method that does not apply is reported by an InputNote
    warning. Unless the reduction holds, it raises AssertionError with a shrunk counterexample. The
    error has its `kind`, `source`, `target`, `source_witness` and `target_witness` as attributes.
    """
    __tracebackhide__ = True
    from verify.reduction.users import claim_of

    require(reduction, Reduction, "reduction")
    return _checked(lambda: claim_of(reduction), effort, seed, _PARTS_OF_A_REDUCTION)


def check_algorithm(algorithm: Algorithm, *, effort: str = "standard", seed: int = 0) -> Findings:
    """Search for a network on which the algorithm fails, or covers less than its ratio allows.

    Returns the evidence in a line, which has `worst_ratio` and `worst_instance` as attributes.
    Unless the claim holds, it raises AssertionError with a shrunk counterexample. The error has
    those two attributes too, and the `verdict`, `kind`, `instance`, `solution` and
    `optimal_solution`.
    """
    __tracebackhide__ = True
    require(algorithm, Algorithm, "algorithm")
    return _on_networks(algorithm, effort, seed)


def check_conjecture(conjecture: Conjecture, *, effort: str = "standard", seed: int = 0) -> str:
    """Search for a network on which the conjecture is false. Otherwise like `check_algorithm`."""
    __tracebackhide__ = True
    require(conjecture, Conjecture, "conjecture")
    return _on_networks(conjecture, effort, seed)


def _on_networks(subject: Subject, effort: str, seed: int) -> Findings:
    __tracebackhide__ = True
    from verify.algorithm.users import claim_of

    return _checked(lambda: claim_of(subject), effort, seed, _PARTS_OF_A_NETWORK)


def _checked(claim: Callable[[], Claim], effort: str, seed: int, parts: Sequence[str]) -> Findings:
    """The `parts` of a counterexample become attributes of the error."""
    __tracebackhide__ = True
    from verify.engine.effort import Effort
    from verify.engine.run import run_claims

    require_among(effort, Effort, "effort")
    [outcome] = run_claims(lambda: [claim()], Effort(effort), seed, replay="")
    if not outcome.as_expected:
        error = ClaimError(str(outcome))
        found = error.counterexample = outcome.counterexample
        vars(error).update(_worst_case(outcome), verdict=outcome.verdict, kind=found and found.kind)
        vars(error).update({part: found and found.value(part) for part in parts})
        raise error
    for remark in outcome.notes:
        note(f"{outcome.id}: {remark}")
    findings = Findings("; ".join([outcome.strength, *outcome.caveats]))
    vars(findings).update(_worst_case(outcome))
    return findings


def _worst_case(outcome: Outcome) -> dict[str, object]:
    worst = outcome.worst
    return {
        "worst_ratio": worst and worst.ratio,
        "worst_instance": worst and worst.shown.value("instance"),
    }
