"""The training process: requests on standard input, progress and networks on standard output."""

import os
import queue
import sys
import threading
from typing import Any

import msgspec

from gestures.archive import Arrays
from gestures.models import classifier_named
from gestures.pipes import claim_standard_output, receive, send

_NICENESS = 10  # the game's frames come first


def main() -> None:
    replies = claim_standard_output()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    requests: queue.Queue[tuple[dict[str, Any], Arrays]] = queue.Queue()

    def listen() -> None:
        """However the parent ends, its pipe closes, and this process must not outlive it."""
        try:
            while True:
                requests.put(receive(incoming))
        finally:
            os._exit(0)

    incoming = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    from gestures.networks.loop import train  # first, as Windows cannot load it during a read

    threading.Thread(target=listen, daemon=True).start()
    while True:
        fields, data = requests.get()
        settings: Any = msgspec.convert(
            fields["settings"], classifier_named(fields["name"]).Settings
        )
        result = train(
            fields["name"],
            settings,
            fields["classes"],
            data,
            lambda done: send(replies, {"progress": done}),
        )
        send(replies, {}, result)


if __name__ == "__main__":
    main()
