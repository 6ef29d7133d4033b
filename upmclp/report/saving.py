"""Put a report on disk, in the format that its extension names."""

import os
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote

from problems.errors import InputError, plain
from problems.formats.disk import require_writable, write_whole
from upmclp.report import latex, markdown, webpage
from upmclp.report.blocks import Block, Picture
from upmclp.report.svg import svg

_RENDERERS: dict[str, Callable[[list[Block]], str]] = {
    ".md": markdown.render,
    ".html": webpage.render,
    ".tex": latex.render,
}


def require_destination(path: str, figures: str | None) -> None:
    suffix = Path(path).suffix.lower() if path != "-" else ".md"
    if suffix not in _RENDERERS:
        raise InputError(f"{plain(path)}: a report's name must end in .md, .html or .tex")
    require_writable(path)
    if figures and suffix != ".md":
        raise InputError("--figures goes with a Markdown report; the other formats hold their own")
    if figures and not Path(figures).is_dir():
        raise InputError(f"--figures: {plain(figures)} is not an existing folder")


def write_report(blocks: list[Block], path: str, figures: str | None = None) -> None:
    """Everything is rendered before anything is written."""
    if not figures:
        write_whole(path, _RENDERERS[Path(path).suffix.lower() or ".md"](blocks))
        return
    pictures = {block.name: svg(block) for block in blocks if isinstance(block, Picture)}
    folder = Path(os.path.relpath(figures, Path(path).parent))
    links = {name: quote((folder / f"{name}.svg").as_posix()) for name in pictures}
    text = markdown.render(blocks, links)
    for name, content in pictures.items():
        write_whole(Path(figures, f"{name}.svg"), content)
    write_whole(path, text)
