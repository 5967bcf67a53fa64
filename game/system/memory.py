"""Tidying memory between songs, and not during them."""

import ctypes
import gc
import sys
from contextlib import suppress

_M_ARENA_MAX = -8  # from glibc's malloc.h


def share_one_heap() -> None:
    """Before threads start. glibc would give each its own heap, and never trim its end, so the
    threads that synthesise songs would leave tens of MB behind."""
    _ask_glibc("mallopt", _M_ARENA_MAX, 1)


def keep_collections_short() -> None:
    """Until `release_freed_memory`. Searching all that exists for garbage takes five frames."""
    gc.freeze()


def release_freed_memory() -> None:
    """For between songs, as it takes a few frames."""
    gc.unfreeze()
    gc.collect()  # earlier screens and their buttons refer to each other
    # glibc keeps what a song's samples once took, which adds up to over 100 MB in an hour.
    _ask_glibc("malloc_trim", 0)


def _ask_glibc(function: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError):  # other C libraries have no such call
            getattr(ctypes.CDLL(None), function)(*arguments)
