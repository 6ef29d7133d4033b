"""Check a run's theorems together. A fault costs only those that it touches."""

from collections.abc import Callable
from functools import partial

from verify.engine.check import Batched, Check, Method
from verify.engine.effort import Effort
from verify.engine.tally import Tally
from verify.proofs import coq
from verify.proofs.audit import require_proved
from verify.proofs.differential import compare
from verify.proofs.files import Files
from verify.proofs.notes import in_plain_words
from verify.proofs.proved_code import Code
from verify.proofs.source import OutsideTheSubset
from verify.proofs.theorem import Theorem

PROOFS = 0
DIFFERENTIAL_TESTS = 1
"""The two shards of a check in Coq."""


def coq_check(theorem: Theorem, effort: Effort) -> Check:
    """The theorem's proof, and its differential tests, as evidence for a claim."""
    subjects = "; ".join(test.subject for test in theorem.tests)
    return Check(
        Method.COQ,
        f"{theorem.scope}. The cases run Coq beside the Python: {subjects}",
        Batched(partial(run_coq, effort), theorem),
        shards=2,
        needs={tag: share for test in theorem.tests for tag, share in test.needs.items()},
        size=theorem.subject,
        unproved=theorem.unproved,
        group=(Method.COQ, effort),
    )


def run_coq(effort: Effort, theorems: list[Theorem], seed: int, shard: int) -> list[Tally]:
    """A tally for each theorem."""
    if not theorems or not coq.installed():
        return [Tally(skipped=coq.NOT_INSTALLED, tool_missing=True) for _ in theorems]
    try:
        code = _translated(theorems, timed=shard == PROOFS)
        if shard == DIFFERENTIAL_TESTS:
            return compare([theorem.tests for theorem in theorems], seed, effort, code)
        statements = {
            said: proof for theorem in theorems for said, proof in theorem.statements.items()
        }
        require_proved(statements, code)
    except Exception as error:
        return _blamed(error, theorems, partial(run_coq, effort, seed=seed, shard=shard))
    return [Tally() for _ in theorems]


def _blamed(
    error: Exception, theorems: list[Theorem], run: Callable[[list[Theorem]], list[Tally]]
) -> list[Tally]:
    """Give the error to the theorems that need the faulty file, and run the others again."""
    file = error.file if isinstance(error, coq.Rejected) else ""
    touched = [len(theorems) == 1 or theorem.requires(file) for theorem in theorems]
    if not any(touched):  # No file is to blame, so each theorem is tried alone.
        return [tally for theorem in theorems for tally in run([theorem])]
    others = iter(run([theorem for theorem, hit in zip(theorems, touched, strict=True) if not hit]))
    if isinstance(error, coq.Rejected):
        error = in_plain_words(error, _code_of(theorems))
    return [Tally().ended_by(error) if hit else next(others) for hit in touched]


def _translated(theorems: list[Theorem], timed: bool) -> Files:
    """The Coq files that are written now, from the Python. Only proofs count steps."""
    written: Files = {}
    for code in _code_of(theorems):
        try:
            text = code.translation(timed)
        except OutsideTheSubset as error:
            raise coq.Rejected(f"{code.name} cannot be translated: {error}", code.file) from None
        if written.setdefault(code.file, text) != text:
            raise coq.Rejected(f"two different reductions are called {code.name}")
    return written


def _code_of(theorems: list[Theorem]) -> list[Code]:
    """Each once. A namesake with other functions is other code."""
    found = {}
    for theorem in theorems:
        for code in theorem.code:
            identities = tuple(map(id, code.functions.values()))
            found[code.name, identities] = code
    return list(found.values())
