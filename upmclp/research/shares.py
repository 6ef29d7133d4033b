"""A radius or a budget that is given as a share, such as "60%", and not as a number."""

from dataclasses import dataclass, replace

from problems.errors import InputError, quoted
from problems.network import Instance
from problems.numbers import Number, brief, common_unit, exact, non_negative, ratio, show
from solvers.choose import solve_with


@dataclass(frozen=True)
class Share:
    """A part of some whole, from 0 to 1."""

    part: Number

    def __str__(self) -> str:
        return f"{show(100 * self.part)}%"


def number_or_share(given: object, name: str) -> Number | Share:
    """
    >>> number_or_share("2.5", "radius"), number_or_share("50%", "radius")
    (Fraction(5, 2), Share(part=Fraction(1, 2)))
    """
    if not (isinstance(given, str) and given.rstrip().endswith("%")):
        return non_negative(given, name)
    percent = non_negative(given.rstrip().removesuffix("%"), name)
    if percent > 100:
        raise InputError(f"{name} {quoted(given)} is more than the whole")
    return Share(ratio(percent, 100))


def budget_for(instance: Instance, budget: Number | Share) -> Number:
    """A share is one of the cost of upgrading every edge in full."""
    if not isinstance(budget, Share):
        return budget
    all_upgrades = sum(edge.cost * edge.max_upgrade for edge in instance.edges)
    return exact(budget.part * all_upgrades, "budget")


def radius_for(instance: Instance, radius: Number | Share) -> Number:
    """A share is one of the total weight. It stands for the least radius at which the facilities
    can cover that much with no upgrades.

    >>> from problems.network import example_one
    >>> radius_for(example_one(), Share(1))
    4
    """
    if not isinstance(radius, Share):
        return radius
    wanted = radius.part * sum(instance.weights.values())
    lengths = [edge.length for edge in instance.edges]
    unit = common_unit(lengths)  # That radius is some distance, and so a whole multiple of this.
    longest_route = sum(lengths)
    edges = [replace(edge, max_upgrade=0) for edge in instance.edges]
    question = replace(instance, edges=edges, budget=0, threshold=wanted)

    def is_enough(units: int) -> bool:
        result = solve_with(replace(question, radius=units * unit), decide=True)
        if result.decision == "undecided":
            raise InputError(f"radius {radius}: it was not found, since {result.stopped}")
        return result.decision == "yes"

    # Invariant: `too_few` units are not enough. Doubling keeps the tries small, and so quick.
    too_few = -1
    enough = 0
    while not is_enough(enough):
        if enough * unit >= longest_route:
            raise InputError(
                f"radius {radius}: at no radius can p = {instance.facilities} cover the weight "
                f"{brief(wanted)}, since the network is not connected"
            )
        too_few = enough
        enough = max(2 * enough, min(filter(None, lengths), default=unit) // unit)

    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if is_enough(middle):
            enough = middle
        else:
            too_few = middle
    return enough * unit
