"""The page of one reduction: a single HTML file that needs nothing from outside."""

import inspect
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

from problems.diagrams.looks import DARK, LIGHT
from problems.diagrams.svg import as_markup, style_sheet, variables
from problems.views.view import View
from upmclp.documents.webpage import fragment
from upmclp.explain import walkthrough
from upmclp.explain.example import run_example
from upmclp.explain.lesson import Case, Lesson
from upmclp.explain.prose import Prose
from upmclp.pages.coq import as_code, what_coq_proves
from upmclp.pages.playground import playground
from verify.engine.failure import Failure
from verify.engine.outcome import Outcome
from verify.reduction.examiner import BAD_BACKWARD

_MOST_BOXES = 150
"""A larger picture is no use to pick on."""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
"""The browser itself then refuses to load anything."""


def page(lesson: Lesson, outcome: Outcome | None = None, python: str = "") -> str:
    """A user's reduction comes with the `outcome` of its checks, and with its `python`."""
    return whole_page(lesson.title, f"<main>{article(lesson, outcome, python)}</main>")


def article(lesson: Lesson, outcome: Outcome | None = None, python: str = "") -> str:
    questions = _sections(walkthrough.the_questions, lesson)
    construction = _sections(walkthrough.the_construction, lesson)
    to_try = _to_try(lesson, [*_counterexample(outcome), *lesson.all_cases])
    why = _sections(walkthrough.why_it_works, lesson, outcome)
    code = f'<pre tabindex="0">{as_code(python or _python_of(lesson))}</pre>'
    parts = [
        f'<h1 tabindex="-1">{as_markup(lesson.title)}</h1>',
        f'<div class="lead"><div>{questions}</div><div>{construction}</div></div>',
        to_try,
        why,
        _folded("words", "The examples in words", _sections(walkthrough.the_examples, lesson)),
        _folded("python", "The Python", code),
    ]
    if outcome is None:
        parts.append(_folded("coq", "What Coq proves", what_coq_proves(lesson)))
    return "\n".join(parts)


def _sections(write: Callable[..., None], *arguments: object) -> str:
    out = Prose(numbered=False)
    write(out, *arguments)
    return fragment(out.document().blocks)


def _folded(name: str, summary: str, content: str) -> str:
    return f'<details class="{name}"><summary>{summary}</summary>\n{content}\n</details>'


def _python_of(lesson: Lesson) -> str:
    return Path(inspect.getfile(inspect.unwrap(lesson.reduction.build))).read_text("utf-8")


def _counterexample(outcome: Outcome | None) -> list[Case]:
    """As a case, unless it has no target or its source is known only as text."""
    found = outcome and outcome.counterexample
    if not found or "target" not in found.shown or isinstance(found.value("source"), str):
        return []
    # A map's fault shows on what it was given, and not on what it made.
    of_the_source = None if found.kind == BAD_BACKWARD else found.value("source_witness")
    witnesses = (of_the_source, found.value("target_witness"))
    remark = f"The checks report: {found.kind}."
    return [Case("The counterexample", found.value("source"), remark, witnesses=witnesses)]


def _to_try(lesson: Lesson, cases: list[Case]) -> str:
    examples = []
    left_out = []
    for case in cases:
        try:
            example = run_example(lesson, case)
        except Failure:
            left_out.append(f"{case.title} cannot be tried, since build makes no gadget of it.")
            continue
        if _fits(example.source.view) and _fits(example.target.view):
            examples.append(example)
        else:
            left_out.append(f"{case.title} is too large to try on this page.")
    return (playground(examples) if examples else "") + fragment(left_out)


def _fits(view: View) -> bool:
    """Whether its picture is small, and shows all that can be pressed."""
    diagram = view.diagram
    shown = {box.key for box in diagram.boxes} | {link.key for link in diagram.links if link.label}
    return len(diagram.boxes) <= _MOST_BOXES and shown.issuperset(view.presses)


def whole_page(title: str, body: str, more_style: str = "") -> str:
    colours = (
        f":root {{ {variables(LIGHT)} }}\n"
        f"@media (prefers-color-scheme: dark) {{ :root {{ {variables(DARK)} }} }}\n"
        f':root[data-theme="light"] {{ {variables(LIGHT)} color-scheme: light; }}\n'
        f':root[data-theme="dark"] {{ {variables(DARK)} color-scheme: dark; }}'
    )
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{as_markup(title)}</title>
<link rel="icon" href="data:,">
<style>
{colours}
{style_sheet()}{more_style}
{_resource("page.css")}
</style>
</head>
<body>
<button type="button" id="theme">Light or dark</button>
{body}
<script>
{_resource("page.js")}
</script>
</body>
</html>
"""


def _resource(name: str) -> str:
    return (files(__package__) / name).read_text("utf-8")
