"""What each student is told. It names no other student's file."""

import os
from collections.abc import Sequence

from problems.views.view import Drawing
from upmclp.documents import text, webpage
from upmclp.documents.blocks import Block, Document, Heading
from upmclp.documents.saving import save_into
from upmclp.explain.counterexample import counterexample_blocks
from upmclp.grading.tables import reason_of, short_names
from verify.grading.grades import GROWTH, Grade

_MUST = {
    "build": "It must make an instance of the target that has the answer of the source.",
    "forward": "It must turn every witness of the source into a witness of the target.",
    "backward": "It must turn every witness of the target into a witness of the source.",
    GROWTH: "The work and the output of each function must grow polynomially.",
}


def save_feedback(grades: Sequence[Grade], statement: str, folder: str) -> None:
    """As text, and as a page with pictures. The files mirror the folders of the submissions."""
    for grade, name in zip(grades, short_names(grades), strict=True):
        document = feedback(grade, name.as_posix(), statement)
        stem = name.name.removesuffix(".py")
        files = {f"{stem}.txt": text.render(document), f"{stem}.html": webpage.render(document)}
        save_into(os.path.join(folder, name.parent), files)


def feedback(grade: Grade, name: str, statement: str) -> Document:
    blocks: list[Block | Drawing] = [
        f"The task: show that {statement}.",
        f"The verdict: {grade.verdict}.",
    ]
    if grade.verdict == "error":
        blocks.append(reason_of(grade))
    for part, mark in grade.marks.items():
        if mark.verdict == "not checked" and not mark.message:
            continue
        blocks += [Heading(f"{part}: {mark.verdict}"), _MUST[part]]
        if mark.counterexample:
            blocks += counterexample_blocks(mark.counterexample)
        elif mark.verdict == "holds":
            blocks.append(f"No fault was found. The evidence: {mark.message}.")
        else:
            blocks.append(f"The reason: {mark.message}.")
    if grade.marks["build"].verdict == "refuted":
        blocks += [
            Heading("Where to start"),
            "Mend build first. The two witness maps were judged only on the instances that build "
            "gets right, so the reduction is wrong even if both of them hold.",
        ]
    return Document(f"Feedback on {name}", blocks)
