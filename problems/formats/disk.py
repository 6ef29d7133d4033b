"""Between the disk and text: read any encoding and line ends, and write whole or not at all."""

import codecs
import os
import re
import secrets
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from problems import limits
from problems.errors import InputError, located, note, option, plain, quoted, require

FilePath: TypeAlias = str | os.PathLike[str]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WORKBOOK = "this is a workbook or an archive; save the sheet as CSV and pass that"
_SIGNATURES = {
    b"PK\x03\x04": _WORKBOOK,
    b"\xd0\xcf\x11\xe0": _WORKBOOK,
    b"\x1f\x8b": "this is a compressed file; unpack it first",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]


@dataclass(frozen=True)
class Source:
    name: str
    text: str


def load(path: FilePath, encoding: str | None = None) -> Source:
    """Read a file, or standard input for "-"."""
    _require_name(path)
    require(encoding, str | None, "encoding", "the name of an encoding")
    name = "standard input" if path == "-" else plain(os.fspath(path))
    with located(name):
        text = _decode(_read_bytes(path), encoding, name)
        text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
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


def _decode(data: bytes, encoding: str | None, name: str) -> str:
    for signature, advice in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(advice)
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or encoding or _evident_encoding(data)
    try:
        return data.decode(codec or "utf-8")
    except UnicodeError:
        if codec:
            raise InputError(f"the file is damaged, or is not {codec} text") from None
    except (LookupError, ValueError):
        remedy = f"name one with {option('encoding')}"
        raise InputError(f"unknown encoding {quoted(codec)}; {remedy}") from None
    return _decode_code_page(data, name)


def _evident_encoding(data: bytes) -> str | None:
    head = data[:400]
    if declared := re.match(rb"<\?xml[^>]*encoding=[\"']([\w.-]+)", head):
        # Editors re-save a file without touching the declaration, so UTF is not taken on trust.
        return None if declared[1].lower().startswith(b"utf") else declared[1].decode()
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_code_page(data: bytes, name: str) -> str:
    """Guess, and say so. A wrong guess garbles names, but never digits."""
    if re.search(rb"[\x00-\x06]", data):
        raise InputError("this is a binary file, not text")
    lenient, flag = data.decode(errors="replace"), option("encoding")
    if 4 * lenient.count("\ufffd") <= len(lenient) - len(lenient.encode("ascii", "ignore")):
        line = lenient.count("\n", 0, lenient.index("\ufffd")) + 1
        raise InputError(f"line {line} has a stray byte in UTF-8 text; remove it, or pass {flag}")
    codec = "cp1252"
    # Western text has lone accented letters; whole words of high bytes mean another script.
    if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        from charset_normalizer import from_bytes

        best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
        codec = best.encoding if best else codec
    try:
        text = data.decode(codec)
    except UnicodeError:
        raise InputError(f"the text is not UTF-8; name its encoding with {flag}") from None
    note(f"{name}: not UTF-8, so read as {codec}; if names look wrong, pass {flag}")
    return text


def require_writable(path: FilePath) -> None:
    """Fail before long work, rather than after it."""
    _require_name(path)
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{plain(path)}: cannot write the file: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"{plain(path)}: cannot write the file: its folder does not exist")


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Replace the file in one step, so that an interrupted run leaves the earlier one."""
    _require_name(path)
    data = content.encode() if isinstance(content, str) else content
    if path == "-":
        sys.stdout.flush()
        if hasattr(sys.stdout, "buffer"):  # A file is UTF-8, whatever the console's encoding is.
            sys.stdout.buffer.write(data)
        else:
            sys.stdout.write(data.decode())
        return
    require_writable(path)
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A device or a pipe must not be replaced.
        else:
            _replace(Path(path).resolve(), data)
    except OSError as error:
        raise InputError(f"{plain(path)}: cannot write the file: {error.strerror}") from None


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
