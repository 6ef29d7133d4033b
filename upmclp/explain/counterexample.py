"""A counterexample for a reader: what broke, on what, and the pictures of both ends."""

from dataclasses import replace

from problems.checker import check
from problems.network import Instance
from problems.numbers import brief
from problems.views.layout import edge_key
from problems.views.view import Drawing
from upmclp.documents.blocks import Block, Terms
from upmclp.explain.drawings import drawing_alone
from verify.engine.failure import Counterexample


def counterexample_blocks(found: Counterexample) -> list[Block | Drawing]:
    terms = Terms(list(found.texts().items()))
    return [f"{found.kind}: {found.message}.", terms, *counterexample_drawings(found)]


def counterexample_drawings(found: Counterexample) -> list[Drawing]:
    """An end that is only known as text has none."""
    network = found.value("instance")
    if isinstance(network, Instance):
        return _network_drawings(network, found)
    drawings = []
    for end in ("source", "target"):
        instance = found.value(end)
        if instance is not None and not isinstance(instance, str):
            drawings.append(drawing_alone(instance, found.value(f"{end}_witness"), f"The {end}."))
    return drawings


def _network_drawings(network: Instance, found: Counterexample) -> list[Drawing]:
    """The network with all its numbers; and an algorithm's solution beside an optimal one."""
    drawings = [_with_all_numbers(network)]
    for name, whose in (("solution", "The algorithm"), ("optimal_solution", "The optimum")):
        solution = found.value(name)
        weight = solution and check(network, solution).covered_weight
        if weight is not None:
            drawings.append(drawing_alone(network, solution, f"{whose} covers {brief(weight)}."))
    return drawings


def _with_all_numbers(network: Instance) -> Drawing:
    """The usual picture has only the lengths on the edges."""
    usual = drawing_alone(network, caption="Each edge has its length, bound and cost.")
    labels = {
        edge_key(position): ", ".join(brief(x, 3) for x in (e.length, e.max_upgrade, e.cost))
        for position, e in enumerate(network.edges)
    }
    links = [
        replace(link, label=labels[link.key]) if link.label else link
        for link in usual.diagram.links
    ]
    return Drawing(replace(usual.diagram, links=links), {}, usual.caption)
