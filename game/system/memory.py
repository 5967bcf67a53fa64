"""Tidying memory between songs, and not during them."""

import ctypes
import gc
import sys
from contextlib import suppress


def keep_collections_short() -> None:
    """Until `release_freed_memory`. Searching all that exists for garbage takes five frames."""
    gc.freeze()


def release_freed_memory() -> None:
    """For between songs, as it takes a few frames."""
    gc.unfreeze()
    gc.collect()  # earlier screens and their buttons refer to each other
    # glibc keeps what a song's samples once took, which adds up to over 100 MB in an hour.
    if sys.platform == "linux":
        with suppress(AttributeError):  # other C libraries have no such call
            ctypes.CDLL(None).malloc_trim(0)
