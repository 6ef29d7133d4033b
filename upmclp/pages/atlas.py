"""The atlas: the map, and behind it the page of every problem and every reduction, in one file."""

from collections.abc import Callable
from contextlib import closing

from problems.diagrams.svg import as_markup, svg_in_a_page
from problems.problem import Problem
from problems.views.view import Drawing
from upmclp.documents.webpage import fragment
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.catalogue import LESSONS
from upmclp.notebook import problem_blocks
from upmclp.pages.map import RULES, map_in_a_page, problem_anchor
from upmclp.pages.page import article, whole_page
from verify.engine.workers import cores, in_parallel
from verify.paper_problems.catalogue import BUILT_IN_PROBLEMS

_TITLE = "An atlas of reductions"
_INTRODUCTION = """
<p>An arrow from one problem to another is a <i>reduction</i>: a quick way to turn
each instance of the first into one of the second, with the same answer. SAT is NP-hard, which means
that it probably has no fast algorithm. The arrows pass that hardness on, down to the covering
problem Up-MCLP, whose boxes have thick outlines. The star and the path are Theorems 3 and 5 of a
paper by Baldomero-Naranjo, Kalcsics and Rodríguez-Chía (arXiv:2409.11900). The arrow from k-SUM
stands apart, since it is quick only for a fixed number of lists.</p>
<p>Open an arrow to try it out, and to read its proof, its Python and what Coq proves of it. Open a
box to see what its problem asks.</p>"""
_BACK = '<a href="#map">← The map</a>'


def atlas(progress: Callable[..., None] = lambda **_: None) -> str:
    articles = {}
    with closing(in_parallel(_prepare, range(len(LESSONS)), cores())) as finished:
        for position, written in finished:
            if written is None:
                raise OSError(f"the process that wrote {LESSONS[position].id} ended abruptly")
            articles[position] = written
            progress(completed=len(articles), total=len(LESSONS))
    sheets = [
        _front(),
        *(_sheet(one.id, _links(i), articles[i]) for i, one in enumerate(LESSONS)),
        *map(_problem_sheet, BUILT_IN_PROBLEMS),
    ]
    return whole_page(_TITLE, "\n".join(["<main>", *sheets, "</main>"]), more_style=RULES)


def _prepare() -> Callable[[int], str]:
    return lambda position: article(LESSONS[position])


def _front() -> str:
    items = "".join(f"<li>{_link(lesson)}</li>" for lesson in LESSONS)
    return f"""<article class="sheet" id="map">
<h1 tabindex="-1">{_TITLE}</h1>
{_INTRODUCTION}
<div class="picture">{map_in_a_page()}</div>
<h2>The reductions, by their numbers on the map</h2>
<ol class="contents">{items}</ol>
</article>"""


def _link(lesson: Lesson) -> str:
    return f'<a href="#{lesson.id}">{as_markup(lesson.title)}</a>'


def _links(position: int) -> str:
    links = [_BACK]
    if position > 0:
        links.append(f'<a href="#{LESSONS[position - 1].id}">Previous</a>')
    if position + 1 < len(LESSONS):
        links.append(f'<a href="#{LESSONS[position + 1].id}">Next</a>')
    anchor = LESSONS[position].id
    links += [
        f'<a href="#{anchor}/python">Its Python</a>',
        f'<a href="#{anchor}/coq">What Coq proves</a>',
    ]
    return " ".join(links)


def _sheet(anchor: str, links: str, content: str) -> str:
    return f'<article class="sheet" id="{anchor}">\n<nav>{links}</nav>\n{content}\n</article>'


def _problem_sheet(problem: Problem) -> str:
    parts = [f'<h1 tabindex="-1">{as_markup(problem.name)}</h1>']
    for block in problem_blocks(problem):
        if isinstance(block, Drawing):  # In the page itself, it follows the page's colours.
            picture = svg_in_a_page(block.diagram, block.marks, block.caption)
            parts.append(f'{fragment([block.caption])}<div class="picture alone">{picture}</div>')
        else:
            parts.append(fragment([block]))
    for heading, end in (("Reductions to it", 1), ("Reductions from it", 0)):
        lessons = [lesson for lesson in LESSONS if lesson.reduction.ends[end] == problem.name]
        if lessons:
            items = "".join(f"<li>{_link(lesson)}</li>" for lesson in lessons)
            parts.append(f"<h2>{heading}</h2><ul>{items}</ul>")
    return _sheet(problem_anchor(problem.name), _BACK, "\n".join(parts))
