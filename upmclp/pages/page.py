"""The page of one reduction: a single HTML file that needs nothing from outside."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from problems.diagrams.looks import DARK, LIGHT
from problems.diagrams.svg import as_markup, style_sheet, variables
from upmclp.documents.webpage import fragment
from upmclp.explain import walkthrough
from upmclp.explain.example import Example, run_example
from upmclp.explain.lesson import Case, Lesson
from upmclp.explain.prose import Prose
from upmclp.pages.coq import as_code, what_coq_proves
from upmclp.pages.playground import playground
from verify.engine.failure import Failure
from verify.engine.outcome import Outcome
from verify.reduction.examiner import BAD_BACKWARD

MOST_BOXES = 150
"""A larger picture is no use to pick on."""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
"""The browser itself then refuses to load anything."""


def page(lesson: Lesson, outcome: Outcome | None = None, python: str = "") -> str:
    """A user's reduction comes with the `outcome` of its checks, and with its `python`."""
    return whole_page(lesson.title, f"<main>{article(lesson, outcome, python)}</main>")


def article(lesson: Lesson, outcome: Outcome | None = None, python: str = "") -> str:
    questions = _sections(walkthrough.the_questions, lesson)
    construction = _sections(walkthrough.the_construction, lesson)
    examples = _examples(lesson, outcome)
    to_try = playground(examples) if examples else "<p>There is no small example to try.</p>"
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


def _examples(lesson: Lesson, outcome: Outcome | None) -> list[Example]:
    """Those that can be built and are small. A counterexample comes first."""
    cases = list(lesson.all_cases)
    found = outcome and outcome.counterexample
    if found and "target" in found.shown and not isinstance(found.value("source"), str):
        # A map's fault shows on what it was given, and not on what it made.
        given_backward = found.kind == BAD_BACKWARD
        of_the_source = None if given_backward else found.value("source_witness")
        witnesses = (of_the_source, found.value("target_witness"))
        remark = f"{found.kind}: {found.message}."
        cases.insert(
            0, Case("The counterexample", found.value("source"), remark, witnesses=witnesses)
        )
    examples = []
    for case in cases:
        with suppress(Failure):
            examples.append(run_example(lesson, case))
    return [example for example in examples if fits(example)]


def fits(example: Example) -> bool:
    views = (example.source.view, example.target.view)
    drawn = [
        {box.key for box in view.diagram.boxes} | {link.key for link in view.diagram.links}
        for view in views
    ]
    return all(
        len(view.diagram.boxes) <= MOST_BOXES and keys.issuperset(view.presses)
        for view, keys in zip(views, drawn, strict=True)
    )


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
