"""Properties of the verifier. It is compared with the checker and the oracle, which share no code
with it: true certificates must be judged as their solutions are, and false ones must fail."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product
from random import Random

from problems.checker import check
from problems.generators.layouts import Layout
from problems.generators.networks import network
from problems.labels import label
from problems.network import Instance, Node, Solution
from problems.numbers import Number
from problems.verifier import Arrival, Certificate, verify
from verify.algorithm.answers import optimum
from verify.engine.failure import Failure
from verify.engine.tally import Cases

ACCEPTED = "true certificate accepted"
NOT_FEASIBLE = "solution not feasible"
FORGED = "false arrivals refused"
_WRONG = "the verifier is wrong"
_FAULTS = (
    "an upgrade above its bound",
    "a negative upgrade",
    "too high a spend",
    "a site too few",
    "a site twice",
    "a site that is no node",
)


def certificate_of(instance: Instance, solution: Solution) -> Certificate:
    """For a solution with whole upgrades. The arrivals come nearest first, by Dijkstra's method."""
    upgrades = [int(solution.upgrade(*edge.id)) for edge in instance.edges]
    waiting = dict.fromkeys(solution.facilities, 0)
    arrived: dict[Node, int] = {}
    while waiting:
        node = min(waiting, key=waiting.__getitem__)
        arrived[node] = waiting.pop(node)
        for edge, upgrade in zip(instance.edges, upgrades, strict=True):
            distance = arrived[node] + int(edge.length) - upgrade
            for near, far in ((edge.source, edge.target), (edge.target, edge.source)):
                if near == node and far not in arrived:
                    waiting[far] = min(distance, waiting.get(far, distance))
    return (list(solution.facilities), upgrades), list(arrived.items())


def drawn_solution(layout: Layout, draw: Random, turn: int) -> tuple[Instance, Solution]:
    """On 2 to 9 nodes. Every fifth has a fault, and some edges can shrink to nothing."""
    drawn = network(draw, layout, 2 + turn % 8, facilities=draw.randint(1, 3))
    names = {node: label("v", number) for number, node in enumerate(drawn.weights)}
    edges = []
    for edge in drawn.edges:
        length = draw.choice([edge.length, edge.length, edge.max_upgrade])
        source, target = names[edge.source], names[edge.target]
        edges.append(replace(edge, source=source, target=target, length=length))
    weights: dict[Node, Number] = {names[node]: w for node, w in drawn.weights.items()}
    sites = draw.sample(list(weights), drawn.facilities)
    upgrades = {e.id: draw.choice([0, e.max_upgrade, e.max_upgrade // 2]) for e in edges}

    fault = _FAULTS[turn // 5 % len(_FAULTS)] if turn % 5 == 0 else None
    if fault == "an upgrade above its bound":
        upgrades[edges[0].id] = edges[0].max_upgrade + 1
    elif fault == "a negative upgrade":
        upgrades[edges[0].id] = -1
    elif fault == "a site too few":
        sites = sites[1:]
    elif fault == "a site twice":
        sites = [sites[-1], *sites[1:]]
    elif fault == "a site that is no node":
        sites = ["elsewhere", *sites[1:]]

    spend = sum(edge.cost * upgrades[edge.id] for edge in edges)
    budget = max(0, spend - 1 if fault == "too high a spend" else spend)
    instance = Instance(weights, edges, drawn.radius, budget, drawn.facilities, threshold=0)
    return instance, Solution(sites, upgrades)


def judges_as_the_checker(case: tuple[Instance, Solution]) -> Cases:
    instance, solution = case
    certificate = certificate_of(instance, solution)
    found = check(instance, solution)
    if found.covered_weight is None:
        _require_verdict(False, instance, 0, certificate)
        yield {NOT_FEASIBLE}
        return
    _require_verdict(True, instance, found.covered_weight, certificate)
    false_ones = list(forgeries(instance, certificate))
    for other in [certificate, *false_ones]:
        _require_verdict(False, instance, found.covered_weight + 1, other)
    yield {ACCEPTED, FORGED} if false_ones else {ACCEPTED}


def forgeries(instance: Instance, certificate: Certificate) -> Iterator[Certificate]:
    """The same solution, with the false claim that some more nodes are within the radius."""
    plan, arrivals = certificate
    radius = int(instance.radius)
    near = [(node, distance) for node, distance in arrivals if distance <= radius]
    far = [node for node in instance.weights if node not in dict(near)]
    for node, distance in product(far, (0, radius)):
        yield plan, [*arrivals, (node, distance)]
    for pair in combinations(far, 2):  # Each of the two may seem to lead to the other.
        both: list[Arrival] = [(node, radius) for node in pair]
        yield plan, [*near, *both]


def accepts_exactly_a_yes(instance: Instance) -> Cases:
    """Against the optimum with real upgrades. Every solution with whole upgrades is tried."""
    best = optimum(instance)
    certificates = [certificate_of(instance, one) for one in _whole_solutions(instance)]
    at_the_optimum = replace(instance, threshold=best)
    if not any(verify(at_the_optimum, certificate) for certificate in certificates):
        raise Failure(_WRONG, "it accepts no certificate of a YES", instance=at_the_optimum)
    for certificate in certificates:
        _require_verdict(False, instance, best + 1, certificate)
    yield {ACCEPTED}


def _whole_solutions(instance: Instance) -> Iterator[Solution]:
    ids = [edge.id for edge in instance.edges]
    for sites in combinations(instance.weights, instance.facilities):
        for amounts in product(*(range(int(edge.max_upgrade) + 1) for edge in instance.edges)):
            yield Solution(sites, dict(zip(ids, amounts, strict=True)))


def _require_verdict(
    expected: bool, instance: Instance, threshold: Number, certificate: Certificate
) -> None:
    asked = replace(instance, threshold=threshold)
    if verify(asked, certificate) != expected:
        message = "it refuses a true certificate" if expected else "it accepts a false certificate"
        raise Failure(_WRONG, f"{message}, with {_in_words(certificate)}", instance=asked)


def _in_words(certificate: Certificate) -> str:
    (sites, upgrades), arrivals = certificate
    distances = ", ".join(f"{node} at {distance}" for node, distance in arrivals)
    return (
        f"the sites {', '.join(map(str, sites))}; the upgrades {', '.join(map(str, upgrades))}, "
        f"in the order of the edges; and the distances {distances}"
    )
