"""Between the disk and text: read any encoding and line ends, and write whole or not at all."""

import errno
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TextIO, TypeAlias

from problems import limits
from problems.errors import InputError, located, plain, quoted, require
from problems.formats.encodings import decode

FilePath: TypeAlias = str | os.PathLike[str]


class ClosedPipe(BrokenPipeError):
    """Whoever read standard output, such as `head`, has left."""


@dataclass(frozen=True)
class Source:
    """A file's text, with plain line ends, and its name for messages."""

    name: str
    text: str

    @cached_property
    def line_ends(self) -> int:
        return self.text.count("\n")

    def require_few_lines(self) -> None:
        """For a reader that goes line by line, and would take minutes over millions of blanks."""
        with located(self.name):
            limits.at_most(self.line_ends, limits.LINES, "lines")


def load(path: FilePath, encoding: str | None = None) -> Source:
    """Read a file, or standard input for "-"."""
    _require_name(path)
    require(encoding, str | None, "encoding", "the name of an encoding")
    name = "standard input" if path == "-" else plain(os.fspath(path))
    with located(name):
        text = decode(_read_bytes(path), encoding, name)
        text = text.lstrip("\ufeff").rstrip("\x1a")  # A byte-order mark, and DOS's end of file.
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        if text.startswith("```") and text.rstrip().endswith("\n```"):  # Pasted from Markdown.
            text = text[text.index("\n") : text.rindex("```")]
        if re.search(r"[\x00-\x06]", text):
            raise InputError("this is a binary file, not text")
        if not text or text.isspace():
            raise InputError("the file is empty")
    return Source(name, text)


def _read_bytes(path: FilePath) -> bytes:
    too_big = InputError(f"the file is over the limit of {limits.FILE_BYTES // 2**20} MB")
    try:
        if path == "-" and sys.stdin is None:
            raise InputError("cannot read the file: it is closed")
        if path == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                if os.fstat(file.fileno()).st_size > limits.FILE_BYTES:
                    raise too_big
                data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise too_big
    return data


def require_writable(path: FilePath) -> None:
    """Fail before long work, rather than after it."""
    _require_name(path)
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{plain(path)}: cannot write the file: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"{plain(path)}: cannot write the file: its folder does not exist")


def require_apart(source: FilePath, output: FilePath | None) -> None:
    """An output must not replace an input."""
    if output is None or output == "-":
        return
    _require_name(source)
    if os.path.realpath(source) == os.path.realpath(output):
        raise InputError(f"{plain(output)}: it is an input too, and would be lost; write elsewhere")


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Replace the file in one step, so that an interrupted run leaves the earlier one."""
    _require_name(path)
    data = content.encode() if isinstance(content, str) else content
    if path == "-":
        with standard_output() as stream:
            stream.flush()
            if hasattr(stream, "buffer"):  # A file is UTF-8, whatever the console's encoding is.
                stream.buffer.write(data)
            else:
                stream.write(data.decode())
        return
    require_writable(path)
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A device or a pipe must not be replaced.
        else:
            _replace(Path(path).resolve(), data)
    except OSError as error:
        raise InputError(f"{plain(path)}: cannot write the file: {error.strerror}") from None


@contextmanager
def standard_output() -> Iterator[TextIO]:
    """Flushes it after the block. Raises ClosedPipe if its reader has left, or else InputError."""
    if sys.stdout is None:
        raise InputError("standard output: cannot write the result: it is closed")
    try:
        yield sys.stdout
        sys.stdout.flush()
    except OSError as error:
        if error.errno in (errno.EPIPE, errno.EINVAL):  # The second is how Windows says it.
            raise ClosedPipe from None
        raise InputError(f"standard output: cannot write the result: {error.strerror}") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".upmclp-{secrets.token_hex(4)}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _require_name(path: object) -> None:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"{quoted(path)} is not the name of a file")
