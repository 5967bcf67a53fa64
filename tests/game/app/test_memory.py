"""What one song took is given back before the next."""

import subprocess
import sys
import weakref

import pygame
import pytest

from calibration.profiles.plan import Plan
from game.audio import speaker
from game.ui.art import shapes
from tests.support.programs import ROOT

SONG_THREAD = """
import threading
from benchmarks.speed.measuring import megabytes
from calibration.profiles.store import Store
from game.app.app import App
from game.system.memory import release_freed_memory
from game.ui.window import open_window

def synthesise():
    notes = [b"x" * 2_000_000 for _ in range(15)]

with Store() as store, open_window(), App(store):
    len(b"x" * 20_000_000)  # once it has seen a large block freed, glibc keeps more
    release_freed_memory()
    before = megabytes()
    thread = threading.Thread(target=synthesise)
    thread.start()
    thread.join()
    release_freed_memory()
    print(megabytes() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs glibc")
def test_the_memory_that_a_thread_used_is_given_back():
    printed = subprocess.check_output([sys.executable, "-c", SONG_THREAD], cwd=ROOT, text=True)
    assert float(printed.splitlines()[-1]) < 5


def record_results(monkeypatch, module, name):
    """Those of this function that are still in memory."""
    make, alive = getattr(module, name), weakref.WeakSet()

    def recorded(*arguments):
        alive.add(made := make(*arguments))
        return made

    monkeypatch.setattr(module, name, recorded)
    return alive


def test_the_pictures_and_sounds_of_a_song_are_not_kept(at_home, monkeypatch):
    pictures = record_results(monkeypatch, shapes, "picture")
    sounds = record_results(monkeypatch, pygame.sndarray, "make_sound")
    at_home.player.history.set_plan(Plan(all_levels_open=True))
    kept = []
    for stage, song in (("reef", "coral_bay"), ("peaks", "carousel"), ("reef", "coral_bay")):
        at_home.player.change(stage=stage)
        at_home.menus.activities.pick(song)
        kept.append((len(pictures), len(sounds)))
        at_home.press(pygame.K_ESCAPE)
        at_home.click("Leave")
    assert kept[2] == kept[0]
    assert min(kept[0]) > 5


def test_no_hit_waits_for_its_sound_to_be_made(at_home, monkeypatch):
    at_home.menus.activities.pick("1")
    monkeypatch.setattr(speaker, "waveform", lambda *_: pytest.fail("made during play"))
    at_home.stream.autoplay = True
    at_home.wait(20)
    assert at_home.app.screen.rules.hits > 0
