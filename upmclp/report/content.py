"""The report's sections, in a referee's order. Every verdict and count comes from one run."""

from dataclasses import replace

from upmclp.documents.blocks import Block, Contents, Document, Heading
from upmclp.documents.inline import Marked
from upmclp.documents.table import Table
from upmclp.report import (
    beyond,
    broken,
    errata,
    further,
    gadgets,
    integrality,
    np_completeness,
    opening,
    scopes,
    theorems,
    tools,
)
from verify.engine.effort import Effort
from verify.engine.outcome import Outcome


def report_document(results: list[Outcome], effort: Effort, seed: int) -> Document:
    outcomes = {outcome.id: outcome for outcome in results}
    body = [
        *opening.words_and_symbols(),
        *theorems.section(outcomes),
        *gadgets.star(outcomes),
        *gadgets.path(outcomes),
        *integrality.section(outcomes),
        *np_completeness.section(outcomes),
        *errata.section(outcomes),
        *beyond.complexity_map(outcomes),
        *beyond.our_results(outcomes),
        *further.section(outcomes),
        *tools.section(outcomes),
        *broken.section(outcomes),
        *scopes.section(outcomes, effort, seed),
    ]
    headings = [block for block in body if isinstance(block, Heading) and block.level == 2]
    blocks = [*opening.summary(outcomes), Contents(headings), *_with_numbered_tables(body)]
    return Document("Up-MCLP verification report", blocks)


def _with_numbered_tables(blocks: list[Block]) -> list[Block]:
    numbered = []
    number = 0
    for block in blocks:
        if isinstance(block, Table):
            number += 1
            assert isinstance(block.caption, str), "the report's captions have no markup"
            block = replace(block, caption=Marked(f"**Table {number}.** {block.caption}"))
        numbered.append(block)
    return numbered
