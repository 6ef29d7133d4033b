"""A setting for the processes that run checks. It is never applied to the caller's own."""

import ctypes
import sys
from contextlib import suppress

# The numbers of two options of `mallopt`, in the GNU C library.
_TRIM_THRESHOLD = -1
_MMAP_THRESHOLD = -3
_LARGEST_KEPT_BLOCK = 32 * 2**20
"""In bytes. The library allows no more."""
_MOST_KEPT = 128 * 2**20


def reuse_freed_memory() -> None:
    """Each small search by Z3 takes megabytes, and frees them at once. To get them anew from the
    system every time would cost as much as the search."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # Another C library may lack the function.
            mallopt = ctypes.CDLL(None).mallopt
            mallopt(_MMAP_THRESHOLD, _LARGEST_KEPT_BLOCK)
            mallopt(_TRIM_THRESHOLD, _MOST_KEPT)
