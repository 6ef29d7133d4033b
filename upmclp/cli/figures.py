"""The figures in a solution's file that `check` can see to be false.

`check` does not solve the instance. So it cannot tell whether an upper bound is true, but only
whether the solution in hand, or another figure of the file, contradicts it.
"""

from collections.abc import Iterator

from problems.checker import Assessment
from problems.formats.readers.solution import SolutionFile
from problems.numbers import Number, ratio, show

_ROUNDING = ratio(1, 1000)
"""A person who writes a gap by hand may round it."""


def false_figures(file: SolutionFile, found: Assessment, threshold: Number | None) -> Iterator[str]:
    """One sentence for each. There are none if the solution is invalid, and so has no weight."""
    weight = found.covered_weight
    if weight is None:
        return
    for name, true in (("covered_weight", weight), ("spent", found.spent)):
        given = file.figures.get(name, true)
        if given != true:
            yield f"the file gives {name} as {show(given)}, but it is {show(true)}"

    bound = file.figures.get("upper_bound")
    if bound is not None and bound < weight:
        yield f"the file gives upper_bound as {show(bound)}, but it covers {show(weight)} itself"
        bound = None  # Nothing else can be held against it.
    if bound is not None:
        yield from _against_the_bound(file, weight, bound)
    if threshold is not None:
        yield from _against_the_threshold(file.words.get("decision"), weight, bound, threshold)


def _against_the_bound(file: SolutionFile, weight: Number, bound: Number) -> Iterator[str]:
    its_figures = f"it covers {show(weight)} and its upper_bound is {show(bound)}"
    if file.words.get("status") == "optimal" and weight < bound:
        yield f"the file gives status as optimal, but {its_figures}"
    true_gap = ratio(bound - weight, bound or 1)
    gap = file.figures.get("gap", true_gap)
    if max(gap - true_gap, true_gap - gap) > _ROUNDING or (true_gap and not gap):
        yield f"the file gives gap as {show(gap)}, but {its_figures}"


def _against_the_threshold(
    decision: str | None, weight: Number, bound: Number | None, threshold: Number
) -> Iterator[str]:
    said = f"the file gives decision as {decision}, but"
    if decision in ("no", "undecided") and weight >= threshold:
        yield f"{said} it covers {show(weight)}, which meets the threshold {show(threshold)}"
    elif decision == "yes" and weight < threshold:
        yield f"{said} it covers {show(weight)}, which misses the threshold {show(threshold)}"
    elif decision == "no" and bound is not None and bound >= threshold:
        yield f"{said} its upper_bound {show(bound)} leaves the threshold {show(threshold)} open"
