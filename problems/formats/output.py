"""Write a file whole, or not at all."""

import os
import secrets
import shutil
import sys
from pathlib import Path

from problems.errors import InputError, plain
from problems.formats.source import FilePath


def require_writable(path: FilePath) -> None:
    """Fail before long work, rather than after it."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{plain(path)}: cannot write the file: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"{plain(path)}: cannot write the file: its folder does not exist")


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Replace the file in one step, so that an interrupted run leaves the earlier one."""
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
