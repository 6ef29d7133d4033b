"""Formats that we know but do not read. The refusal gives a line of Python that does."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from problems.errors import InputError
from problems.formats.disk import Source


@dataclass(frozen=True, kw_only=True)
class _Foreign:
    name: str
    pattern: str
    """What gives the format away, near the start of a file."""
    loader: str = ""
    """Python that makes a DataFrame of the file's TEXT, or a graph of the FILE."""
    advice: str = ""
    """What to do instead, if no line of Python reads it."""
    names: Callable[[str], list[str]] | None = None
    """Finds the loader's NAMES in the text. The first two are those of an edge's ends."""
    undirected: bool = False
    counts_nodes: bool = False
    """Whether its nodes are 1 to a stated count. Some may have no edge."""
    condition: str = ""


_EDGE_LINES = (
    "pandas.DataFrame([[*w[1:3], [1, *w[3:]][-1], w[0] in 'aA'] for w in map(str.split, TEXT) "
    "if w and w[0] in 'aAeE'], columns=['source', 'target', 'length', 'oneway'])"
)
"""Loads the lines "e FROM TO [LENGTH]" for edges, and "a FROM TO [LENGTH]" for arcs."""


def _tntp_names(text: str) -> list[str]:
    """The header is the last line before the links that starts with a tilde. Its wording varies."""
    opening = re.split(r"(?m)^[ \t]*\d", text[:5_000], maxsplit=1)[0]
    header = ["", *re.findall(r"(?m)^[ \t]*~(.*)", opening)][-1].replace(";", " ").strip()
    names = re.split(r"\s*\t\s*| {2,}", header)
    if len(names) < 3:
        names = header.split()
    if any("length" in name.casefold() for name in names[2:4]):
        return names
    return ["init_node", "term_node", "capacity", "length"]  # The format's own order.


_FOREIGN = (
    _Foreign(
        name="a TNTP file",
        pattern=r"(?m)^\s*<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>",
        loader=(
            "pandas.DataFrame([dict(zip(NAMES, line.replace(';', ' ').split())) for line in TEXT "
            "if line.strip()[:1].isdigit()])"
        ),
        names=_tntp_names,
    ),
    _Foreign(
        name="a TSPLIB file",
        pattern=r"(?m)^[ \t]*(EDGE_WEIGHT_TYPE[ \t]*:|(NODE_COORD|EDGE_WEIGHT)_SECTION\b)",
        advice="Write its distances as a square matrix, with one line for each place",
    ),
    _Foreign(
        name="a DIMACS graph",
        pattern=(
            r"\A(\s*c\b.*\n)*"  # Comments,
            r"\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*\n"  # the line "p KIND NODES EDGES",
            r"(\s*[cn]\b.*\n)*"  # comments or nodes,
            r"\s*[ae] "  # and then an arc or an edge.
            # Or, with the line "p" missing: comments and counts, and then only edges or arcs.
            r"|\A(?:c\b.*\n|[ \t\d]*\n)*"
            r"(?:e(?:[ \t]+\d+){2,3}[ \t]*\n+|a(?:[ \t]+\d+){3}[ \t]*\n+){3,}+.*\s*\Z"
        ),
        loader=_EDGE_LINES,
        counts_nodes=True,
    ),
    _Foreign(
        name="a SteinLib file",
        pattern=r"(?im)\A\s*33D32945\b|^\s*section[ \t]+graph\s+nodes\s",
        loader=_EDGE_LINES,
        counts_nodes=True,
    ),
    _Foreign(
        name="a GML file",
        pattern=r"(?m)^\s*graph\s*\[",
        loader="networkx.read_gml(FILE, label='id')",
    ),
    _Foreign(
        name="a GeoJSON file",
        pattern=(
            r'\A\s*\{(?=(?s:.*?)"type"\s*:\s*"FeatureCollection")'
            r'(?!(?s:.*?)"(edges|links|items)"\s*:\s*\[)'  # With these, it is JSON of ours.
        ),
        loader="pandas.DataFrame(f['properties'] for f in json.load(TEXT)['features'])",
        condition=", if each line's properties give its two ends and length",
    ),
    _Foreign(name="a GEXF file", pattern=r"<gexf\b", loader="networkx.read_gexf(FILE)"),
    _Foreign(
        name="a Pajek file",
        pattern=r"(?im)^\*vertices\s+\d",
        loader="networkx.read_pajek(FILE)",
    ),
    _Foreign(
        name="an OpenStreetMap file",
        pattern=r"<osm\b",
        loader="osmnx.graph_from_xml(FILE, retain_all=True)",
        undirected=True,  # Nearly every town has one-way streets.
    ),
)
_NODE_COUNT = re.compile(r"(?im)^\s*(?:p [a-z]+|nodes)[ \t]+([0-9]{1,9})\b")
_SHORT_NUMBER = re.compile(r"0|[1-9]\d{0,8}(\.\d{1,6})?")
"""Such a number means the same as a Python literal. Any other is passed as text."""


