"""A child process that does small things on request."""

import os
import time
from pathlib import Path

from gestures.errors import FlexbeatError
from gestures.io.archive import Arrays
from gestures.io.children import Message, Parent


class Echo(Message):
    file: Path
    arrays: Arrays


class Misbehave(Message):
    how: str


def answer(job, progress):
    print("a library's chatter", flush=True)
    progress(0.5)
    match job:
        case Misbehave("refuse"):
            raise FlexbeatError("Not with caf\udce9.")
        case Misbehave("crash"):
            os._exit(3)
        case Misbehave("hang"):
            time.sleep(600)
    return job


if __name__ == "__main__":
    Parent().serve(Echo | Misbehave, answer)
