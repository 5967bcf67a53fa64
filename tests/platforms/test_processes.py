"""Every kind of child process starts, answers and ends."""

import pytest
import soundfile

from calibration.worker.messages import Calibrate
from calibration.worker.process import TrainingError, Worker
from game.activities.rhythm.levels import load_level
from game.audio.importing import SongImporter
from game.audio.library import SongLibrary
from game.audio.render import Performance, render_song
from gestures import Model, open_source, train
from gestures.networks.process import close_trainers
from tests.support.programs import collect
from tests.support.simulation import GESTURES, commands, performed

pytestmark = [pytest.mark.platform, pytest.mark.slow]


def test_the_worker_calibrates_and_one_that_is_killed_is_told(rounds):
    worker, killed = Worker(), Worker()
    worker.submit(Calibrate(GESTURES), rounds)
    assert worker.result(300).model.gestures == GESTURES
    killed.process.kill()  # not as it starts, when Wine's console would keep its pipes open
    killed.process.wait()
    killed.submit(Calibrate(GESTURES), rounds)
    with pytest.raises(TrainingError, match="stopped unexpectedly"):
        killed.result(300)


def test_a_network_is_trained_and_run(rounds):
    model = Model.from_bytes(train(rounds, "ffnn:epochs=3").to_bytes())
    close_trainers()
    assert model.classifier.name == "ffnn" and len(commands(model, performed())) >= 3


def test_a_song_is_added_from_a_name_in_another_script(tmp_path):
    sound = render_song(Performance(load_level("1").song, 120, 15)).sum(axis=0).T
    soundfile.write(file := tmp_path / "さくら 1.flac", sound, 44_100)
    importer = SongImporter(SongLibrary())
    importer.add([file])
    importer.wait()
    (result,) = importer.results
    assert (result.problem, result.song.title) == ("", "さくら 1")


@pytest.mark.parametrize("spec", ["brainflow:synthetic", "mindrove:synthetic"])
def test_a_makers_library_streams(spec):
    with open_source(spec) as source:
        assert collect(source, 100)[0].samples.shape[1] == 16
