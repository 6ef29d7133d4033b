"""Tell a file's format from its content. A foreign one is refused, with the way to bring it in."""

import re

from problems.errors import InputError
from problems.formats.benchmarks import layout_of
from problems.formats.cells import is_numeric
from problems.formats.disk import Source

_GRAPH = "upmclp.from_networkx({}, radius=R)"
_FRAME = "upmclp.read_network({}, radius=R)"
_FOREIGN = {
    "a TNTP file": (
        r"(?m)^\s*<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>",
        _FRAME.format(
            "pandas.read_csv(FILE, sep='\\t', comment='<').rename(columns=str.strip), "
            "columns={'source': 'init_node', 'target': 'term_node'}, undirected=True"
        ),
    ),
    "a DIMACS graph": (
        r"\A(\s*c\b.*\n)*\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*\n(\s*[cn]\b.*\n)*\s*[ae] ",
        _FRAME.format(
            "pandas.DataFrame([[*line.split(), 1][1:4] for line in open(FILE) if line[0] in 'ae'], "
            "columns=['source', 'target', 'length'])"
        ),
    ),
    "a GML file": (
        r"(?m)^\s*graph\s*\[",
        _GRAPH.format("networkx.read_gml(FILE, label='id')"),
    ),
    "a GeoJSON file": (
        r'\A\s*\{(?=(?s:.*?)"type"\s*:\s*"FeatureCollection")(?!(?s:.*?)"(edges|links|items)"\s*:\s*\[)',
        _FRAME.format(
            "pandas.DataFrame(f['properties'] for f in json.load(open(FILE))['features'])"
        )
        + ", if each line's properties give its two ends and its length",
    ),
    "a GEXF file": (r"<gexf\b", _GRAPH.format("networkx.read_gexf(FILE)")),
    "a Pajek file": (r"(?im)^\*vertices\s+\d", _GRAPH.format("networkx.read_pajek(FILE)")),
    "an OpenStreetMap file": (
        r"<osm\b",
        _GRAPH.format("osmnx.graph_from_xml(FILE), undirected=True"),
    ),
}


def format_of(source: Source, columns_given: bool) -> str:
    if re.match(r'\s*((//|/\*|#).*\n\s*)?(\{|\[\s*([\[\]{"\d]|$))', source.text):
        return "json"
    if re.match(r"\s*<[?!\w]", source.text):
        return "xml"
    return layout_of(source, columns_given) or "table"


def refuse_foreign(source: Source, columns_given: bool) -> None:
    opening = source.text[:5_000]
    for name, (pattern, recipe) in _FOREIGN.items():
        if re.search(pattern, opening):
            _refuse(source, name, recipe)
    if not columns_given and (arguments := _matrix_arguments(source)):
        frame = f"pandas.read_csv(FILE, {arguments}).to_numpy()"
        _refuse(source, "a distance matrix", _GRAPH.format(f"networkx.from_numpy_array({frame})"))


def _refuse(source: Source, name: str, recipe: str) -> None:
    raise InputError(
        f"{source.name}: this is {name}, which is not read directly; in Python, use "
        + recipe.replace("FILE", repr(source.name))
    )


def _matrix_arguments(source: Source) -> str | None:
    """How pandas would read the file, if it is a square table with zeros down its diagonal."""
    lines = [line for line in source.text[:200_000].split("\n")[:12] if line.strip()]
    mark = next((mark for mark in ";,\t" if mark in lines[0]), None) if lines else None
    rows = [[cell.strip() for cell in line.split(mark)] for line in lines]
    separator = f"sep={mark!r}" if mark else "sep=r'\\s+'"
    for skip, arguments in ((0, "header=None"), (1, "index_col=0")):
        body = [row[skip:] for row in rows[skip:]]
        size = len(body[0]) if body else 0
        if size < 3 or source.text.strip().count("\n") + 1 != size + skip:
            continue
        labelled = not skip or [row[0] for row in rows[1:]] == rows[0][-size:][: len(body)]
        if labelled and all(
            len(row) == size and all(map(is_numeric, row)) and not row[i].strip("0.,")
            for i, row in enumerate(body[:-1] if len(body) < size else body)
        ):
            return f"{separator}, {arguments}"
    return None
