"""The examples in the README and the docs work as they are written.

They are found anew at each run, and the files and the player that they name are made for them.
"""

import re
import shlex
import shutil
import time
from contextlib import suppress
from pathlib import Path

import click
import numpy as np
import pytest

from calibration.profiles.bindings import Binding, Setup
from game import cli
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.model import SIMULATED_MODEL
from tests.support import music
from tests.support.history import weeks_of_play
from tests.support.programs import OPTION, ROOT, flexbeat, options_of
from tests.support.simulation import GESTURES, performed, write_csv

MANUAL = "\n".join(
    page.read_text("utf-8") for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
)
WRITTEN_TO = ("--out", "--csv", "--plot")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", MANUAL, re.S | re.M)


LINES = [line for block in blocks("sh") for line in block.replace("\\\n", "").splitlines()]
COMMANDS = sorted({line for line in LINES if line.startswith("flexbeat ")})
PROGRAMS = [block for block in blocks("python") if re.search(r"^import gestures$", block, re.M)]


def words_of(line):
    return shlex.split(line, comments=True)[1:]


def command_in(words):
    """The command that the first words name, and the words that are left for it."""
    command = cli.flexbeat
    while isinstance(command, click.Group) and words and words[0].isalpha() and words[0].islower():
        command, words = command.commands[words[0]], words[1:]
    return command, words


def unattended(words):
    """The words with what lets the command end by itself and soon. None if it needs a window, a
    sensor, a cluster or the system's menu. The last of two values for an option counts."""
    match words:
        case _ if "--cluster" in words:
            return None
        case ["play", *options] if "--headless" in options:
            return words
        case ["control", *options] if {"--profile", "--model"} & set(options):
            return [*words, "--source", "replay:today.csv", "--dry-run"]
        case ["type", "train", *_]:
            return [*words, "--method", "ctc:epochs=1,block_seconds=1"]
        case ["type", "study", *_]:
            return [*words, "--method", "armin"]
        case ["type", "decode", *_]:
            return words
        case ["adapt" | "convert" | "evaluate" | "inspect" | "predict" | "train", *_]:
            return words
        case ["levels" | "plan" | "profiles" | "report" | "songs", *_]:
            return words
    return None


RUNNABLE = [line for line in COMMANDS if unattended(words_of(line))]


@pytest.fixture
def make(model, tmp_path, monkeypatch):
    """`make(name)` puts a fitting file or folder of that name in the working folder."""
    monkeypatch.chdir(tmp_path)
    seeds = iter(range(1, 99))

    def make(name, is_typing=False):
        path = Path(name)
        match path.suffix:
            case ".csv" if is_typing:
                typist = SimulatedTypist(np.random.default_rng(next(seeds)), slow=True)
                write_csv(path, typist.record("asdfjkl" * 12, typos=False))
            case ".csv":
                write_csv(path, performed(GESTURES * 3, seed=next(seeds)))
            case ".model":
                model.save(path)
            case ".typing":
                shutil.copy(SIMULATED_MODEL, path)
            case ".mp3":
                music.saved(path)
            case "" if name.endswith("/") or name == "kim":
                path.mkdir()
                make(path / "take.csv", is_typing)

    return make


def test_every_command_and_option_that_is_mentioned_exists():
    mentions = re.findall(r"`(flexbeat(?: [^`]*)?)`", MANUAL)
    for mention in [*mentions, *COMMANDS]:
        command, _ = command_in(mention.split()[1:])
        assert set(OPTION.findall(mention)) <= {"--help", *options_of(command)}, mention
    assert mentions and RUNNABLE and PROGRAMS, "the examples are no longer found"


@pytest.mark.parametrize("line", sorted(set(COMMANDS) - set(RUNNABLE)))
def test_a_command_that_cannot_run_unattended_is_understood(line):
    command, words = command_in(words_of(line))
    with command.make_context("flexbeat", list(words)) as context:
        assert context.args == []


@pytest.mark.slow
@pytest.mark.parametrize("line", RUNNABLE)
def test_a_command_runs(line, make, store, rounds):
    words = unattended(words_of(line))
    for before, word in zip(["", *words], words, strict=False):
        if before not in WRITTEN_TO:
            make(word.removeprefix("replay:"), is_typing=words[0] == "type")
    if "Kim" in words and "create" not in words:
        flexbeat("profiles", "create", "Kim")
        files = [write_csv(Path(f"round {n}.csv"), each) for n, each in enumerate(rounds)]
        flexbeat("profiles", "import", *files, "--into", "Kim")
        weeks_of_play(store.history(kim := store.profile_named("Kim")), GESTURES, days=3)
        if "--setup" in words:
            setups = {words[words.index("--setup") + 1]: Setup({"fist": Binding("space")})}
            store.change_profile(kim, setups=kim.setups | setups)
    done = flexbeat(*words)
    assert done.stdout or done.stderr


class EnoughError(Exception):
    """Ends a program that would listen for ever."""


@pytest.mark.slow
@pytest.mark.parametrize("program", PROGRAMS, ids=map(str, range(len(PROGRAMS))))
def test_a_program_runs(program, make, request):
    for name in set(re.findall(r'"([\w-]+\.\w+)"', program)):
        make(name, is_typing="typing" in program)
    if is_live := '"myo"' in program:
        wearer, now = request.getfixturevalue("bluez").add().wearer, time.perf_counter()
        for start in range(3, 120, 3):
            wearer.cue("fist", now + start, now + start + 1, (), foreseen=True)
    printed = []

    def note(*values, **options):
        printed.append(values)
        if is_live and len(printed) == 2:
            raise EnoughError

    with suppress(EnoughError):
        exec(program, {"print": note})
    assert printed or "print(" not in program
