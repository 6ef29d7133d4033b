"""The part of a page on which the reader picks: some examples, each with its two sides."""

import json
from collections.abc import Sequence
from typing import Any

from problems.diagrams.svg import as_markup, svg_in_a_page
from upmclp.explain.example import Example, Side
from upmclp.explain.walkthrough import the_answers
from upmclp.pages.answers import Answers, answers_of, as_data
from upmclp.pages.counterparts import counterparts

_KEY = (
    "A thick outline with a badge is part of your pick. A thin one with ✓ is a demand that it "
    "meets: a true clause or literal, or an element or node that is covered. A thick dashed line "
    "shows a fault. Point at a part, or reach it with Tab, and a halo shows its counterparts on "
    "the other side. Enter or Space presses it."
)
_INFERRED = " These counterparts were found from the labels, and by running the two witness maps."
_PARTIAL = (
    " There are too many picks to list, so only those near the start or a witness are answered."
)


def playground(examples: Sequence[Example]) -> str:
    tabs = "".join(
        f'<button type="button" aria-pressed="false">{as_markup(example.case.title)}</button>'
        for example in examples
    )
    key = _KEY if all(example.layout.parts for example in examples) else _KEY + _INFERRED
    return f"""<div class="playground">
<h2>Try it</h2>
<p>Pick on either side. Its checker judges your pick, and the reduction carries it across. A wrong
pick proves nothing: the answer is NO only if every pick is wrong.</p>
<noscript><p>Picking needs JavaScript.</p></noscript>
<div class="tabs" role="group" aria-label="Examples">{tabs}</div>
{"".join(map(_example, examples))}
<p class="key">{key}</p>
</div>"""


def _example(example: Example) -> str:
    sides = (example.source, example.target)
    given = list(map(Side.pick_of, sides, example.case.witnesses))
    solved = [side.pick_of(side.witness) for side in sides]
    favoured = [
        [pick for pick in pair if pick is not None] for pair in zip(given, solved, strict=True)
    ]
    answers = answers_of(sides, favoured)
    pairs = counterparts(example, answers)
    data: dict[str, Any] = {
        "sides": list(map(as_data, sides, answers)),
        "counterparts": pairs,
        "opening": next(
            ([here, pick] for here, pick in enumerate(given) if pick is not None), None
        ),
    }
    # With "<" escaped, no name can close the script element.
    as_json = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    of_the_source = {key for keys in pairs.values() for key in keys}
    return f"""<div class="example">
<p><b>{as_markup(the_answers(example))}</b> {as_markup(example.case.remark)}</p>
<div class="sides">
{_side("source", example.source, answers[0], of_the_source)}
{_side("target", example.target, answers[1], set(pairs))}
</div>
<div class="status">
<p class="carried" role="status"></p>
<p class="pointed" aria-live="polite"></p>
</div>
<script type="application/json">{as_json}</script>
</div>"""


def _side(role: str, side: Side, answers: Answers, paired: set[str]) -> str:
    view = side.view
    heading = f"The {role}: {side.end.name}"
    picture = svg_in_a_page(view.diagram, {}, heading, buttons=view.presses, stops=paired)
    how = view.how_to_pick + ("" if answers.is_complete else _PARTIAL)
    return f"""<section class="side {role}">
<h3>{as_markup(heading)}</h3>
<p>{as_markup(view.facts)} <span class="how">{as_markup(how)}</span></p>
<p><button type="button" class="show">Show a witness</button>
<button type="button" class="clear">Start again</button></p>
<p class="verdict" role="status"></p>
<div class="picture">{picture}</div>
</section>"""