def refuse_foreign(source: Source, given: Mapping[str, Any]) -> None:
    """Raise InputError for a foreign file. The recipe keeps the arguments that were `given`."""
    opening = source.text[:5_000]
    for foreign in _FOREIGN:
        if re.search(foreign.pattern, opening):
            advice = foreign.advice or (
                "To make an instance that upmclp.write_json can save, in Python, use "
                f"{_recipe(source, foreign, given)}{foreign.condition}"
            )
            what = f"this is {foreign.name}, which is not read directly"
            raise InputError(f"{source.name}: {what}. {advice}")


def _recipe(source: Source, foreign: _Foreign, given: Mapping[str, Any]) -> str:
    arguments = _arguments(source, foreign, given)
    if "TEXT" in foreign.loader:
        function = "read_network"
        loader = foreign.loader
    elif "nodes" in arguments:  # A table of nodes goes only with a table of edges.
        function = "read_network"
        loader = f"networkx.to_pandas_edgelist({foreign.loader})"
    else:
        function = "from_networkx"
        loader = foreign.loader
        # These formats say themselves how their text is written.
        arguments.pop("decimal", None)
        arguments.pop("encoding", None)

    text = f"open(FILE, encoding={given['encoding']!r})" if given["encoding"] else "open(FILE)"
    file = repr(source.name)
    names = foreign.names(source.text) if foreign.names else []
    parts = {"TEXT": text.replace("FILE", file), "FILE": file, "NAMES": repr(names)}
    loader = re.sub("|".join(parts), lambda found: parts[found[0]], loader)
    keywords = ", ".join(f"{name}={value}" for name, value in arguments.items())
    return f"upmclp.{function}({loader}, {keywords})"


def _arguments(source: Source, foreign: _Foreign, given: Mapping[str, Any]) -> dict[str, str]:
    """The recipe's keyword arguments, each as Python source."""
    arguments = {"radius": "R"}
    for name, value in given.items():
        if value is not None:
            arguments[name] = _as_python(value)
    if foreign.names:
        ends = dict(zip(("source", "target"), foreign.names(source.text), strict=False))
        arguments["columns"] = repr({**ends, **(given["columns"] or {})})
    if foreign.undirected:
        arguments["undirected"] = "True"
    if foreign.counts_nodes and "nodes" not in arguments:
        count = _NODE_COUNT.search(source.text)
        if count:
            arguments["nodes"] = f"pandas.DataFrame({{'id': range(1, {int(count[1]) + 1})}})"
    return arguments


def _as_python(value: Any) -> str:
    if hasattr(value, "to_csv"):
        return "NODES"
    text = os.fspath(value) if isinstance(value, os.PathLike) else str(value)
    if isinstance(value, bool | dict) or _SHORT_NUMBER.fullmatch(text):
        return text
    return repr(text)
