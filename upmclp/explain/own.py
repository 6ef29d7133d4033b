"""A lesson for a user's reduction, made from what the reduction and its problems hold."""

import inspect
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from problems.errors import clipped
from problems.in_full import in_full
from problems.judge import Patience
from reductions.reduction import Reduction
from upmclp.explain.lesson import A_NO, A_YES, Case, Lesson
from verify.engine.failure import Skipped
from verify.engine.fuzzing import fuzz
from verify.engine.tally import Cases
from verify.paper_problems.ends import source_of
from verify.reduction.ends import End

_CANDIDATES = 300
_BEST_LENGTH = 40
"""Of an example, in characters: enough to be of interest, and short enough to take in."""
_LONGEST_DESCRIPTION = 2_000


def own_lesson(reduction: Reduction) -> Lesson:
    source = source_of(reduction)
    cases = [] if source.presentation else list(_small_cases(End(source, Patience(seconds=2))))
    return Lesson(reduction=reduction, construction=_description(reduction), cases=cases)


def _description(reduction: Reduction) -> str:
    """The docstrings of its `build`, and of that function's file."""
    docstrings = []
    if inspect.isfunction(reduction.build):
        docstrings = [reduction.build.__globals__.get("__doc__"), reduction.build.__doc__]
    said = [inspect.cleandoc(one) for one in docstrings if isinstance(one, str) and one.strip()]
    if not said:
        return "The function build has no docstring. The examples show what it makes."
    paragraphs = "\n\n".join(said).split("\n\n")
    shown = [clipped(" ".join(one.split()), _LONGEST_DESCRIPTION) for one in paragraphs]
    return "\n\n".join(["In its author's words:", *shown])


def _small_cases(source: End) -> Iterator[Case]:
    """A YES and a NO, as far as the problem's own generators have them."""
    candidates = sorted(_candidates(source), key=lambda x: abs(len(in_full(x)) - _BEST_LENGTH))
    found: dict[str, Any] = {}
    for candidate in candidates:
        with suppress(Skipped):
            for instance, witness in source.questions(candidate):
                found.setdefault(A_NO if witness is None else A_YES, instance)
        if len(found) == 2:
            break
    return (Case(title, found[title]) for title in (A_YES, A_NO) if title in found)


def _candidates(source: End) -> list[Any]:
    drawn = list(islice(source.small_instances(), _CANDIDATES)) if source.small_instances else []

    def keep(instance: Any) -> Cases:
        drawn.append(instance)
        yield set()

    if source.problem.strategy is not None:
        fuzz(keep, source.problem.strategy, _CANDIDATES // 4, scope="", seed_key="").run(0, 0)
    return drawn
