"""From bytes to text, in whatever encoding an editor or a spreadsheet has saved them."""

import codecs
import re

from problems.errors import InputError, note, option, quoted

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # It starts like the mark of UTF-16, so it comes first.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WORKBOOK = "this is a workbook or an archive; save the sheet as CSV and pass that"
_NOT_TEXT = {
    b"PK\x03\x04": _WORKBOOK,
    b"\xd0\xcf\x11\xe0": _WORKBOOK,
    b"\x1f\x8b": "this is a compressed file; unpack it first",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]


def decode(data: bytes, encoding: str | None, name: str) -> str:
    """A byte-order mark counts most, then the caller's `encoding`, then what the bytes suggest."""
    for signature, advice in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError(advice)
    codec = _marked_encoding(data) or encoding or _evident_encoding(data)
    try:
        return data.decode(codec or "utf-8")
    except UnicodeError:
        if codec:
            raise InputError(f"the file is damaged, or is not {codec} text") from None
    except (LookupError, ValueError):
        remedy = f"name one with {option('encoding')}"
        raise InputError(f"unknown encoding {quoted(codec)}; {remedy}") from None
    return _decode_code_page(data, name)


def _marked_encoding(data: bytes) -> str | None:
    for mark, codec in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return codec
    return None


def _evident_encoding(data: bytes) -> str | None:
    head = data[:400]
    declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w.-]+)", head)
    if declared:
        # Editors re-save a file without touching the declaration, so UTF is not taken on trust.
        return None if declared[1].lower().startswith(b"utf") else declared[1].decode()

    # In UTF-16, every other byte of plain text is zero.
    zeros_at_even = head[::2].count(0)
    zeros_at_odd = head[1::2].count(0)
    fewer, more = sorted((zeros_at_even, zeros_at_odd))
    if more > len(head) // 4 and fewer <= len(head) // 40:
        return "utf-16-be" if zeros_at_even > zeros_at_odd else "utf-16-le"
    return None


def _decode_code_page(data: bytes, name: str) -> str:
    """Guess, and say so. A wrong guess garbles names, but never digits."""
    if re.search(rb"[\x00-\x06]", data):
        raise InputError("this is a binary file, not text")
    _refuse_damaged_utf8(data)

    codec = "cp1252"
    # Western text has lone accented letters. Whole words of high bytes mean another script, and
    # so do the five bytes that cp1252 leaves unused.
    if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        from charset_normalizer import from_bytes

        best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
        if best:
            codec = best.encoding
    flag = option("encoding")
    try:
        text = data.decode(codec)
    except UnicodeError:
        raise InputError(f"the text is not UTF-8; name its encoding with {flag}") from None
    note(f"{name}: not UTF-8, so read as {codec}; if names look wrong, pass {flag}")
    return text


def _refuse_damaged_utf8(data: bytes) -> None:
    """If most characters beyond ASCII are sound UTF-8, a code page would garble them all."""
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if 4 * damaged <= beyond_ascii:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"line {line} has a stray byte in UTF-8 text; remove it, or pass {option('encoding')}"
        )
