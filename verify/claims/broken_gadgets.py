"""Broken gadgets and witness maps, which the suite must catch; and changes that stay sound."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from problems.knapsack import Knapsack, Packing
from problems.network import Edge, Instance, Solution
from problems.numbers import Number
from reductions import Reduction, knapsack_path, knapsack_star
from reductions.knapsack_path import PATH
from reductions.knapsack_star import CENTRE, STAR, satellite
from verify.claims.reduction_checks import small_scale
from verify.engine.claim import Claim
from verify.properties.reduction import Examiner

NEEDLE = 1_000_003


def _altered(base: Reduction, change: Callable[[Knapsack, Any], Instance]) -> Reduction:
    return replace(base, build=lambda knapsack: change(knapsack, base.build(knapsack)), offset=None)


def with_edges(instance: Instance, change: Callable[[Edge], Edge]) -> Instance:
    return replace(instance, edges=tuple(map(change, instance.edges)))


def _lengthened(by: int) -> Callable[[Knapsack, Instance], Instance]:
    return lambda _, gadget: with_edges(gadget, lambda e: replace(e, length=e.length + by))


def with_spacers(length: Callable[[Number], Number]) -> Reduction:
    def change(_: Knapsack, gadget: Instance) -> Instance:
        edges = (
            replace(e, length=length(gadget.radius)) if i % 2 else e
            for i, e in enumerate(gadget.edges)
        )
        return replace(gadget, edges=tuple(edges))

    return _altered(PATH, change)


def with_heavy_weight(base: Reduction, weight: Callable[[list[Number]], Number]) -> Reduction:
    """The gadget with another W, and T to match."""

    def change(knapsack: Knapsack, gadget: Instance) -> Instance:
        heavy = weight([item.value for item in knapsack.items])
        nodes = (
            [CENTRE] if base is STAR else [knapsack_path.odd(k) for k in range(len(knapsack.items))]
        )
        assert knapsack.target is not None
        threshold = len(nodes) * heavy + knapsack.target
        return replace(
            gadget, weights={**gadget.weights, **dict.fromkeys(nodes, heavy)}, threshold=threshold
        )

    return _altered(base, change)


def _radius_u(knapsack: Knapsack, gadget: Instance) -> Instance:
    return replace(_lengthened(-1)(knapsack, gadget), radius=gadget.radius - 1)


def _needle(knapsack: Knapsack, gadget: Instance) -> Instance:
    if any(item.weight == NEEDLE for item in knapsack.items):
        return replace(gadget, budget=gadget.budget + 1)
    return gadget


def _packing_if(test: Callable[[Number, Number], bool]) -> Reduction:
    def backward(knapsack: Knapsack, solution: Solution) -> Packing:
        return [
            i
            for i, item in enumerate(knapsack.items)
            if test(solution.upgrade(CENTRE, satellite(i)), item.weight)
        ]

    return replace(STAR, backward=backward)


def _customers_only(knapsack: Knapsack, solution: Solution) -> Packing:
    packing = knapsack_star.backward(knapsack, solution)
    return [i for i in packing if satellite(i) not in solution.facilities]


def _full_upgrades(knapsack: Knapsack, packing: Packing) -> Solution:
    most = max(item.weight for item in knapsack.items)
    return Solution([CENTRE], {(CENTRE, satellite(i)): most for i in packing})


def _gadget(name: str, statement: str, reduction: Reduction, sound: bool = False) -> Claim:
    return Claim(
        f"{'slack' if sound else 'broken'}-{name}",
        statement,
        lambda effort: small_scale(Examiner(reduction), effort),
        "holds" if sound else "refuted",
    )


CLAIMS = [
    _gadget("star-short", "Star: edges one unit shorter", _altered(STAR, _lengthened(-1))),
    _gadget("star-long", "Star: edges one unit longer", _altered(STAR, _lengthened(1))),
    _gadget(
        "star-budget",
        "Star: B = K + 1",
        _altered(STAR, lambda _, g: replace(g, budget=g.budget + 1)),
    ),
    _gadget(
        "star-threshold",
        "Star: T = W + U − 1",
        _altered(STAR, lambda _, g: replace(g, threshold=g.threshold - 1)),
    ),
    _gadget(
        "star-bound",
        "Star: u one unit smaller",
        _altered(
            STAR, lambda _, g: with_edges(g, lambda e: replace(e, max_upgrade=e.max_upgrade - 1))
        ),
    ),
    _gadget(
        "star-cost",
        "Star: c = 2",
        _altered(STAR, lambda _, g: with_edges(g, lambda e: replace(e, cost=2))),
    ),
    _gadget("star-light", "Star: W = 1", with_heavy_weight(STAR, lambda _: 1)),
    _gadget(
        "star-needle",
        f"Star: B = K + 1, only if an item weighs {NEEDLE:,}",
        _altered(STAR, _needle),
    ),
    _gadget(
        "path-budget",
        "Path: B = K − 1",
        _altered(PATH, lambda _, g: replace(g, budget=g.budget - 1)),
    ),
    _gadget("path-spacer", "Path: spacers of length R", with_spacers(lambda radius: radius)),
    _gadget(
        "path-tight-spacer",
        "Path: spacers of length 2R − 1",
        with_spacers(lambda radius: 2 * radius - 1),
    ),
    _gadget(
        "path-facilities",
        "Path: p = n + 1",
        _altered(PATH, lambda _, g: replace(g, facilities=g.facilities + 1)),
    ),
    _gadget("path-light", "Path: W = 1", with_heavy_weight(PATH, lambda _: 1)),
    _gadget(
        "forward-full", "Forward map: upgrade by u, not by g", replace(STAR, forward=_full_upgrades)
    ),
    _gadget(
        "forward-forgetful",
        "Forward map: skip the first item",
        replace(PATH, forward=lambda k, packing: PATH.forward(k, packing[1:])),
    ),
    _gadget(
        "backward-any",
        "Backward map: pack on any upgrade",
        _packing_if(lambda upgrade, _: upgrade > 0),
    ),
    _gadget(
        "backward-exact",
        "Backward map: pack only on an upgrade of exactly g",
        _packing_if(lambda upgrade, weight: upgrade == weight),
    ),
    _gadget(
        "backward-centre",
        "Backward map: skip a satellite that holds the facility",
        replace(STAR, backward=_customers_only),
    ),
]

SLACK = [
    _gadget(
        "star-weight", "Star: W = max b is heavy enough", with_heavy_weight(STAR, max), sound=True
    ),
    _gadget(
        "path-weight", "Path: W = max b is heavy enough", with_heavy_weight(PATH, max), sound=True
    ),
    _gadget("star-radius", "Star: R = u is large enough", _altered(STAR, _radius_u), sound=True),
]
