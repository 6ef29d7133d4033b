"""From the tallies of a claim's checks to its verdict, in words and as JSON."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from verify import CRASH, NOT_POLYNOMIAL, Check, Claim, Counterexample, StepCounts, Tally, Verdict

_DONE = {"fuzz": "fuzzed", "exhaustive": "exhausted", "example": "recomputed", "steps": "counted"}
_NOT_DONE = {"smt": "no Z3 proof", "coq": "no Coq proof", "growth": "growth not measured"}


@dataclass(frozen=True)
class Evidence:
    name: str
    method: str
    scope: str
    size: str
    cases: int
    tags: dict[str, int]
    counterexample: Counterexample | None
    undecided: str | None
    too_few: str | None
    """Set if too few of the cases could have failed."""
    remark: str | None
    steps: StepCounts | None
    skipped: int

    @property
    def refutes(self) -> bool:
        return bool(self.counterexample)

    @property
    def stands(self) -> bool:
        return not (self.counterexample or self.undecided or self.too_few)

    @classmethod
    def gather(cls, check: Check, tallies: list[Tally]) -> "Evidence":
        cases = sum(tally.cases for tally in tallies)
        tags = sum((tally.tags for tally in tallies), Counter[str]())
        failed = min((t for t in tallies if t.counterexample), key=lambda t: t.rank, default=None)
        undecided = next((tally.undecided for tally in tallies if tally.undecided), None)
        thin = [f"{check.method}: {gap}" for gap in Tally(cases, tags).shortfalls(check.needs)]
        scope, size = next((t.reached for t in tallies if t.reached), (check.scope, check.size))
        remarks = dict.fromkeys(tally.remark for tally in tallies if tally.remark)
        return cls(
            check.name or check.method,
            check.method,
            scope,
            size,
            cases,
            dict(sorted(tags.items())),
            failed.counterexample if failed else None,
            undecided,
            thin[0] if thin and not failed and not undecided else None,
            "; ".join([*remarks, *_skips(check, tallies)]) or None,
            tallies[0].steps,
            sum(tally.passed_over.total() for tally in tallies),
        )


def _skips(check: Check, tallies: list[Tally]) -> list[str]:
    reasons = sum((tally.passed_over for tally in tallies), Counter[str]()).items()
    return [f"{check.method}: {n:,} skipped and not counted, because {why}" for why, n in reasons]


@dataclass(frozen=True)
class Outcome:
    """What the suite found about one claim."""

    id: str
    statement: str
    expected: Verdict
    evidence: tuple[Evidence, ...]
    skipped: tuple[str, ...]
    """The methods that did not apply, each with its reason."""
    replay: str
    gaps: tuple[str, ...]
    """What was not tried, in a few words each."""

    @classmethod
    def gather(cls, claim: Claim, found: list[tuple[Check, list[Tally]]], replay: str) -> "Outcome":
        evidence, skipped, gaps = [], [], []
        for check, tallies in found:
            gap = check.gap or _NOT_DONE.get(check.method, f"no {check.method} evidence")
            if why := next((tally.skipped for tally in tallies if tally.skipped), None):
                skipped.append(f"{check.gap or f'no {check.method} evidence'}: {why}")
                gaps.append(gap)
            elif check.optional and not any(tally.cases or tally.undecided for tally in tallies):
                skipped += _skips(check, tallies)
                gaps.append(gap)
            else:
                evidence.append(Evidence.gather(check, tallies))
                gaps += [tally.gap for tally in tallies if tally.gap]
        about = claim.id, claim.statement, claim.expected
        return cls(*about, (*evidence,), (*skipped,), replay, (*dict.fromkeys(gaps),))

    def named(self, *names: str) -> list[Evidence]:
        """The evidence of the checks with these names. One without a name goes by its method."""
        return [e for name in names for e in self.evidence if e.name == name]

    @property
    def counterexample(self) -> Counterexample | None:
        """A sweep's is preferred, and then one of growth; of others, the one with the shortest
        source. A crash outranks them all."""

        def rank(method: str, found: Counterexample) -> tuple[int, ...]:
            length = len(found.shown["source"].text) if "source" in found.shown else 0
            return found.kind != CRASH, method != "exhaustive", found.kind != NOT_POLYNOMIAL, length

        found = [(e.method, e.counterexample) for e in self.evidence if e.counterexample]
        return min(found, key=lambda pair: rank(*pair))[1] if found else None

    @property
    def verdict(self) -> Verdict:
        if self.counterexample:
            # A crash must not pass for the refutation that was expected.
            crashed = self.counterexample.kind == CRASH and self.expected == "refuted"
            return "undecided" if crashed else "refuted"
        return "holds" if self.evidence and all(e.stands for e in self.evidence) else "undecided"

    @property
    def proved_for_every_n(self) -> bool:
        return self.verdict == "holds" and any(e.method == "coq" for e in self.evidence)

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
        parts = []
        for method in dict.fromkeys(e.method for e in self.evidence):
            same = [e for e in self.evidence if e.method == method]
            if any(e.counterexample for e in same):
                parts.append(f"refuted by {method}")
            elif not all(e.stands for e in same):
                parts.append(f"{method} undecided")
            elif method in ("coq", "smt") and self.counterexample:
                parts.append(f"not refuted by {method}")
            elif method == "coq":
                parts.append("proved for every n in Coq")
            elif method == "growth":
                parts.append(f"grows like {same[0].size}")
            elif method == "smt":
                parts.append(f"proved for {same[0].size}")
            else:
                about = [e.size for e in same if e.size]
                if skipped := sum(e.skipped for e in same):
                    about.append(f"{skipped:,} skipped")
                sizes = f" ({', '.join(about)})" if about else ""
                parts.append(f"{_DONE[method]} {sum(e.cases for e in same):,}{sizes}")
        return "; ".join([*parts, *self.gaps])

    @property
    def notes(self) -> list[str]:
        reasons = (n for e in self.evidence for n in (e.undecided, e.too_few, e.remark) if n)
        return list(dict.fromkeys([*reasons, *self.skipped]))

    def __str__(self) -> str:
        surprise = "" if self.as_expected else f", expected {self.expected}"
        lines = [f"{self.id}: {self.verdict}{surprise}"]
        if found := self.counterexample:
            lines.append(f"  {found.kind}: {found.message}")
            lines += [f"  {name.replace('_', ' ')}: {x.text}" for name, x in found.shown.items()]
        lines += [f"  note: {note}" for note in self.notes]
        if self.replay and (self.counterexample or not self.as_expected):
            lines.append(f"  replay: {self.replay}")
        return "\n".join(lines)

    def data(self) -> dict[str, Any]:
        found = self.counterexample
        shown = {name: value.data for name, value in found.shown.items()} if found else {}
        # To list "coq" is to say that Coq accepted the proof; the notes tell of a refusal.
        listed = (e for e in self.evidence if e.method != "coq" or not e.undecided)
        return {
            **_fields(self, "id", "statement", "verdict", "expected"),
            "evidence": [_fields(e, "method", "cases", "scope", "tags", "refutes") for e in listed],
            "counterexample": found and _fields(found, "kind", "message") | shown,
            **_fields(self, "notes", "replay"),
        }


def _fields(holder: object, *names: str) -> dict[str, Any]:
    return {name: getattr(holder, name) for name in names}
