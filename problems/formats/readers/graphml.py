"""GraphML, as networkx, OSMnx and Gephi write it.

networkx's own reader is not used: it rounds numbers to floats, merges repeated nodes and invents
unknown ones, all silently, and it cannot say on which line a fault is.
"""

import re
import unicodedata
from collections import defaultdict
from typing import Any, NamedTuple
from xml.parsers import expat

from problems import limits
from problems.errors import InputError, located, quoted
from problems.formats.cells import truth_or_none
from problems.formats.disk import Source
from problems.formats.format import Format
from problems.formats.options import ReadOptions
from problems.formats.records import Document, Records, Row

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_IDS = {"node": ("id",), "edge": ("source", "target")}
"""For an element, the attributes that name nodes."""
_IGNORED = ""
"""The tag of an element that is none of our business."""


def _recognises(source: Source, _: ReadOptions) -> bool:
    return bool(re.match(r"\s*+<[?!\w]", source.text))


def _network(source: Source, _: ReadOptions) -> Document:
    with located(source.name):
        limits.at_most(source.text.count("<node "), limits.NODES, "nodes")
        limits.at_most(source.text.count("<edge "), limits.EDGES, "edges")
    parser = _Parser(source)
    parser.parse()

    graphs = parser.rows["graph"]
    if len(graphs) != 1:
        raise InputError(f"{source.name}: expected GraphML with one graph, found {len(graphs)}")
    graph_data = graphs[0][1]
    other_keys = _give_keys(parser.rows["edge"], parser.edge_ids)
    return Document(
        place=source.name,
        records=Records.of(parser.rows["edge"], f"{source.name}, edges"),
        settings={**parser.top_level, **graph_data},
        nodes=Records.of(parser.rows["node"], f"{source.name}, nodes"),
        directed=parser.directed,
        other_keys=other_keys,
    )


def _give_keys(edges: list[Row], ids: list[str]) -> dict[int, int]:
    """Parallel edges get their ids as keys, since networkx keeps the keys there.

    A solution may also name such an edge by its place among its parallels, unless another of them
    has that as its key. Gives those places.
    """
    between: dict[tuple[Any, Any], list[int]] = defaultdict(list)
    for position, (_, data) in enumerate(edges):
        between[data["source"], data["target"]].append(position)

    places = {}
    for parallel in between.values():
        keys = [_key_of(ids[position]) for position in parallel]
        have_own_keys = any("key" in edges[position][1] for position in parallel)
        if len(parallel) == 1 or have_own_keys or len(set(keys) - {""}) < len(keys):
            continue
        for place, (position, key) in enumerate(zip(parallel, keys, strict=True)):
            where, data = edges[position]
            edges[position] = (where, {**data, "key": key})
            if place not in keys:
                places[position] = place
    return places


def _key_of(edge_id: str) -> int | str:
    return int(edge_id) if re.fullmatch("[0-9]{1,30}", edge_id) else edge_id


class _Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    data: dict[str, Any]
    """What its <data> children say, by the names of their keys."""


class _Parser:
    """Gathers the graphs, nodes and edges of a file in one pass."""

    def __init__(self, source: Source) -> None:
        self.rows: dict[str, list[Row]] = {"graph": [], "node": [], "edge": []}
        self.top_level: dict[str, Any] = {}
        """The data that stand outside the graph."""
        self.directed: list[bool] = []
        """For each edge, by its own attribute or else by the graph's default."""
        self.edge_ids: list[str] = []

        self._name = source.name
        self._xml = source.text.lstrip()  # XML allows nothing before its declaration.
        self._lines_skipped = source.text.count("\n", 0, len(source.text) - len(self._xml))
        self._expat = expat.ParserCreate("utf-8", namespace_separator=" ")

        # What the file has declared so far.
        self._root_namespace: str | None = None
        self._directed_by_default = False
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {tag: {} for tag in self.rows}

        # Where the parser stands: the open elements from the root down, and their latest text.
        self._open: list[_Element] = []
        self._text: list[str] = []

    def parse(self) -> None:
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append
        self._expat.EntityDeclHandler = self._refuse_entity
        try:
            self._expat.Parse(self._xml.encode(errors="replace"), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"{self._place()}: not valid XML, or cut off ({cause})") from None

    def _place(self) -> str:
        return f"{self._name}, line {self._expat.CurrentLineNumber + self._lines_skipped}"

    def _refuse_entity(self, *_: object) -> None:
        """Entities that refer to each other can blow a small file up beyond any memory."""
        raise InputError(f"{self._place()}: XML entity declarations are not accepted")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = self._tag(name)
        if len(self._open) >= limits.NESTING:
            raise InputError(f"{self._place()}: nesting over the limit of {limits.NESTING} levels")
        if tag == "hyperedge":
            raise InputError(f"{self._place()}: hyperedges are not supported")

        data = self.top_level if tag == "graphml" else {}
        if tag in self.rows:
            data.update(self._defaults[tag])
            self.rows[tag].append((self._place(), data))
        if tag == "key":
            key = attributes.get("id", "")
            self._key_names[key] = attributes.get("attr.name", key)
        elif tag == "graph":
            self._directed_by_default = attributes.get("edgedefault", "").strip() == "directed"
        elif tag == "edge":
            self.directed.append(self._is_directed(attributes))
            self.edge_ids.append(attributes.get("id", ""))
        self._open.append(_Element(tag, attributes, data))
        self._text.clear()

    def _tag(self, name: str) -> str:
        namespace, _, tag = name.rpartition(" ")
        if self._root_namespace is None:
            self._root_namespace = namespace
        # What a data element holds is its own affair, and so is any other vocabulary.
        if self._open and self._open[-1].tag in ("data", "default", _IGNORED):
            return _IGNORED
        if namespace not in (self._root_namespace, _NAMESPACE):
            return _IGNORED
        return tag

    def _is_directed(self, attributes: dict[str, str]) -> bool:
        given = attributes.get("directed", self._directed_by_default)
        directed = truth_or_none(given)
        if directed is None:
            raise InputError(f"{self._place()}: directed {quoted(given)} is neither true nor false")
        return directed

    def _end(self, _: str) -> None:
        element = self._open.pop()
        parent = self._open[-1] if self._open else _Element(_IGNORED, {}, {})
        text = "".join(self._text).strip()
        self._text.clear()
        if element.tag == "data":
            key = element.attributes.get("key", "")
            if key not in self._key_names:
                raise InputError(f"{self._place()}: the data key {quoted(key)} is not declared")
            parent.data[self._key_names[key]] = text
        elif element.tag == "default":
            self._set_default(parent, text)
        # These come last, so that no data of the same name replace them.
        for name in _IDS.get(element.tag, ()):
            node = unicodedata.normalize("NFC", element.attributes.get(name, ""))
            element.data[name] = node or None

    def _set_default(self, key: _Element, value: str) -> None:
        name = self._key_names.get(key.attributes.get("id", ""), "")
        applies_to = key.attributes.get("for", "all")
        for tag, defaults in {**self._defaults, "graphml": self.top_level}.items():
            if applies_to in (tag, "all"):
                defaults[name] = value


GRAPHML = Format(recognises=_recognises, network=_network)
