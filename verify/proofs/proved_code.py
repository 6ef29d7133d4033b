"""The Python that proofs are about: the reductions, the verifier, and the checks on numbers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import FunctionType

from problems import numbers, verifier
from problems.classic import validation
from reductions.reduction import MAPS, Reduction
from verify.proofs.translate import functions_behind, translate


@dataclass(frozen=True)
class Code:
    """Some functions that are translated together, and proved in one file under code/."""

    name: str
    """As a note calls it."""
    stem: str
    """How the names of its two Coq files begin."""
    functions: Mapping[str, Callable[..., object]]
    """By the names that they have in Coq."""
    timed: tuple[str, ...]
    """Those whose steps are counted."""

    @property
    def file(self) -> str:
        """The translation, which is written afresh for each run."""
        return f"{self.stem}Python"

    @property
    def proof_file(self) -> str:
        return f"{self.stem}Match"

    def translation(self, timed: bool = True) -> str:
        return translate(self.functions, self.timed if timed else ())

    @cached_property
    def translated(self) -> list[FunctionType]:
        """Its functions, all that they call, and the checks on numbers under its constructors."""
        return functions_behind({**number_checks().functions, **self.functions})

    def arguments(self) -> str:
        """What a statement is applied to: each function, and after it its timed reading, if any."""
        terms = []
        for name in self.functions:
            terms.append(f"{self.file}.{name}")
            if name in self.timed:
                terms.append(f"{self.file}.Timed.{name}")
        return " ".join(terms)


def code_of(reduction: Reduction) -> Code:
    stem = reduction.name.title().replace("-", "")
    maps = {name: getattr(reduction, name) for name in MAPS}
    return Code(reduction.name, stem, maps, timed=("build",))


def verifier_code() -> Code:
    return Code("the verifier", "Verifier", {"verify": verifier.verify}, timed=("verify",))


def number_checks() -> Code:
    """The classes call these on each number that they are given."""
    functions: dict[str, Callable[..., object]] = {
        "exact": numbers.exact,
        "non_negative": numbers.non_negative,
        "whole": numbers.whole,
        "at_least": validation.at_least,
    }
    return Code("the checks on numbers", "NumberChecks", functions, timed=tuple(functions))
