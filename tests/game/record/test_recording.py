from contextlib import closing

import numpy as np
import pygame
import pytest

from benchmarks.desktop import running
from game.record.file_recorder import FileRecorder
from game.record.screen import RecordScreen
from game.session.live_stream import LiveStream
from gestures import Motion, open_source, read_recording, read_recordings
from gestures.clock import ManualClock
from gestures.recognition.events import Feed
from gestures.signal.chunk import Chunk
from tests.support.outlet import amplifier
from tests.support.programs import FLEXBEAT, ROOT, flexbeat, wait_for
from tests.support.simulation import simulator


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
    recorder = FileRecorder(tmp_path / "r.csv", user.stream, 3)
    RecordScreen(user.app.context, user.stream, recorder, ["fist", "open"], user.app.quit).show()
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


def test_recorded_motion_replays_in_step_with_its_signal(tmp_path):
    clock, file = ManualClock(), tmp_path / "r.csv"
    clock.advance(500)
    stream = LiveStream(simulator(clock=clock), clock)
    with closing(FileRecorder(file, stream, 2)) as recorder:
        for tenth in range(25):
            stream.simulator.posture.turning = (30.0 * (tenth >= 10), 0.0)
            clock.advance(0.1)
            recorder.take(stream.poll(), "")
    with open_source(f"replay:{file}") as replay:
        chunks = [chunk for _ in range(50) for chunk in replay.read()]
    motion = Motion.joined([chunk.motion for chunk in chunks])
    assert motion.times == pytest.approx(np.arange(1, 101) / 50, abs=1e-3)
    assert motion.aim()[:, 0] == pytest.approx(30 * np.maximum(0, motion.times - 1), abs=0.01)
    assert all(chunk.motion.times[-1] <= chunk.time + 1e-6 for chunk in chunks)
    for given in ([tmp_path], tmp_path.glob("r.*")):
        assert [each.name for each in read_recordings(*given)] == [str(file)]


def test_a_recording_tells_what_never_arrived(user, tmp_path):
    recorder, second = FileRecorder(tmp_path / "r.csv", user.stream, None), np.zeros((200, 8))
    recorder.take(Feed([Chunk(second, time) for time in (1, 2, 4)]), "")
    recorder.close()
    assert (recorder.breaks, recorder.loss) == ([2], 0.25)
