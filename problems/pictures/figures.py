"""A matplotlib figure as the bytes of a file, and the colours that all our figures share."""

import io
import warnings
from pathlib import PurePath

import matplotlib
from matplotlib.figure import Figure

from problems.errors import InputError, plain

BLUE = "#0b5394"
MIDDLE_BLUE = "#3d85c6"
PALE_BLUE = "#9fc5e8"
ORANGE = "#d55e00"
GREY = "#777777"


class NotebookFigure(Figure):
    """A notebook shows it even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        return figure_bytes(self, "png")


def picture_format(path: str) -> str:
    kind = PurePath(path).suffix.lower().lstrip(".")
    if kind not in ("png", "svg", "pdf"):
        raise InputError(f"{plain(path)}: a picture's name must end in .png, .svg or .pdf")
    return kind


def figure_bytes(figure: Figure, kind: str) -> bytes:
    """The same figure gives the same bytes: no dates, and no random ids."""
    metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind, {})
    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "upmclp"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format=kind, dpi=130, metadata=metadata)
    return buffer.getvalue()
