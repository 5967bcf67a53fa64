"""Run by the Python of a fresh environment: the installed Flexbeat plays, draws and sounds."""

import json
import os
import subprocess
import sys
from pathlib import Path

os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")

import game
from calibration.profiles.store import Store
from game.activities.rhythm.levels import load_level
from game.app.app import App
from game.audio.render import render_song
from game.ui.window import open_window

assert Path(game.__file__).is_relative_to(sys.prefix), "this is the checkout, not the wheel"

flexbeat = Path(sys.executable).with_name("flexbeat")
command = [flexbeat, "play", "--level", "1", "--source", "sim:seed=1", "--headless", "--json"]
result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
assert result["hits"] > 0.8 * result["notes"] > 0, result

level = load_level("1")
assert render_song(level.song, level.tempo, 5).backing.any()
with Store() as store, open_window(), App(store) as app:
    app.frame()
    assert "Flexbeat" in app.context.canvas.words
    app.context.canvas.picture("balloon", (0, 0), 100)
    store.create_profile("Kim")
subprocess.run([flexbeat, "report"], check=True)
print(f"The wheel hit {result['hits']} of {result['notes']} notes (simulated).")
