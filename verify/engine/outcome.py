"""From the evidence of a claim's checks to its verdict, in words and as JSON."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from problems.numbers import brief
from verify.engine.check import Check, Method
from verify.engine.claim import Claim, Section, Verdict
from verify.engine.evidence import Evidence, skipped_cases, worst_of
from verify.engine.failure import CRASH, NOT_POLYNOMIAL, Counterexample
from verify.engine.findings import findings, how_strong
from verify.engine.tally import Tally, Worst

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
    section: Section | None
    """None for a user's claim."""
    expected: Verdict
    evidence: tuple[Evidence, ...]
    not_applied: tuple[NotApplied, ...]
    lacks_evidence: bool
    """Whether one of those checks was needed."""
    omissions: tuple[str, ...]
    """What was not tried, in a few words each."""
    caveats: tuple[str, ...]
    """Those omissions that the verdict must name."""
    replay: str

    @classmethod
    def gather(cls, claim: Claim, found: list[tuple[Check, list[Tally]]], replay: str) -> "Outcome":
        evidence = []
        not_applied = []
        omissions: list[str] = []
        caveats = []
        for check, tallies in found:
            omitted_before = len(omissions)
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
                gathered = Evidence.gather(check, tallies)
                evidence.append(gathered)
                if gathered.omission:
                    omissions.append(gathered.omission)
            if check.caveat and len(omissions) > omitted_before:
                caveats.append(check.caveat)
        unexcused = any(not check.tool_missing for check in not_applied)
        return cls(
            id=claim.id,
            statement=claim.statement,
            section=claim.section,
            expected=claim.expected,
            evidence=tuple(evidence),
            not_applied=tuple(not_applied),
            lacks_evidence=claim.needs_every_check and unexcused,
            omissions=tuple(dict.fromkeys(omissions)),
            caveats=tuple(caveats),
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
    def worst(self) -> Worst | None:
        """Only for a user's algorithm that fell short of the optimum."""
        worst = worst_of(e.worst for e in self.evidence)
        return worst if worst and worst.ratio < 1 and not self.section else None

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
    def _how_strong(self) -> str:
        return "; ".join([how_strong(self.evidence), *self.caveats])

    @property
    def verdict_in_words(self) -> str:
        """The verdict with its strength, such as "holds: tested only". JSON has the bare word."""
        words: str = self.verdict
        if self.verdict == "holds":
            words += f": {self._how_strong}"
        if not self.as_expected:
            return f"{words}, NOT AS EXPECTED"
        return "refuted, as expected" if self.verdict == "refuted" else words

    @property
    def findings(self) -> list[str]:
        """A phrase for each kind of evidence, and then for each that is missing."""
        worst = [f"worst ratio found {brief(self.worst.ratio, 4)}"] if self.worst else []
        return [*findings(self.evidence), *worst, *self.omissions]

    @property
    def strength(self) -> str:
        """The findings in one line."""
        return "; ".join(self.findings)

    @property
    def notes(self) -> list[str]:
        return self._notes(self.not_applied)

    @property
    def own_notes(self) -> list[str]:
        """Without those on a missing tool, which a run need mention only once."""
        return self._notes(check for check in self.not_applied if not check.tool_missing)

    def _notes(self, not_applied: Iterable[NotApplied]) -> list[str]:
        """What else was not tried does not matter beside a counterexample, nor beside the one
        cause that has left a whole check with too few cases."""
        shown = self.counterexample
        in_full = not shown and not any(e.starved for e in self.evidence)
        notes = []
        for one in self.evidence:
            notes.append(None if one.starved and shown else one.undecided)
            notes.append(one.too_few if in_full else None)
            notes.append(one.remark if in_full or not one.stands else None)
            notes += one.skips if in_full else []
            found = one.counterexample
            if one.stumbled and found and shown and found.kind != shown.kind:  # A second fault.
                notes.append(f"there is also {one.counts}: {found.message}")
        if in_full:
            notes += [check.note for check in not_applied]
        return list(dict.fromkeys(filter(None, notes)))

    def __str__(self) -> str:
        verdict: str = self.verdict
        if not self.as_expected:
            verdict += f", expected {self.expected}"
        elif verdict == "holds":
            verdict += f" ({self._how_strong})"
        # Our own claims are known by their ids. A user's may have no name but "reduction".
        subject = self.id if self.section else f"{self.id}: {self.statement}"
        lines = [f"{subject}: {verdict}"]
        found = self.counterexample
        if found:
            lines += [f"  {line}" for line in found.lines()]
        if self.worst and not (found and found.message == self.worst.shown.message):
            lines += [f"  {line}" for line in self.worst.shown.lines()]
        lines += [f"  note: {note}" for note in self.notes]
        if self.replay and (self.counterexample or not self.as_expected):
            lines.append(f"  replay: {self.replay}")
        return "\n".join(lines)

    def data(self) -> dict[str, Any]:
        """For JSON."""
        found = self.counterexample
        worst = self.worst
        # To list "coq" is to say that Coq accepted the proof; the notes tell of a refusal.
        listed = (e for e in self.evidence if e.method is not Method.COQ or not e.undecided)
        return {
            "id": self.id,
            "statement": self.statement,
            "verdict": self.verdict,
            "expected": self.expected,
            "evidence": [evidence.data() for evidence in listed],
            "counterexample": found.data() if found else None,
            "worst": worst and {"ratio": worst.ratio, **worst.shown.data()},
            "notes": self.notes,
            "replay": self.replay,
        }


def _preference(method: Method, found: Counterexample) -> tuple[bool, bool, bool, bool, int]:
    """Lower comes first. A crash outranks all else, and a cause outranks what may be its symptom.
    Then comes a sweep's counterexample, which is a smallest one; then one of growth; and then the
    shortest."""
    return (
        found.kind != CRASH,
        found.is_symptom,
        method is not Method.EXHAUSTIVE,
        found.kind != NOT_POLYNOMIAL,
        found.length,
    )
