"""Replay everyday activity into a real text editor, with a wake gesture, in real time.

Each person's ten minutes are broken twice, to wake, type six letters and sleep. It takes a quarter
of an hour, and needs Linux with Xvfb, xterm and nano.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click

from benchmarks import moves
from benchmarks.datasets import DataFolder
from benchmarks.desktop import private_display, text_editor
from benchmarks.protocols import ACTIVITIES, quick_moves
from benchmarks.tables import table, write_document
from benchmarks.wake_attempts import REST_BEFORE_SECONDS, Splicer
from game.system.key_output.keyboard import Keyboard
from gestures.recognition.model import Model
from gestures.recognition.training import train
from gestures.recordings.recording import Recording
from gestures.recordings.write import write_recording

WAKE_GESTURE = "open"
LETTERS = {"extension": "t", "flexion": "e", "fist": "a"}
WORDS = ("teaeat", "atetea")
_EACH_SECONDS = 2.0


@dataclass(frozen=True)
class Day:
    """`recording` holds `life_seconds` of everyday activity, and the moves that spell `WORDS`."""

    model: Model
    recording: Recording
    life_seconds: float


def day_of(data: DataFolder, person: str) -> Day:
    (quick,), splicer = quick_moves(data, person), Splicer.of(data, person)
    source = quick.steps[0].test[0]
    unused = {
        letter: [move for move in moves.moves_of(source) if move.label == gesture]
        for gesture, letter in LETTERS.items()
    }
    attempts = splicer.attempts(source, WAKE_GESTURE)[::2]  # so that no move is used twice
    life = [data.everyday(person, name) for name in ACTIVITIES]
    parts = list(life)
    for place, word in zip((2, 5), WORDS, strict=True):
        starts = (REST_BEFORE_SECONDS + _EACH_SECONDS * i for i in range(len(word)))
        placed = [(at, unused[letter].pop()) for at, letter in zip(starts, word, strict=True)]
        typing = [attempts.pop(), splicer.over_rest(source, placed), attempts.pop()]
        parts.insert(place, moves.joined(typing))
    whole = moves.joined(parts).with_spans(())
    return Day(train(quick.train), whole, sum(each.seconds for each in life))


def replay(data: DataFolder, person: str) -> tuple[float, str]:
    """The minutes of everyday activity, and what the editor holds afterwards."""
    day = day_of(data, person)
    with tempfile.TemporaryDirectory() as folder, private_display() as display:
        os.environ.update(DISPLAY=display, FLEXBEAT_HOME=folder, FLEXBEAT_OUTPUT="x11")
        os.environ.update(SDL_VIDEODRIVER="x11", SDL_AUDIODRIVER="dummy")
        day.model.save(model := Path(folder, "person.model"))
        write_recording(day.recording, file := Path(folder, "day.csv"))
        command = [sys.executable, "-m", "game", "control", "--model", str(model)]
        command += ["--source", f"replay:{file}", "--wake", WAKE_GESTURE]
        command += [f"--map={gesture}={letter}:tap" for gesture, letter in LETTERS.items()]
        with text_editor(Path(folder, "notes.txt")) as typed:
            subprocess.run(command, check=True, capture_output=True)
            with Keyboard() as keyboard:
                return day.life_seconds / 60, typed(keyboard)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--write", is_flag=True, help="Put the table into benchmarks/README.md.")
def main(data: Path, write: bool) -> None:
    folder = DataFolder(data)
    people = folder.people("libemg_myodisco")
    with ProcessPoolExecutor(len(people)) as pool:
        found = pool.map(partial(replay, folder), people)
        lines = [[p, f"{m:.0f}", f"`{text}`"] for p, (m, text) in zip(people, found, strict=True)]
    result = table(["Person", "Minutes of everyday activity", "The editor's text"], lines)
    click.echo(result)
    if write:
        write_document({"editor": result})


if __name__ == "__main__":
    main()
