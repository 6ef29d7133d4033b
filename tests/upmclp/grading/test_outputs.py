"""Names and messages stay text in each of the grader's outputs."""

import csv
from xml.etree import ElementTree

import pytest

from benchmarks.submissions import starting_with
from tests.support import needs_fork

NAME = "=1+<b>&\x1b[2J.py"
SHOWN = r"=1+<b>&\x1b[2J.py"


@needs_fork
@pytest.mark.medium
def test_every_output(run, write, tmp_path):
    write(NAME, starting_with("build", r"raise ValueError('<img src=x>\x07]]>')"))
    write("@broken.py", "(")
    outputs = ("--csv", "g.csv", "--junit", "g.xml", "--feedback", "notes")
    ran = run(
        "grade",
        NAME,
        "@broken.py",
        "--source",
        "3-SAT",
        "--target",
        "CLIQUE",
        *outputs,
        "--effort",
        "quick",
    )
    assert (ran.code, "\x1b" in ran.out, "\x07" in ran.out) == (0, False, False)
    assert "Graded 2: holds 0, refuted 1, undecided 0, error 1." in ran.out

    with open(tmp_path / "g.csv", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [(row["file"], row["build"]) for row in rows] == [
        (f"'{SHOWN}", "refuted"),
        ("'@broken.py", "not checked"),
    ]
    assert rows[0]["message"].startswith(f"'{SHOWN}, line ")

    suites = ElementTree.parse(tmp_path / "g.xml").getroot()
    assert [suite.get("name") for suite in suites] == [SHOWN, "@broken.py"]
    assert [suites.get(count) for count in ("tests", "failures", "errors")] == ["8", "1", "7"]
    assert suites.find(".//failure").get("message").endswith(r"<img src=x>\x07]]>")

    stem = tmp_path / "notes" / NAME.removesuffix(".py")
    page = stem.with_name(f"{stem.name}.html").read_text("utf-8")
    assert ("&lt;img src=x&gt;" in page, "<img src=x" in page, "<b>" in page) == (
        True,
        False,
        False,
    )
    assert "data:image/svg+xml" in page
    told = stem.with_name(f"{stem.name}.txt").read_text("utf-8")
    assert ("variables: 1; clauses: (x1)" in told, "broken.py" in told) == (True, False)
    assert "SyntaxError" in (tmp_path / "notes" / "@broken.txt").read_text("utf-8")
