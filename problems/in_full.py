"""Any value as one line of text that leaves nothing out.

Python's own text will not do. It sums up a networkx graph, gives only the address of a plain
object, and cuts a large array short.
"""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

_BRACKETS: dict[type, tuple[str, str]] = {
    list: ("[", "]"),
    tuple: ("(", ")"),
    set: ("{", "}"),
    frozenset: ("{", "}"),
}


def in_full(value: Any, around: tuple[int, ...] = ()) -> str:
    """`around` has the identities of the objects that hold this one, in case it holds them too.

    >>> class Box:
    ...     def __init__(self):
    ...         self.sides = {"top": (1, 2)}
    >>> in_full(Box())
    "Box(sides={'top': (1, 2)})"
    """
    if isinstance(value, str):
        return repr(value)
    if type(value) is int:
        return str(value)
    if id(value) in around:
        return "..."
    around = (*around, id(value))

    if is_a_networkx_graph(value):
        return _graph(value, around)
    if getattr(value, "ndim", 0) and hasattr(value, "tolist"):
        return in_full(value.tolist(), around)
    if isinstance(value, Mapping):
        entries = (f"{in_full(k, around)}: {in_full(x, around)}" for k, x in value.items())
        return "{" + ", ".join(entries) + "}"
    if type(value) in _BRACKETS:
        return _collection(value, around)
    attributes = _attributes(value)
    if attributes is None:
        return str(value)
    return f"{type(value).__name__}({_settings(attributes, around)})"


def is_a_networkx_graph(value: Any) -> bool:
    networkx = sys.modules.get("networkx")  # If nobody has imported it, this is none of its graphs.
    return networkx is not None and isinstance(value, networkx.Graph)


def _collection(members: Any, around: tuple[int, ...]) -> str:
    opening, closing = _BRACKETS[type(members)]
    texts = [in_full(member, around) for member in members]
    if opening == "{":  # The order of a set can differ from run to run.
        texts.sort(key=lambda text: (len(text), text))
    lone_comma = "," if opening == "(" and len(texts) == 1 else ""
    return f"{opening}{', '.join(texts)}{lone_comma}{closing}"


def _attributes(value: Any) -> dict[str, Any] | None:
    """What an object holds; or None, if its class has a text of its own for it."""
    kind: Any = type(value)
    if kind.__str__ is not object.__str__:
        return None
    if is_dataclass(kind):
        return {field.name: getattr(value, field.name) for field in fields(kind)}
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return dict(value._asdict())
    if kind.__repr__ is not object.__repr__:
        return None
    in_slots = [name for base in kind.__mro__ for name in _slots(base) if hasattr(value, name)]
    return {name: getattr(value, name) for name in in_slots} | getattr(value, "__dict__", {})


def _slots(kind: type) -> Iterable[str]:
    slots = vars(kind).get("__slots__", ())
    names = [slots] if isinstance(slots, str) else slots
    return [name for name in names if not name.startswith("__")]


def _settings(attributes: Mapping[Any, Any], around: tuple[int, ...]) -> str:
    return ", ".join(f"{name}={in_full(value, around)}" for name, value in attributes.items())


def _graph(graph: Any, around: tuple[int, ...]) -> str:
    """The nodes, the edges, and all the attributes of those and of the graph."""

    def with_data(text: str, data: Mapping[Any, Any]) -> str:
        return f"{text} [{_settings(data, around)}]" if data else text

    link = "->" if graph.is_directed() else "-"
    nodes = [with_data(in_full(node, around), data) for node, data in graph.nodes(data=True)]
    edges = [
        with_data(f"{in_full(a, around)}{link}{in_full(b, around)}", data)
        for a, b, data in graph.edges(data=True)
    ]
    parts = [f"nodes: {', '.join(nodes) or 'none'}", f"edges: {', '.join(edges) or 'none'}"]
    if graph.graph:
        parts.append(_settings(graph.graph, around))
    return f"{type(graph).__name__}({'; '.join(parts)})"
