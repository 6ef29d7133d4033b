"""What a reduction is: three maps between two decision problems."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial, update_wrapper
from typing import Any

from problems.classic.graphs import HasVertices
from problems.errors import InputError, clipped, explained, require
from problems.numbers import Number
from problems.problem import Problem
from problems.showing import ShowsItself
from problems.witnesses import TRUE_VARIABLES
from reductions.usual_forms import in_usual_form

WITNESS_MAPS = ("forward", "backward")
MAPS = ("build", *WITNESS_MAPS)


@dataclass(frozen=True)
class Reduction(ShowsItself):
    """A reduction from `source` to `target`, which are KNAPSACK and Up-MCLP unless given.

    `build(instance)` makes the target instance. `forward(instance, witness)` turns a witness
    of the source into one of the target, and `backward(instance, witness)` does the reverse;
    both get the *source* instance. If `offset(knapsack)` is given, the gadget's optimum must
    exceed the knapsack's by exactly that much.
    """

    build: Callable[[Any], Any]
    forward: Callable[[Any, Any], Any]
    backward: Callable[[Any, Any], Any]
    _: KW_ONLY
    name: str = "reduction"
    source: Problem | None = None
    target: Problem | None = None
    offset: Callable[[Any], Number] | None = None

    @property
    def ends(self) -> tuple[str, str]:
        """The names of the source and of the target."""
        source = _name_of(self.source, "source", default="KNAPSACK")
        target = _name_of(self.target, "target", default="Up-MCLP")
        return source, target

    def __repr__(self) -> str:
        source = getattr(self.source, "name", "KNAPSACK")
        target = getattr(self.target, "name", "Up-MCLP")
        return f"<Reduction {clipped(self.name, 60)}: {clipped(source)} to {clipped(target)}>"


def _name_of(problem: Problem | None, end: str, default: str) -> str:
    require(problem, Problem | None, end, "a Problem")
    if problem is None:
        return default
    require(problem.name, str, f"the {end}'s name", "text")
    return problem.name


def with_input_handling(kind: type, reduction: Reduction) -> Reduction:
    """Our own maps check nothing, so as to read like the proofs. This makes them take labels and
    dicts too, and raise InputError for an instance that is not of the `kind`, and for a witness
    that they cannot map."""
    taking_any_form = _with_usual_forms(reduction)
    maps = {name: _under(explained, getattr(taking_any_form, name), kind) for name in MAPS}
    return replace(reduction, **maps)


def _with_usual_forms(reduction: Reduction) -> Reduction:
    """Only a map that can be given a graph or an assignment is changed."""
    kind = reduction.source and reduction.source.instance_type
    from_a_graph = isinstance(kind, type) and issubclass(kind, HasVertices)
    witnesses_from = {"build": None, "forward": reduction.source, "backward": reduction.target}
    maps = {}
    for name, problem in witnesses_from.items():
        takes_assignment = problem is not None and problem.witness_kind is TRUE_VARIABLES
        if from_a_graph or takes_assignment:
            maps[name] = _under(in_usual_form, getattr(reduction, name), name, takes_assignment)
    return replace(reduction, **maps) if maps else reduction


def _under(wrapper: Callable[..., Any], function: Callable[..., Any], *settings: object) -> Any:
    """It keeps the function's name and signature, and can be pickled, as a closure cannot."""
    return update_wrapper(partial(wrapper, function, *settings), function)


def compose(first: Reduction, *others: Reduction) -> Reduction:
    """One reduction that does the work of several, each starting where the one before ends."""
    for step in (first, *others):
        require(step, Reduction, "step")
    if not others:
        return first
    rest = compose(*others)
    _, end = first.ends
    start, _ = rest.ends
    if end != start:
        raise InputError(f"{first.name} ends at {end}, but {others[0].name} starts from {start}")
    # One step may make a graph with labels, or a dict, where the other expects the usual form.
    first = _with_usual_forms(first)
    rest = _with_usual_forms(rest)

    def build(source: Any) -> Any:
        return rest.build(first.build(source))

    def forward(source: Any, witness: Any) -> Any:
        return rest.forward(first.build(source), first.forward(source, witness))

    def backward(source: Any, witness: Any) -> Any:
        return first.backward(source, rest.backward(first.build(source), witness))

    name = f"{first.name}+{rest.name}"
    return Reduction(build, forward, backward, name=name, source=first.source, target=rest.target)
