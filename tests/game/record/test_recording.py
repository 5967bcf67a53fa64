import numpy as np
import pygame
import pytest

from game.record.file_recorder import FileRecorder
from game.record.screen import RecordScreen
from gestures import read_recording
from gestures.recognition.events import Feed
from gestures.signal.chunk import Chunk
from tests.support.outlet import amplifier
from tests.support.programs import FLEXBEAT, ROOT, flexbeat, running, wait_for


@pytest.mark.slow
def test_a_killed_recording_keeps_its_signal_and_its_rate(tmp_path):
    file = tmp_path / "r.csv"
    with amplifier(2, 1000) as amp:
        command = ["record", "--headless", "--source", f"lsl:{amp.name}", "--out", file]
        with running([*FLEXBEAT, *command, "--label", "a,b"], cwd=ROOT) as recorder:
            wait_for(lambda: file.exists() and file.read_text().count("\n") > 500, 60)
            recorder.kill()
        kept = file.read_bytes()
        assert "exists already" in flexbeat(*command, fails=True).stderr
    recording = read_recording(file)
    assert (recording.channels, recording.rate, file.read_bytes()) == (2, 1000, kept)
    assert recording.label_counts()["a,b"] >= 499


def test_keys_label_a_recording_on_screen(user, tmp_path):
    recorder = FileRecorder(tmp_path / "r.csv", user.link, 3)
    RecordScreen(user.app.context, user.link, recorder, ["fist", "open"], user.app.quit).show()
    user.wait(1)
    user.press(pygame.K_2)
    user.wait(1)
    assert "Label: open" in user.screen()
    user.release(pygame.K_2)
    user.wait(1.5)
    recorder.close()
    assert not user.app.running
    counts = read_recording(tmp_path / "r.csv").label_counts()
    assert counts == pytest.approx({"rest": 400, "open": 200}, abs=15)


def test_a_recording_tells_what_never_arrived(user, tmp_path):
    recorder, second = FileRecorder(tmp_path / "r.csv", user.link, None), np.zeros((200, 8))
    recorder.take(Feed([Chunk(second, time) for time in (1, 2, 4)]), "")
    recorder.close()
    assert (recorder.breaks, recorder.loss) == ([2], 0.25)
