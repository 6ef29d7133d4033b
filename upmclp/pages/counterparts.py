"""Which parts of the target go with which parts of the source."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from problems.views.view import Pick, View
from upmclp.explain.example import Example
from upmclp.pages.answers import Answers

Counterparts: TypeAlias = dict[str, list[str]]
"""For the key of a part of the target, the keys of parts of the source."""
_MOST_TRIED = 500


def counterparts(example: Example, answers: Sequence[Answers]) -> Counterparts:
    """A shipped gadget's layout says them. Any other's are found from its labels, or else by
    changing one part of a pick, and seeing what changes in its image."""
    if example.layout.parts:
        parts = example.layout.parts.items()
        return {key: list(part.stands_for) for key, part in parts if part.stands_for}
    source = example.source.view
    target = example.target.view
    found: dict[str, set[str]] = defaultdict(set)
    for of_the_target, of_the_source in _changing_together(target, source, answers[1]):
        found[of_the_target].add(of_the_source)
    # `backward` reads a part for what it means. `forward` may set it for many reasons.
    read_by_backward = set(found)
    for of_the_source, of_the_target in _changing_together(source, target, answers[0]):
        if of_the_target not in read_by_backward:
            found[of_the_target].add(of_the_source)
    return {key: sorted(keys) for key, keys in found.items()} | _by_labels(source, target)


def _changing_together(view: View, other: View, answers: Answers) -> Iterator[tuple[str, str]]:
    """Each pair is a part of a pick, and a part of the image that changed when only it did."""
    carried = {pick: one.image for pick, one in answers.of_picks.items() if one.image is not None}
    if not view.controls:  # An order cannot be changed in one place alone.
        return
    for pick in list(carried)[:_MOST_TRIED]:
        for near in view.near(pick):
            if near in carried and near != pick:
                changed_there = _changed(other, carried[pick], carried[near])
                yield from ((a, b) for a in _changed(view, pick, near) for b in changed_there)


def _changed(view: View, one: Pick, other: Pick) -> set[str]:
    before = view.own_marks(one)
    after = view.own_marks(other)
    differing = {key for key in before.keys() | after.keys() if before.get(key) != after.get(key)}
    if view.controls:
        return differing
    # In an order, one change renumbers all that follow. Only the links say what really changed.
    links = [link for link in view.diagram.links if link.key in differing]
    return {end for link in links for end in (link.start, link.end)}


def _by_labels(source: View, target: View) -> Counterparts:
    """Between two graphs: a vertex such as (3, "in") goes with the vertex 3."""
    if not (hasattr(source.instance, "labels") and hasattr(target.instance, "labels")):
        return {}
    key_of = dict(zip(source.instance.labels, source.presses, strict=True))
    found = {}
    for label, key in zip(target.instance.labels, target.presses, strict=True):
        if isinstance(label, tuple):
            origin = [key_of[member] for member in label if member in key_of][:1]
        else:
            is_the_same_graph = len(target.instance.labels) == len(key_of)
            origin = [key_of[label]] if is_the_same_graph and label in key_of else []
        if origin:
            found[key] = origin
    return found
