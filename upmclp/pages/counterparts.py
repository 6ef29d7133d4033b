"""Which parts of the target go with which parts of the source."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from problems.views.listed import ListedView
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
    if isinstance(target, ListedView):
        return _in_every_image(target, source, answers[1])
    if isinstance(source, ListedView):
        return _turned_round(_in_every_image(source, target, answers[0]))
    # `backward` reads a part for what it means. `forward` may set it for many reasons.
    by_forward = _turned_round(_changing_together(source, target, answers[0]))
    return by_forward | _changing_together(target, source, answers[1]) | _by_labels(source, target)


def _turned_round(pairs: Counterparts) -> Counterparts:
    turned = defaultdict(list)
    for key, others in pairs.items():
        for other in others:
            turned[other].append(key)
    return dict(turned)


def _images(answers: Answers) -> dict[Pick, Pick]:
    return {pick: one.image for pick, one in answers.of_picks.items() if one.image is not None}


def _in_every_image(view: View, other: View, answers: Answers) -> Counterparts:
    """A listed guess has no parts to change. It goes with all that its image chooses."""
    found: dict[str, set[str]] = {}
    for pick, image in _images(answers).items():
        chosen = {key for key, mark in other.own_marks(image).items() if mark.style}
        for key in view.own_marks(pick):
            found[key] = found.get(key, chosen) & chosen
    return {key: sorted(others) for key, others in found.items() if others}


def _changing_together(view: View, other: View, answers: Answers) -> Counterparts:
    """For each part of a pick, the parts of the image that most often change when it does."""
    if not view.controls:  # An order cannot be changed in one place alone.
        return {}
    images = _images(answers)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for pick in list(images)[:_MOST_TRIED]:
        for near in view.near(pick):
            if near in images and near != pick:
                changed_there = _changed(other, images[pick], images[near])
                for key in _changed(view, pick, near):
                    counts[key].update(changed_there)
    return {
        key: sorted(part for part, times in count.items() if times == max(count.values()))
        for key, count in sorted(counts.items())
        if count
    }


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
