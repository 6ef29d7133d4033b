"""A Coq proof as evidence for a claim: the theorem, its example, and the ties to the Python."""

from dataclasses import dataclass

from verify import Check, Effort, Joint, Tally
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
        statements = {f"Statements.{name}": file, f"Statements.example_{example}": "Examples"}
        return cls(statements, covers, tie)

    @property
    def tied(self) -> list[ties.Tie]:
        """The definition is tied by the checker, so every theorem needs that tie as well."""
        return [tie for tie in (self.tie, ties.CHECKER) if tie]

    def check(self, effort: Effort) -> Check:
        name = next(iter(self.statements)).partition(".")[2]
        scope = (
            f"{name}, for every n: {self.covers}. The cases tie Coq's definitions to the Python, "
            f"on up to 40 items or nodes: {'; '.join(tie.subject for tie in self.tied)}"
        )
        needs = dict.fromkeys((ties.LARGE, ties.HUGE, ties.VALID, ties.INVALID), 0.05)
        return Check("coq", scope, Joint(_run_coq, (self, effort)), 2, needs, "every n")


def _run_coq(asked: list[tuple[Theorem, Effort]], seed: int, shard: int) -> list[Tally]:
    """The first shard checks the proofs, and the second the ties."""
    if not coq.installed():
        return [Tally(skipped=coq.NOT_INSTALLED) for _ in asked]
    try:
        if shard:
            return ties.compare([theorem.tied for theorem, _ in asked], seed, asked[0][1])
        coq.require_proved({k: v for t, _ in asked for k, v in t.statements.items()} | _CHECKER)
    except Exception as error:
        if len(asked) > 1:  # A fault must take away only the theorems that it touches.
            return [tally for one in asked for tally in _run_coq([one], seed, shard)]
        return [Tally().ended_by(error)]
    return [Tally() for _ in asked]
