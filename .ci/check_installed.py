"""Run by the Python of a fresh environment: the installed Flexbeat plays, draws and adds a song."""

import json
import os
import subprocess
import sys
from pathlib import Path

os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")

from scipy.io import wavfile

import game
from calibration.profiles.store import Store
from game.activities.rhythm.levels import load_level
from game.app.app import App
from game.audio.prompts import prompt_file
from game.audio.render import Performance, render_song
from game.ui.window import open_window

assert Path(game.__file__).is_relative_to(sys.prefix), "this is the checkout, not the wheel"

flexbeat = Path(sys.executable).with_name("flexbeat")
command = [flexbeat, "play", "--level", "1", "--source", "sim:seed=1", "--headless", "--json"]
result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
assert result["hits"] > 0.8 * result["notes"] > 0, result

level = load_level("1")
wavfile.write("song.wav", 44_100, render_song(Performance(level.song, 120, 15)).sum(axis=0).T)
command = [flexbeat, "songs", "add", "song.wav", "--json"]
song = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
assert round(song["tempo"]) in (60, 120), song
assert prompt_file("wear").exists()
with Store() as store, open_window(), App(store) as app:
    app.frame()
    assert "Flexbeat" in app.context.canvas.words
    app.context.canvas.picture("balloon", (0, 0), 100)
    store.create_profile("Kim")
subprocess.run([flexbeat, "report"], check=True)
print(f"The wheel hit {result['hits']} of {result['notes']} notes (simulated).")
