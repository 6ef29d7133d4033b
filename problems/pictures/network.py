"""The scene of a solved network: what each node and edge says, and where it goes."""

from collections import Counter

from problems.checker import Assessment, check
from problems.errors import clipped
from problems.network import Instance, Node, Solution
from problems.numbers import brief
from problems.pictures.layout import MOST_SPRINGS, layout
from problems.pictures.scene import Dot, Line, Point, Scene


def scene_of(instance: Instance, solution: Solution) -> Scene:
    found = check(instance, solution)
    solution = solution.without_merged_keys(instance)
    points = layout(instance)
    sites = set(solution.facilities)
    covered = set(found.covered)
    dots = [
        Dot(
            at=points[node],
            name=clipped(node, 18),
            weight=brief(weight, 3),
            facility=node in sites,
            covered=node in covered,
            existing=node in instance.existing,
            candidate=node in (instance.candidates or ()),
        )
        for node, weight in instance.weights.items()
    ]
    # A large network with cycles is laid out by its distances, so it is a map too.
    placed_by_distances = len(instance.edges) >= len(dots) > MOST_SPRINGS
    return Scene(
        dots=dots,
        lines=_lines(instance, solution, points),
        title=_title(instance, found) if sites else "",
        to_scale=bool(instance.positions) or placed_by_distances,
    )


def _lines(instance: Instance, solution: Solution, points: dict[Node, Point]) -> list[Line]:
    lines = []
    parallels: Counter[frozenset[Node]] = Counter()
    for edge in instance.edges:
        amount = solution.upgrade(*edge.id)
        label = brief(edge.length, 3)
        if amount:
            label += f"→{brief(edge.length - amount, 3)}"
        # Parallel edges must run the same way, if their lanes are to lie on different sides.
        start, end = sorted((points[edge.source], points[edge.target]))
        ends = frozenset((edge.source, edge.target))
        lane = parallels[ends]
        parallels[ends] += 1
        lines.append(Line(start=start, end=end, label=label, upgraded=bool(amount), lane=lane))
    return lines


def _title(instance: Instance, found: Assessment) -> str:
    title = (
        f"R = {brief(instance.radius)}; spends {brief(found.spent)} of {brief(instance.budget)}; "
        f"covers {brief(found.covered_weight or 0)} of {brief(sum(instance.weights.values()))}"
    )
    if "~" in title:
        title += "  (~ means rounded)"
    return title
