"""A counterexample for a reader: what broke, on what, and the pictures of both ends."""

from problems.views.view import Drawing
from upmclp.documents.blocks import Block, Terms
from upmclp.explain.drawings import drawing_alone
from verify.engine.failure import Counterexample


def counterexample_blocks(found: Counterexample) -> list[Block | Drawing]:
    terms = Terms(list(found.texts().items()))
    return [f"{found.kind}: {found.message}.", terms, *counterexample_drawings(found)]


def counterexample_drawings(found: Counterexample) -> list[Drawing]:
    """An end that is only known as text has none."""
    drawings = []
    for end in ("source", "target"):
        instance = found.value(end)
        if instance is not None and not isinstance(instance, str):
            drawings.append(drawing_alone(instance, found.value(f"{end}_witness"), f"The {end}."))
    return drawings
