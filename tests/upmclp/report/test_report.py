"""The report in its three formats."""

import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from upmclp.report import latex, markdown, saving, webpage
from upmclp.report.blocks import Table
from upmclp.report.content import report_blocks
from upmclp.report.saving import write_report
from upmclp.report.svg import svg
from verify.claims.catalogue import CLAIMS, SECTIONS
from verify.engine.effort import Effort


@pytest.mark.medium
def test_all_three_formats(tmp_path, outcomes, monkeypatch):
    drawn = {}  # Two formats hold the same pictures, which are drawn once.
    for module in (saving, webpage):
        monkeypatch.setattr(
            module, "svg", lambda p: drawn.get(p.name) or drawn.setdefault(p.name, svg(p))
        )
    outcomes = list(outcomes.values())
    without_coq = [
        replace(o, evidence=tuple(e for e in o.evidence if e.method != "coq")) for o in outcomes
    ]
    assert not re.search(
        r"every n\b", markdown.render(report_blocks(without_coq, Effort.STANDARD, 0))
    )
    write_report(report_blocks(outcomes, Effort.STANDARD, 0), str(tmp_path / "b.md"))
    blocks = report_blocks(outcomes, Effort.STANDARD, 0)
    for name in ("a.md", "a.html", "a.tex"):
        write_report(blocks, str(tmp_path / name))
    first, second, page, tex = (
        (tmp_path / n).read_text("utf-8") for n in ("a.md", "b.md", "a.html", "a.tex")
    )
    assert len(list(tmp_path.iterdir())) == 4
    assert first == second
    assert all(f"`{name}`" in first and f"<code>{name}</code>" in page for name in CLAIMS)
    assert re.findall(r'(?:src|href)="([^#]{5})', page) == ["data:"] * 8
    assert all(f'id="{anchor}"' in page for anchor in re.findall(r'href="#([^"]*)"', page))
    assert ("base64" in first, "This copy has no pictures" in first) == (False, True)
    assert tex.count(r"\begin{tikzpicture}") == 7 + len(SECTIONS["steps"])

    write_report(blocks, str(tmp_path / "c.md"), str(tmp_path))
    links = re.findall(r"!\[.*\]\((.*)\)", (tmp_path / "c.md").read_text("utf-8"))
    assert [(tmp_path / link).is_file() for link in links] == [True] * 8

    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed, so the LaTeX report was not compiled")
    log = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-draftmode", "a.tex"],
        cwd=tmp_path,
        capture_output=True,
        check=False,
    )
    assert log.returncode == 0, log.stdout[-2000:]
    assert b"Overfull" not in log.stdout


def test_the_tables_say_what_backs_each_row(outcomes):
    blocks = report_blocks(list(outcomes.values()), Effort.STANDARD, 0)
    tables = {table.headers[0]: table.rows for table in blocks if isinstance(table, Table)}
    assert all("yes" in row[2:5] for row in tables["Variant"]), "refuted, but by no column"
    for *_, complexity, whose, evidence in tables["Network"]:
        assert re.search("the paper|ours", whose)
        hard = re.match("(strongly )?NP-hard|no n", complexity)
        assert bool(hard) == evidence.startswith("reduction ")
        if complexity.startswith("quasi-polynomial"):
            assert evidence.startswith("a written proof, neither machine-checked nor peer reviewed")
        else:
            assert ("O(" in complexity) <= ("; time counted" in evidence)
        assert not re.search(r"time proved|in Coq \([^)]*steps", evidence)


@pytest.mark.parametrize(
    ("renderer", "expected"),
    [
        (markdown.render, r"\<i>a\|b\_c \$ \\x"),
        (webpage.render, r"&lt;i&gt;a|b_c $ \x"),
        (latex.render, r"$<$i$>$a$|$b\_c \$ \textbackslash{}x"),
    ],
)
def test_text_stays_text(renderer, expected):
    text = r"<i>a|b_c $ \x"
    assert renderer([text, Table(["name"], [[text]])]).count(expected) == 2
