"""A Coq proof as evidence for a claim: the theorem, its example, and the ties to the Python."""

from dataclasses import dataclass, replace

from verify.engine.claim import Check, Claim, Effort, Tally, Undecided
from verify.proofs import NOT_INSTALLED, coq, ties

_CHECKER = {"Statements.checker_agrees": "CheckerProof"}


@dataclass(frozen=True)
class Theorem:
    """`statements` names the theorem and its example, each with the file that proves it."""

    statements: dict[str, str]
    covers: str
    """What the statement covers, where that is more or less than the paper does."""
    tie: ties.Tie | None = None

    def supports(self, claim: Claim) -> Claim:
        return replace(claim, checks=lambda effort: [*claim.checks(effort), self.check(effort)])

    def check(self, effort: Effort) -> Check:
        """The definition is tied by the checker, so every theorem needs that tie as well."""
        tied = [tie for tie in (self.tie, ties.CHECKER) if tie]

        def run(seed: int, shard: int) -> Tally:
            if not coq.installed():
                return Tally(skipped=NOT_INSTALLED)
            try:
                if shard == 0:
                    coq.compile_proofs(self.statements | _CHECKER)
                elif shard <= len(tied):
                    return tied[shard - 1].run(seed, effort)
                else:
                    coq.require_proved(self.statements | _CHECKER)
                return Tally()
            except Undecided as reason:
                return Tally(undecided=str(reason))

        name = next(iter(self.statements)).partition(".")[2]
        scope = (
            f"{name}, for every n: {self.covers}. The cases tie Coq's definitions to the Python, "
            f"on up to 40 items or nodes: {'; '.join(tie.subject for tie in tied)}"
        )
        needs = dict.fromkeys((ties.LARGE, ties.HUGE, ties.VALID, ties.INVALID), 0.05)
        return Check("coq", scope, run, 2 + len(tied), needs, "every n")
