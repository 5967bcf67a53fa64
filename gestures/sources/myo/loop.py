"""The one thread on which all Bluetooth work happens.

bleak's objects must stay on one event loop that keeps running. On Windows it must also be
imported and used away from the thread that SDL has set up for a window.
"""

import asyncio
import threading
from collections.abc import Coroutine
from concurrent.futures import Future
from functools import cache
from typing import Any, TypeVar

Result = TypeVar("Result")


@cache
def _loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="bluetooth", daemon=True).start()
    return loop


@cache
def bluetooth_lock() -> asyncio.Lock:
    """BlueZ refuses a program's second search, and a connection made beside another."""
    return asyncio.Lock()


def submit(work: Coroutine[Any, Any, Result]) -> Future[Result]:
    return asyncio.run_coroutine_threadsafe(work, _loop())
