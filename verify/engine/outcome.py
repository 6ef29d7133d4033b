"""From the evidence of a claim's checks to its verdict, in words and as JSON."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from verify.engine.check import Check, Method
from verify.engine.claim import Claim, Verdict
from verify.engine.evidence import Evidence, skipped_cases
from verify.engine.failure import CRASH, NOT_POLYNOMIAL, Counterexample
from verify.engine.tally import Tally

_DONE = {
    Method.FUZZ: "fuzzed",
    Method.EXHAUSTIVE: "exhausted",
    Method.EXAMPLE: "recomputed",
    Method.STEPS: "counted",
}
_NOT_DONE = {
    Method.SMT: "no Z3 proof",
    Method.COQ: "no Coq proof",
    Method.GROWTH: "growth not measured",
}


class NotApplied(NamedTuple):
    """A check that gave no evidence."""

    note: str
    tool_missing: bool = False


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What the suite found about one claim."""

    id: str
    statement: str
    expected: Verdict
    evidence: tuple[Evidence, ...]
    not_applied: tuple[NotApplied, ...]
    lacks_evidence: bool
    """Whether one of those checks was needed."""
    omissions: tuple[str, ...]
    """What was not tried, in a few words each."""
    replay: str

    @classmethod
    def gather(cls, claim: Claim, found: list[tuple[Check, list[Tally]]], replay: str) -> "Outcome":
        evidence = []
        not_applied = []
        omissions = []
        for check, tallies in found:
            no_evidence = f"no {check.method} evidence"
            omission = check.omission or _NOT_DONE.get(check.method, no_evidence)
            refusal = next((tally for tally in tallies if tally.skipped), None)
            if refusal:
                note = f"{check.omission or no_evidence}: {refusal.skipped}"
                not_applied.append(NotApplied(note, refusal.tool_missing))
                omissions.append(omission)
            elif check.optional and not any(tally.cases or tally.undecided for tally in tallies):
                not_applied += map(NotApplied, skipped_cases(check, tallies))
                omissions.append(omission)
            else:
                evidence.append(Evidence.gather(check, tallies))
                omissions += [tally.omission for tally in tallies if tally.omission]
        unexcused = any(not check.tool_missing for check in not_applied)
        return cls(
            id=claim.id,
            statement=claim.statement,
            expected=claim.expected,
            evidence=tuple(evidence),
            not_applied=tuple(not_applied),
            lacks_evidence=claim.needs_every_check and unexcused,
            omissions=tuple(dict.fromkeys(omissions)),
            replay=replay,
        )

    def named(self, *names: str) -> list[Evidence]:
        """The evidence of the checks with these names, in their order."""
        return [e for name in names for e in self.evidence if e.name == name]

    def by_method(self, method: Method) -> list[Evidence]:
        return [e for e in self.evidence if e.method is method]

    @property
    def counterexample(self) -> Counterexample | None:
        """The one to show, if there are several."""
        found = [(e.method, e.counterexample) for e in self.evidence if e.counterexample]
        if not found:
            return None
        _, best = min(found, key=lambda pair: _preference(*pair))
        return best

    @property
    def verdict(self) -> Verdict:
        if self.counterexample:
            # A crash must not pass for the refutation that was expected.
            crashed = self.counterexample.kind == CRASH and self.expected == "refuted"
            return "undecided" if crashed else "refuted"
        if self.evidence and all(e.stands for e in self.evidence) and not self.lacks_evidence:
            return "holds"
        return "undecided"

    @property
    def proved_for_every_n(self) -> bool:
        return self.verdict == "holds" and bool(self.by_method(Method.COQ))

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.expected

    @property
    def met_a_limit(self) -> bool:
        """Undecided only because a solver gave up, which is not a failed check."""
        return not self.counterexample and any(e.undecided for e in self.evidence)

    @property
    def strength(self) -> str:
        """The evidence in a few words, such as "fuzzed 500; exhausted 765 (n ≤ 4)"."""
        methods = dict.fromkeys(e.method for e in self.evidence)
        return "; ".join([*map(self._summary, methods), *self.omissions])

    def _summary(self, method: Method) -> str:
        evidence = self.by_method(method)
        if any(e.counterexample for e in evidence):
            return f"refuted by {method}"
        if not all(e.stands for e in evidence):
            return f"{method} undecided"
        if method in (Method.COQ, Method.SMT) and self.counterexample:
            return f"not refuted by {method}"
        if method is Method.COQ:
            return "proved for every n in Coq"
        if method is Method.SMT:
            return f"proved for {evidence[0].size}"
        if method is Method.GROWTH:
            return f"grows like {evidence[0].size}"

        details = [e.size for e in evidence if e.size]
        skipped = sum(e.skipped for e in evidence)
        if skipped:
            details.append(f"{skipped:,} skipped")
        count = f"{_DONE[method]} {sum(e.cases for e in evidence):,}"
        return f"{count} ({', '.join(details)})" if details else count

    @property
    def notes(self) -> list[str]:
        return self._notes(self.not_applied)

    @property
    def own_notes(self) -> list[str]:
        """Without those on a missing tool, which a run need mention only once."""
        return self._notes(check for check in self.not_applied if not check.tool_missing)

    def _notes(self, not_applied: Iterable[NotApplied]) -> list[str]:
        reasons = (n for e in self.evidence for n in (e.undecided, e.too_few, e.remark) if n)
        return list(dict.fromkeys([*reasons, *(check.note for check in not_applied)]))

    def __str__(self) -> str:
        surprise = "" if self.as_expected else f", expected {self.expected}"
        lines = [f"{self.id}: {self.verdict}{surprise}"]
        found = self.counterexample
        if found:
            lines.append(f"  {found.kind}: {found.message}")
            lines += [f"  {name.replace('_', ' ')}: {x.text}" for name, x in found.shown.items()]
        lines += [f"  note: {note}" for note in self.notes]
        if self.replay and (self.counterexample or not self.as_expected):
            lines.append(f"  replay: {self.replay}")
        return "\n".join(lines)

    def data(self) -> dict[str, Any]:
        """For JSON."""
        counterexample = None
        found = self.counterexample
        if found:
            shown = {name: value.data for name, value in found.shown.items()}
            counterexample = {"kind": found.kind, "message": found.message, **shown}
        # To list "coq" is to say that Coq accepted the proof; the notes tell of a refusal.
        listed = (e for e in self.evidence if e.method is not Method.COQ or not e.undecided)
        return {
            "id": self.id,
            "statement": self.statement,
            "verdict": self.verdict,
            "expected": self.expected,
            "evidence": [evidence.data() for evidence in listed],
            "counterexample": counterexample,
            "notes": self.notes,
            "replay": self.replay,
        }


def _preference(method: Method, found: Counterexample) -> tuple[bool, bool, bool, int]:
    """Lower comes first. A crash outranks all else. Then comes a sweep's counterexample, which is
    a smallest one; then one of growth; and then the one with the shortest source."""
    length = len(found.shown["source"].text) if "source" in found.shown else 0
    return (
        found.kind != CRASH,
        method is not Method.EXHAUSTIVE,
        found.kind != NOT_POLYNOMIAL,
        length,
    )
