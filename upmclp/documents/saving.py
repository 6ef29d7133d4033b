"""Put a document on disk, in the format that its file's extension names."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from urllib.parse import quote

from problems.errors import InputError, plain
from problems.formats.disk import write_whole
from upmclp.documents import latex, markdown, spreadsheet, text, webpage
from upmclp.documents.blocks import Document
from upmclp.documents.svg import svg

RENDERERS: dict[str, Callable[[Document], str]] = {
    ".md": markdown.render,
    ".html": webpage.render,
    ".htm": webpage.render,
    ".tex": latex.render,
    ".txt": text.render,
}


def suffix_of(path: str) -> str:
    return Path(path).suffix.lower()


def require_folder(folder: str, flag: str) -> None:
    """It must exist, or be one that can be made. Fail before long work, rather than after it."""
    if not folder or "\0" in folder:
        raise InputError(f"{flag}: expected the name of a folder")
    nearest = next(path for path in [Path(folder), *Path(folder).parents] if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{flag} {plain(folder)}: {plain(nearest)} is not a folder")


def save_with_figures(document: Document, path: str, folder: str) -> None:
    """As Markdown, which links to a file in the folder for each picture."""
    relative = Path(os.path.relpath(folder, Path(path).parent))
    files = {f"{picture.name}.svg": svg(picture) for picture in document.pictures}
    links = {Path(file).stem: quote((relative / file).as_posix()) for file in files}
    content = markdown.render(document, links)
    save_into(folder, files)
    write_whole(path, content)


def save_tables(document: Document, folder: str) -> None:
    files = {f"{table.name}.csv": spreadsheet.render(table) for table in document.tables}
    save_into(folder, files)


def save_into(folder: str, files: Mapping[str, str | bytes]) -> None:
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{plain(folder)}: cannot make the folder: {error.strerror}") from None
    for name, content in files.items():
        write_whole(Path(folder, name), content)
