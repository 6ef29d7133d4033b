"""One temporary folder for a whole run, which all of its processes share."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

_open: list[Path] = []


@contextmanager
def run_folder(shared: Path | None = None) -> Iterator[Path]:
    """The folder of the run in progress; or else `shared`; or a new one, removed at the end."""
    with ExitStack() as stack:
        if not _open:
            if shared is None:
                temporary = tempfile.TemporaryDirectory(
                    prefix="upmclp-", ignore_cleanup_errors=True
                )
                shared = Path(stack.enter_context(temporary))
            _open.append(shared)
            stack.callback(_open.clear)
        yield _open[0]
