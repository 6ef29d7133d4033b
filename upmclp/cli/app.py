"""The `upmclp` command: its subcommands, and how errors become exit codes."""

import atexit
import gc
import io
import os
import sys
import warnings
from typing import Annotated

import typer

from problems.errors import ON_COMMAND_LINE, InputError, InputNote
from problems.formats.disk import ClosedPipe
from upmclp.cli import (
    atlas,
    check,
    crosscheck,
    explain,
    export,
    flags,
    generate,
    grade,
    reduce,
    report,
    solve,
    sweep,
    verify,
)
from upmclp.cli.output import (
    BAD_INPUT,
    CLOSED_PIPE,
    INTERRUPTED,
    UNDECIDED,
    complain,
    drop_what_cannot_be_written,
    say,
)
from upmclp.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    report.report,
    verify.verify,
    crosscheck.crosscheck,
    reduce.reduce,
    solve.solve,
    check.check,
    export.export,
    generate.generate,
    sweep.sweep,
    explain.explain,
    atlas.atlas,
    grade.grade,
):
    app.command()(flags.with_groups(command))


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"upmclp {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
    ] = False,
) -> None:
    """Check the proofs of a paper on Up-MCLP, and solve instances of your own.

    Exit codes: 0 all as expected, 1 a check failed, 2 bad input, 3 undecided within a limit.
    """


def main(arguments: list[str] | None = None) -> None:
    # The readers limit digits themselves, and an exact result may be longer than any input.
    sys.set_int_max_str_digits(0)
    gc.set_threshold(100_000)  # Large networks make millions of objects, and hardly any cycles.
    atexit.register(gc.freeze)  # Python would search them all once more on its way out.
    if sys.stderr is None:  # It is closed, and `print` would send its lines to standard output.
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputNote)
        warnings.showwarning = lambda message, *_, **__: complain(f"note: {message}")
        mode = ON_COMMAND_LINE.set(True)
        try:
            app(arguments, prog_name="upmclp")
        except InputError as error:
            complain(f"error: {error}")
            sys.exit(BAD_INPUT)
        except ClosedPipe:
            sys.exit(CLOSED_PIPE)
        except OSError as error:  # Such as a full disk. No check has failed, so the code is not 1.
            complain(f"error: {error}")
            sys.exit(BAD_INPUT)
        except MemoryError:
            complain("error: this machine ran out of memory")
            sys.exit(UNDECIDED)
        except KeyboardInterrupt:
            sys.exit(INTERRUPTED)
        finally:
            ON_COMMAND_LINE.reset(mode)
            drop_what_cannot_be_written()
