"""The command line, with one thin file for each command."""

from upmclp.cli.app import main

__all__ = ["main"]
