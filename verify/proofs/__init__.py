"""A Coq proof as evidence for a claim: the theorem, its example, and the ties to the Python."""

from dataclasses import dataclass

from verify import Check, Effort, Tally, Undecided
from verify.proofs import coq, ties

_CHECKER = {"Statements.checker_agrees": "CheckerProof"}
OPTIMAL = "optimal for all real data, with the nodes numbered {}; the running time is not proved"
REDUCES = (
    "both witness maps, over real upgrades, and the gadget's shape, uniformity and size; that "
    "KNAPSACK is NP-hard and Up-MCLP is in NP is not proved"
)
REDUCES_UNIFORMLY = "both witness maps, over real upgrades, and the gadget's uniformity and size"


@dataclass(frozen=True)
class Theorem:
    """`statements` names the theorem and its example, each with the file that proves it."""

    statements: dict[str, str]
    covers: str
    """What the statement covers, where that is more or less than the paper does."""
    tie: ties.Tie | None = None

    @classmethod
    def of_the_paper(
        cls, name: str, file: str, example: int, covers: str, tie: ties.Tie | None = None
    ) -> "Theorem":
        return cls(
            {f"Statements.{name}": file, f"Statements.example_{example}": "Examples"}, covers, tie
        )

    def check(self, effort: Effort) -> Check:
        """The definition is tied by the checker, so every theorem needs that tie as well."""
        tied = [tie for tie in (self.tie, ties.CHECKER) if tie]

        def run(seed: int, shard: int) -> Tally:
            if not coq.installed():
                return Tally(skipped=coq.NOT_INSTALLED)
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
