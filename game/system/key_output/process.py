"""The process that presses keys. It lets go of all of them when its parent ends or goes quiet."""

import math
import queue
import signal
import sys
import time
from collections.abc import Iterable
from contextlib import closing

from game.system.key_output.actions import CLICKS, MODIFIERS
from game.system.key_output.backends import SystemOutput, open_output
from game.system.key_output.keyboard import (
    Centre,
    Command,
    MovePointer,
    OutputError,
    Scroll,
    SetKey,
    Write,
)
from gestures.clock import Clock
from gestures.io.children import Parent
from gestures.listening import STALE_SECONDS

# Longer than the parent's own limit, so that it has let go too by the time it speaks again.
QUIET_SECONDS = 2 * STALE_SECONDS
REPEAT_WAIT_SECONDS, REPEAT_SECONDS = 0.66, 0.04  # an X server's own


def run_commands(
    output: SystemOutput, commands: queue.Queue[Command | None], clock: Clock = time.perf_counter
) -> None:
    """Until None comes. As on a keyboard, the key that went down last repeats."""
    held: set[str] = set()
    repeating, repeat_at, quiet_at = "", math.inf, clock() + QUIET_SECONDS
    try:
        while True:
            due = min(quiet_at, repeat_at) if repeating in held else quiet_at
            try:
                command = commands.get(timeout=max(0.0, due - clock()))
            except queue.Empty:
                if due < quiet_at:
                    output.repeat(repeating)
                    repeat_at = clock() + REPEAT_SECONDS
                else:
                    _release(output, held)
                    held.clear()
                    quiet_at = clock() + QUIET_SECONDS
                continue
            quiet_at = clock() + QUIET_SECONDS
            match command:
                case None:
                    return
                case SetKey(key, down=True):
                    held.add(key)
                    output.set_key(key, True)
                    if key not in (*MODIFIERS, *CLICKS):
                        repeating, repeat_at = key, clock() + REPEAT_WAIT_SECONDS
                case SetKey(key, down=False) if key in held:
                    output.set_key(key, False)
                    held.remove(key)
                case MovePointer(right, down):
                    output.move(right, down)
                case Scroll(right, down):
                    output.scroll(right, down)
                case Centre():
                    output.centre()
                case Write(character):
                    output.write(character)
    finally:
        _release(output, held)


def _release(output: SystemOutput, keys: Iterable[str]) -> None:
    for key in keys:
        output.set_key(key, False)


def main() -> None:
    parent = Parent()
    left_down = parent.receive(list[str])
    try:
        output = open_output()
        _release(output, left_down)
    except OutputError as error:
        parent.refuse(error)
        return
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    with closing(output):
        parent.send(output.route)
        run_commands(output, parent.listen(Command))


if __name__ == "__main__":
    main()
