"""Run every command and snippet of the manual, and follow its links."""

import doctest
import inspect
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import upmclp
from problems import limits
from reductions.catalogue import REDUCTIONS
from solvers.catalogue import SOLVERS

ROOT = Path(__file__).parent.parent

TOP_PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md"]
PAGES = {
    path.relative_to(ROOT).as_posix(): path
    for path in [*TOP_PAGES, *sorted((ROOT / "docs").rglob("*.md"))]
}

MARKS = {"docs/learning/own-reduction.md": pytest.mark.slow}
"""Each block of that page runs the whole checker of reductions, as one of the README's does."""

TEACHING = "docs/learning/teaching.md"
"""Its blocks go on from each other, so one test runs them in turn."""


def blocks_of(path):
    return re.findall(r"^```(\w*)\n(.*?)^```", path.read_text("utf-8"), re.M | re.S)


BLOCKS = [
    pytest.param(language, code, id=f"{name}-{number}", marks=MARKS.get(name, ()))
    for name, path in PAGES.items()
    for number, (language, code) in enumerate(blocks_of(path))
    if (name, language) != ("README.md", "text")  # test_overview.py compares it with pytest's.
    and name != TEACHING
]


def run_console(code, run):
    for line, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", code, re.M):
        command, _, status = line.partition("  # exit ")
        command, _, file = command.partition(" > ")
        program, *arguments = shlex.split(command)
        ran = run(*arguments)
        assert (program, ran.code) == ("upmclp", int(status or 0)), ran.err
        if file:
            Path(file).write_text(ran.out)
        else:
            assert doctest.OutputChecker().check_output(expected, ran.out, doctest.ELLIPSIS), (
                ran.out
            )


@pytest.mark.medium
@pytest.mark.parametrize(("language", "code"), BLOCKS)
def test_block(language, code, run, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    run_block(language, code, run, tmp_path)


@pytest.mark.slow
def test_the_assignment_from_its_handout_to_its_marks(run, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    blocks = blocks_of(PAGES[TEACHING])
    assert [language for language, _ in blocks] == ["console", "console", "pycon"]
    for language, code in blocks:
        run_block(language, code, run, tmp_path)
    assert "NO became YES" in (tmp_path / "feedback" / "b.txt").read_text("utf-8")


def run_block(language, code, run, tmp_path):
    if language == "console":
        run_console(code, run)
    elif language == "pycon":
        test = doctest.DocTestParser().get_doctest(code, {}, "page", None, 0)
        assert doctest.DocTestRunner().run(test) == (0, code.count(">>>"))
    elif language == "python":
        (tmp_path / "test_mine.py").write_text(code)
        assert (
            subprocess.run([sys.executable, "-m", "pytest", "test_mine.py"], check=False).returncode
            == 0
        )
    else:  # Set-up commands cannot run inside the tests; they must be the ones that CI runs.
        makefile = (ROOT / "Makefile").read_text()
        for line in code.splitlines():
            words = line.partition("#")[0].strip()
            if words.startswith("make "):
                assert f"\n{words.removeprefix('make ')}:" in makefile
            elif words.startswith("pytest"):
                assert f"$(PYTEST){words.removeprefix('pytest')}\n" in makefile
            elif words.startswith("upmclp"):
                assert f"$(BIN)/{words}" in makefile
            else:
                assert re.fullmatch(
                    r'py -m venv \.venv|\.venv\\Scripts\\activate|pip install -e "\.\[test\]"',
                    words,
                )


def anchors_of(page):
    """Return the anchor of each heading: in lower case, with no punctuation, and hyphenated."""
    headings = re.findall(r"^##+ (.+)$", page.read_text("utf-8").lower(), re.M)
    unpunctuated = [re.sub(r"[^\w -]", "", heading) for heading in headings]
    return {heading.replace(" ", "-") for heading in unpunctuated}


@pytest.mark.parametrize("name", PAGES)
def test_links(name):
    page = PAGES[name]
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            assert anchor in anchors_of(page.parent / target)


def test_the_contents_list_every_page():
    contents = PAGES["docs/README.md"].read_text("utf-8")
    pages = [name.removeprefix("docs/") for name in PAGES if name.startswith("docs/")]
    assert [page for page in pages if f"]({page})" not in contents] == ["README.md"]


def test_the_code_and_the_report_name_only_pages_that_exist():
    packages = ("benchmarks", "problems", "reductions", "solvers", "upmclp", "verify")
    files = [
        file
        for name in packages
        for kind in ("py", "v")
        for file in ROOT.glob(f"{name}/**/*.{kind}")
    ]
    texts = (file.read_text("utf-8") for file in [*files, ROOT / "REPORT.md"])
    named = {page for text in texts for page in re.findall(r"docs/[\w/-]+\.md", text)}
    assert named
    assert named <= PAGES.keys()


def test_the_manual_names_every_export_solver_and_limit():
    def missing(page, words):
        return [word for word in words if word not in PAGES[page].read_text("utf-8")]

    assert all(getattr(upmclp, name) for name in upmclp.__all__)
    assert missing("docs/reference.md", [f"`{name}`" for name in upmclp.__all__]) == []
    assert missing("docs/solving/algorithms.md", [f"`{name}`" for name in SOLVERS]) == []
    counts = (
        limits.NODES,
        limits.EDGES,
        limits.ITEMS,
        limits.DIGITS,
        limits.EXPONENT,
        limits.NESTING,
        limits.FORMULA,
    )
    assert missing("docs/solving/formats.md", [f"{count:,}" for count in counts]) == []


def test_each_reduction_has_an_entry_of_the_same_shape():
    entries = PAGES["docs/learning/reductions.md"].read_text("utf-8").split("\n## ")[1:]
    files = {Path(inspect.getfile(inspect.unwrap(one.build))).name for one in REDUCTIONS}
    assert {re.search(r"/reductions/(\w+\.py)", entry)[1] for entry in entries} == files
    for entry in entries:
        parts = re.findall(r"^\*\*(\w+)\.\*\*", entry, re.M)
        assert parts == ["Construction", "Forward", "Backward", "Example"]
