"""What a file of claims exports."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from verify.engine.claim import Checks, Claim, Section, claim

WEAKLY_HARD = "NP-hard, but pseudo-polynomial on integers"


@dataclass(frozen=True, kw_only=True)
class MapRow:
    """A row of the complexity map. Its last three fields hold the ids of the claims behind it."""

    network: str
    facilities: str
    uniform: str
    complexity: str
    whose: str
    claims: Sequence[str] = ()
    """Those that back an algorithm, and count its steps."""
    reduction: Sequence[str] = ()
    """Those that back the hardness."""
    lemma: Sequence[str] = ()
    """The tested part of a written proof."""


@dataclass(frozen=True, kw_only=True)
class Result:
    """A theorem or a tool, with all that the report says of it."""

    claims: Sequence[Claim]
    """Its own, and those of its running time, its errata and its broken variants."""
    rows: Sequence[MapRow] = ()
    slips: Sequence[str] = ()
    """Slips of the pen in the paper, too small for a claim."""


def paper(name: str, statement: str) -> Callable[[Checks], Claim]:
    """Decorates the function that lists the checks of a result of the paper."""
    return claim(Section.PAPER, name, statement)


def ours(name: str, statement: str) -> Callable[[Checks], Claim]:
    """The same for a result of ours."""
    return claim(Section.OURS, name, statement)


def tool(name: str, statement: str) -> Callable[[Checks], Claim]:
    """The same for a solver, or for a judge of the other claims."""
    return claim(Section.TOOLS, name, statement)
