"""A map is written for instances and witnesses in their usual forms.

That is, a graph has the vertices 0, 1, ..., and an assignment lists the true variables. But a
caller may give a graph with labels, or an assignment as a dict, and so may the step before in a
chain of reductions. This converts those on their way in, and labels a witness on its way back.
"""

from collections.abc import Callable, Mapping
from inspect import signature
from typing import Any

from problems.classic.graphs import HasVertices
from problems.witnesses import true_variables


def in_usual_form(
    function: Callable[..., Any], role: str, takes_assignment: bool, /, *given: Any, **named: Any
) -> Any:
    """Call a map, whose `role` is "build", "forward" or "backward"."""
    for argument in (*given, *named.values()):
        is_labelled = isinstance(argument, HasVertices) and type(argument.vertices) is not int
        if is_labelled or (takes_assignment and isinstance(argument, Mapping)):
            arguments = signature(function).bind(*given, **named).args if named else given
            return _converted(function, role, takes_assignment, *arguments)
    return function(*given, **named)


def _converted(
    function: Callable[..., Any], role: str, takes_assignment: bool, source: Any, *witness: Any
) -> Any:
    if takes_assignment:
        witness = tuple(map(true_variables, witness))
    if not (isinstance(source, HasVertices) and source.has_labels):
        return function(source, *witness)
    if role == "forward":
        witness = tuple(_renamed(one, source.numbers()) for one in witness)
    result = function(source.numbered(), *witness)
    return _renamed(result, dict(enumerate(source.labels))) if role == "backward" else result


def _renamed(witness: Any, name: Mapping[Any, Any]) -> Any:
    """A colouring is a dict. Every other witness of a graph lists vertices."""
    if isinstance(witness, Mapping):
        return {name[vertex]: colour for vertex, colour in witness.items()}
    return [name[vertex] for vertex in witness]
