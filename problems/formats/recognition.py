"""Tell a file's format from its content. A foreign one is refused, with the way to bring it in."""

import os
import re
from collections.abc import Mapping
from typing import Any

from problems.errors import InputError
from problems.formats.benchmarks import layout_of
from problems.formats.disk import Source

_LISTED = (
    "pandas.DataFrame([[*w[1:3], [1, *w[3:]][-1], w[0] in 'aA'] for w in map(str.split, TEXT) "
    "if w and w[0] in 'aAeE'], columns=['source', 'target', 'length', 'oneway'])"
)
_TNTP = "pandas.read_csv(TEXT, sep='\\t', comment='<').rename(columns=str.strip)"
_PROPERTIES = "pandas.DataFrame(f['properties'] for f in json.load(TEXT)['features'])"
_FOREIGN = {
    "a TNTP file": (r"(?m)^\s*<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>", _TNTP),
    "a DIMACS graph": (
        r"\A(\s*c\b.*\n)*\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*\n(\s*[cn]\b.*\n)*\s*[ae] ",
        _LISTED,
    ),
    "a SteinLib file": (r"(?im)\A\s*33D32945\b|^\s*section[ \t]+graph\s+nodes\s", _LISTED),
    "a GML file": (r"(?m)^\s*graph\s*\[", "networkx.read_gml(FILE, label='id')"),
    "a GeoJSON file": (
        r'\A\s*\{(?=(?s:.*?)"type"\s*:\s*"FeatureCollection")(?!(?s:.*?)"(edges|links|items)"\s*:\s*\[)',
        _PROPERTIES,
    ),
    "a GEXF file": (r"<gexf\b", "networkx.read_gexf(FILE)"),
    "a Pajek file": (r"(?im)^\*vertices\s+\d", "networkx.read_pajek(FILE)"),
    "an OpenStreetMap file": (r"<osm\b", "osmnx.graph_from_xml(FILE, retain_all=True)"),
}
"""How each is known; and the Python that makes a DataFrame of its TEXT, or a graph of the FILE."""
_NODE_COUNT = re.compile(r"(?im)^\s*(?:p [a-z]+|nodes)[ \t]+([0-9]{1,9})\b")


def format_of(source: Source, columns_given: bool) -> str:
    if re.match(r'\s*((//|/\*|#).*\n\s*)?(\{|\[\s*([\[\]{"\d]|$))', source.text):
        return "json"
    if re.match(r"\s*<[?!\w]", source.text):
        return "xml"
    return layout_of(source, columns_given) or "table"


def refuse_foreign(source: Source, given: Mapping[str, Any]) -> None:
    """The recipe keeps the arguments that were `given`."""
    for name, (pattern, made) in _FOREIGN.items():
        if re.search(pattern, source.text[:5_000]):
            raise InputError(
                f"{source.name}: this is {name}, which is not read directly. To make an instance "
                f"that upmclp.write_json can save, in Python, use {_recipe(source, made, given)}"
                + ", if each line's properties give its two ends and length"
                * (made is _PROPERTIES)
            )


def _recipe(source: Source, made: str, given: Mapping[str, Any]) -> str:
    arguments = {"radius": "R"} | {k: _python(x) for k, x in given.items() if x is not None}
    if made is _TNTP:
        ends = {"source": "init_node", "target": "term_node"}
        arguments["columns"] = repr(ends | (given["columns"] or {}))
    if "osmnx" in made:  # Nearly every town has one-way streets.
        arguments["undirected"] = "True"
    if made is _LISTED and (count := _NODE_COUNT.search(source.text)):  # Some may have no edge.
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
