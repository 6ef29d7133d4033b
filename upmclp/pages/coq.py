"""What a page says of a reduction's proof in Coq."""

import re

from problems.diagrams.svg import as_markup
from upmclp.documents.blocks import Bullets
from upmclp.documents.inline import Marked
from upmclp.documents.webpage import fragment
from upmclp.explain.lesson import Lesson
from verify.proofs.files import SOURCES

_STATEMENTS = "ReductionStatements.v"
_OF_EVERY_REDUCTION = (
    Marked("`build` makes an instance of the target, with the answer of the source."),
    Marked("`forward` turns every witness of the source into one of the target."),
    Marked("`backward` turns every witness of the target into one of the source."),
    Marked("The steps of `build`, and the size of its result, are bounded by a polynomial."),
)


def what_coq_proves(lesson: Lesson) -> str:
    numbers = "positive integers" if lesson.reduction.ends[0] == "KNAPSACK" else "integers"
    words = fragment(
        [
            "Coq is a program that checks proofs. The three Python functions are translated for "
            f"it. It proves this of them, for instances of every size whose numbers are {numbers}.",
            Bullets([*_OF_EVERY_REDUCTION, *filter(None, [lesson.promise])]),
            Marked(
                f"This page does not run Coq, but `upmclp verify --claim {lesson.id}` does. The "
                "translator is tested and not proved; docs/paper/coq.md lists all that is left to "
                f"trust. This is the statement, from {_STATEMENTS}."
            ),
        ]
    )
    return f'{words}\n<pre tabindex="0">{as_code(statement_of(lesson))}</pre>'


def statement_of(lesson: Lesson) -> str:
    """Its definition, after those of the same file on which it rests."""
    text = (SOURCES / _STATEMENTS).read_text("utf-8")
    found = re.finditer(r"^Definition (\w+).*?\.$", text, re.MULTILINE | re.DOTALL)
    definitions = {match[1]: match[0] for match in found}
    needed = {lesson.reduction.name.replace("-", "_")}
    for name in reversed(definitions):  # A definition uses only earlier ones.
        if name in needed:
            needed.update(re.findall(r"\w+", definitions[name]))
    return "\n\n".join(text for name, text in definitions.items() if name in needed)


def as_code(text: str) -> str:
    """For a <pre>, which keeps its lines."""
    return "\n".join(as_markup(line.expandtabs(4)) for line in text.rstrip().split("\n"))
