"""Tell a file's format from its content. A foreign one is refused, with the way to bring it in."""

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from problems.errors import InputError
from problems.formats.benchmarks import layout_of
from problems.formats.disk import Source


class _Foreign(NamedTuple):
    pattern: str
    made: str
    """Python that makes a DataFrame of the file's TEXT, or a graph of the FILE."""
    columns: Mapping[str, str] | None = None
    undirected: bool = False
    counts_nodes: bool = False
    """Whether its nodes are 1 to a stated count. Some may have no edge."""
    condition: str = ""


_LISTED = (
    "pandas.DataFrame([[*w[1:3], [1, *w[3:]][-1], w[0] in 'aA'] for w in map(str.split, TEXT) "
    "if w and w[0] in 'aAeE'], columns=['source', 'target', 'length', 'oneway'])"
)
_FOREIGN = {
    "a TNTP file": _Foreign(
        r"(?m)^\s*<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>",
        "pandas.read_csv(TEXT, sep='\\t', comment='<').rename(columns=str.strip)",
        columns={"source": "init_node", "target": "term_node"},
    ),
    "a DIMACS graph": _Foreign(
        r"\A(\s*c\b.*\n)*\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*\n(\s*[cn]\b.*\n)*\s*[ae] ",
        _LISTED,
        counts_nodes=True,
    ),
    "a SteinLib file": _Foreign(
        r"(?im)\A\s*33D32945\b|^\s*section[ \t]+graph\s+nodes\s", _LISTED, counts_nodes=True
    ),
    "a GML file": _Foreign(r"(?m)^\s*graph\s*\[", "networkx.read_gml(FILE, label='id')"),
    "a GeoJSON file": _Foreign(
        r'\A\s*\{(?=(?s:.*?)"type"\s*:\s*"FeatureCollection")(?!(?s:.*?)"(edges|links|items)"\s*:\s*\[)',
        "pandas.DataFrame(f['properties'] for f in json.load(TEXT)['features'])",
        condition=", if each line's properties give its two ends and length",
    ),
    "a GEXF file": _Foreign(r"<gexf\b", "networkx.read_gexf(FILE)"),
    "a Pajek file": _Foreign(r"(?im)^\*vertices\s+\d", "networkx.read_pajek(FILE)"),
    # Nearly every town has one-way streets.
    "an OpenStreetMap file": _Foreign(
        r"<osm\b", "osmnx.graph_from_xml(FILE, retain_all=True)", undirected=True
    ),
}
_NODE_COUNT = re.compile(r"(?im)^\s*(?:p [a-z]+|nodes)[ \t]+([0-9]{1,9})\b")


def format_of(source: Source, columns_given: bool) -> str:
    if re.match(r'\s*((//|/\*|#).*\n\s*)?(\{|\[\s*([\[\]{"\d]|$))', source.text):
        return "json"
    if re.match(r"\s*<[?!\w]", source.text):
        return "xml"
    return layout_of(source, columns_given) or "table"


def refuse_foreign(source: Source, given: Mapping[str, Any]) -> None:
    """The recipe keeps the arguments that were `given`."""
    for name, foreign in _FOREIGN.items():
        if re.search(foreign.pattern, source.text[:5_000]):
            raise InputError(
                f"{source.name}: this is {name}, which is not read directly. To make an instance "
                f"that upmclp.write_json can save, in Python, use {_recipe(source, foreign, given)}"
                + foreign.condition
            )


def _recipe(source: Source, foreign: _Foreign, given: Mapping[str, Any]) -> str:
    made = foreign.made
    arguments = {"radius": "R"} | {k: _python(x) for k, x in given.items() if x is not None}
    if foreign.columns:
        arguments["columns"] = repr({**foreign.columns, **(given["columns"] or {})})
    if foreign.undirected:
        arguments["undirected"] = "True"
    if foreign.counts_nodes and (count := _NODE_COUNT.search(source.text)):
        arguments.setdefault("nodes", f"pandas.DataFrame({{'id': range(1, {int(count[1]) + 1})}})")
    reader = "read_network" if "TEXT" in made or "nodes" in arguments else "from_networkx"
    text = f"open(FILE, encoding={given['encoding']!r})" if given["encoding"] else "open(FILE)"
    if reader == "from_networkx":  # These formats say themselves how their text is written.
        arguments = {k: x for k, x in arguments.items() if k not in ("decimal", "encoding")}
    elif "TEXT" not in made:
        made = f"networkx.to_pandas_edgelist({made})"
    made = made.replace("TEXT", text).replace("FILE", repr(source.name))
    return f"upmclp.{reader}({made}, {', '.join(f'{k}={x}' for k, x in arguments.items())})"


def _python(value: Any) -> str:
    if hasattr(value, "to_csv"):
        return "NODES"
    text = os.fspath(value) if isinstance(value, os.PathLike) else str(value)
    literal = isinstance(value, bool | dict) or re.fullmatch(r"0|[1-9]\d{0,8}(\.\d{1,6})?", text)
    return text if literal else repr(text)
