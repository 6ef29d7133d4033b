"""The records of a networkx graph, and of GraphML as networkx, OSMnx and Gephi write it.

networkx's own GraphML reader is not used: it rounds numbers to floats, merges repeated nodes and
invents unknown ones, all silently, and it cannot say on which line a fault is.
"""

import unicodedata
from typing import Any
from xml.parsers import expat

from problems import limits
from problems.errors import InputError, located, quoted
from problems.formats.cells import truth_or_none
from problems.formats.disk import Source
from problems.formats.fields import Document, Records, Row
from problems.network import edge_name

_GRAPHML = "http://graphml.graphdrawing.org/xmlns"


def networkx_document(graph: Any) -> Document:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"{quoted(graph)} is not a networkx graph")
    nodes = [(f"node {quoted(v)}", {**data, "id": v}) for v, data in graph.nodes.items()]
    edges = []
    for name, data in graph.edges.items():
        ends = dict(zip(("source", "target", "key"), (*name, None), strict=False))
        edges.append((f"edge {edge_name(name)}", {**data, **ends}))
    records = Records.of(edges, "edges"), Records.of(nodes, "nodes")
    return Document("graph", graph.graph, *records, graph.is_directed())


def graphml_document(source: Source) -> Document:
    with located(source.name):
        limits.at_most(source.text.count("<node "), limits.NODES, "nodes")
        limits.at_most(source.text.count("<edge "), limits.EDGES, "edges")
    file = _GraphML(source)
    if (count := len(file.rows["graph"])) != 1:
        raise InputError(f"{source.name}: expected GraphML with one graph, found {count}")
    edges, nodes = (Records.of(file.rows[x], f"{source.name}, {x}s") for x in ("edge", "node"))
    settings = {**file.top_level, **file.rows["graph"][0][1]}
    return Document(source.name, settings, edges, nodes, file.directed)


class _GraphML:
    """The graphs, nodes and edges of a file, gathered in one pass."""

    def __init__(self, source: Source) -> None:
        self.rows: dict[str, list[Row]] = {"graph": [], "node": [], "edge": []}
        self.top_level: dict[str, Any] = {}
        self.directed: list[bool] = []
        """For each edge, by its own attribute or else by the graph's default."""
        self._edge_default = False
        self._namespace: str | None = None
        self._lines_skipped = source.text[: -len(source.text.lstrip())].count("\n")
        self._name = source.name
        self._keys: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {kind: {} for kind in self.rows}
        self._open: list[tuple[str, dict[str, str], dict[str, Any]]] = []
        self._text: list[str] = []
        self._parser = expat.ParserCreate("utf-8", namespace_separator=" ")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = self._refuse_entity
        try:
            self._parser.Parse(source.text.lstrip().encode(errors="replace"), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"{self._place()}: not valid XML, or cut off ({cause})") from None

    def _place(self) -> str:
        return f"{self._name}, line {self._parser.CurrentLineNumber + self._lines_skipped}"

    def _refuse_entity(self, *_: object) -> None:
        raise InputError(f"{self._place()}: XML entity declarations are not accepted")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        namespace, _, tag = name.rpartition(" ")
        if self._namespace is None:
            self._namespace = namespace
        # What a data element holds is its own affair, and so is any other vocabulary.
        inside_data = self._open and self._open[-1][0] in ("data", "default", "")
        if inside_data or namespace not in (self._namespace, _GRAPHML):
            tag = ""
        if len(self._open) >= limits.NESTING:
            raise InputError(f"{self._place()}: nesting over the limit of {limits.NESTING} levels")
        if tag == "hyperedge":
            raise InputError(f"{self._place()}: hyperedges are not supported")
        record = self.top_level if tag == "graphml" else {}
        if tag == "key":
            key = attributes.get("id", "")
            self._keys[key] = attributes.get("attr.name", key)
        elif tag in self.rows:
            record.update(self._defaults[tag])
            self.rows[tag].append((self._place(), record))
            if tag == "graph":
                self._edge_default = attributes.get("edgedefault", "").strip() == "directed"
            elif tag == "edge":
                own = truth_or_none(attributes.get("directed", self._edge_default))
                if own is None:
                    given = quoted(attributes["directed"])
                    raise InputError(f"{self._place()}: directed {given} is neither true nor false")
                self.directed.append(own)
        self._open.append((tag, attributes, record))
        self._text.clear()

    def _end(self, _: str) -> None:
        tag, attributes, record = self._open.pop()
        _, outer, outer_record = self._open[-1] if self._open else ("", {}, {})
        text = "".join(self._text).strip()
        self._text.clear()
        if tag == "data":
            key = attributes.get("key", "")
            if key not in self._keys:
                raise InputError(f"{self._place()}: the data key {quoted(key)} is not declared")
            outer_record[self._keys[key]] = text
        elif tag == "default":
            for kind, defaults in {**self._defaults, "graphml": self.top_level}.items():
                if outer.get("for", "all") in (kind, "all"):
                    defaults[self._keys.get(outer.get("id", ""), "")] = text
        for name in {"node": ["id"], "edge": ["source", "target"]}.get(tag, []):
            record[name] = unicodedata.normalize("NFC", attributes.get(name, "")) or None
