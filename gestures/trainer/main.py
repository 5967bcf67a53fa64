"""The training process. It gets one job after another, and answers with progress and a network."""

import os
from queue import Queue
from typing import Any

import msgspec

from gestures.io.children import Parent
from gestures.networks.process import ClassifierJob, KeystrokeJob
from gestures.recognition.classifiers import classifier_named

_NICENESS = 10  # the game's frames come first


def main() -> None:
    parent = Parent()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    # Before the listening starts, as Windows cannot load TensorFlow during a read.
    from gestures.trainer import keystrokes, loop

    jobs: Queue[ClassifierJob | KeystrokeJob | None]
    # It must not outlive its parent, even in the middle of a job.
    jobs = parent.listen(ClassifierJob | KeystrokeJob, when_gone=lambda: os._exit(0))
    while job := jobs.get():
        if isinstance(job, KeystrokeJob):
            network = keystrokes.train(job, parent.progress)
        else:
            settings: Any = msgspec.convert(job.settings, classifier_named(job.name).Settings)
            network = loop.train(job.name, settings, job.classes, job.data, parent.progress)
        parent.send(network)


if __name__ == "__main__":
    main()
