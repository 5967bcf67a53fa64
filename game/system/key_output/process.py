"""The process that presses keys. It lets go of all of them when its parent ends or goes quiet."""

import math
import queue
import signal
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import closing

from game.system.key_output.actions import CLICKS, MODIFIERS
from game.system.key_output.backends import SystemOutput, open_output
from game.system.key_output.keyboard import READY, OutputError
from gestures.clock import Clock
from gestures.io.pipes import claim_standard_input, claim_standard_output
from gestures.listening import STALE_SECONDS

# Longer than the parent's own limit, so that it has let go too by the time it speaks again.
QUIET_SECONDS = 2 * STALE_SECONDS
REPEAT_WAIT_SECONDS, REPEAT_SECONDS = 0.66, 0.04  # an X server's own


def run_commands(
    output: SystemOutput, lines: "queue.Queue[str]", clock: Clock = time.perf_counter
) -> None:
    """Until an empty line. As on a keyboard, the key that went down last repeats."""
    held: set[str] = set()
    repeating, repeat_at, quiet_at = "", math.inf, clock() + QUIET_SECONDS
    try:
        while True:
            due = min(quiet_at, repeat_at) if repeating in held else quiet_at
            try:
                words = lines.get(timeout=max(0.0, due - clock())).split()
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
            match words:
                case []:
                    return
                case ["down", key]:
                    held.add(key)
                    output.set_key(key, True)
                    if key not in (*MODIFIERS, *CLICKS):
                        repeating, repeat_at = key, clock() + REPEAT_WAIT_SECONDS
                case ["up", key] if key in held:
                    output.set_key(key, False)
                    held.remove(key)
                case ["move", right, down]:
                    output.move(int(right), int(down))
                case ["scroll", right, down]:
                    output.scroll(int(right), int(down))
                case ["centre"]:
                    output.centre()
                case ["write", number]:
                    output.write(chr(int(number)))
    finally:
        _release(output, held)


def _release(output: SystemOutput, keys: Iterable[str]) -> None:
    for key in keys:
        output.set_key(key, False)


def main() -> None:
    replies, lines = claim_standard_output(), queue.Queue[str]()
    try:
        output = open_output()
        _release(output, sys.argv[1:])
    except OutputError as error:
        replies.write(f"refused {error}\n".encode())
        replies.flush()
        return

    def listen() -> None:
        with claim_standard_input() as incoming:
            for line in incoming:
                lines.put(line.decode())
        lines.put("")

    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    threading.Thread(target=listen, daemon=True).start()
    with closing(output):
        replies.write(f"{READY} {output.route}\n".encode())
        replies.flush()
        run_commands(output, lines)


if __name__ == "__main__":
    main()
