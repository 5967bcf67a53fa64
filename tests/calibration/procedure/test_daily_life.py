"""Daily life that has been taught outlasts a full calibration."""

from dataclasses import replace

import numpy as np
import pytest

from calibration.procedure.importing import import_recordings
from calibration.profiles.records import Reason
from gestures import Recogniser, Span, adapt, train
from gestures.recognition.adaptation.daily_life import with_daily_life_of
from tests.support.simulation import GESTURES, calibration_rounds, performed


@pytest.fixture(scope="module")
def life():
    busy = performed(("radial", "pronation", "ulnar", "pinch") * 2, hold=1.7, gap=0.3)
    return busy.with_spans([Span(0, len(busy), "rest")])


@pytest.fixture(scope="module")
def taught(model, life):
    return adapt(model, [life]).model


@pytest.mark.parametrize(
    ("gestures", "wear"),
    [
        pytest.param(GESTURES, lambda samples: np.roll(samples, 3, 1), id="turned"),
        pytest.param(("fist", "point"), lambda samples: samples[:, ::-1], id="upside down"),
        pytest.param(("supination",), lambda samples: samples, id="a new gesture"),
    ],
)
def test_an_import_keeps_it_as_the_band_now_sees_it(store, taught, life, gestures, wear):
    kim = store.create_profile("Kim")
    store.add_model(kim, taught, Reason.CALIBRATION, simulated=False)
    rounds = [replace(each, samples=wear(each.samples)) for each in calibration_rounds(gestures)]
    import_recordings(store, kim, rounds)
    kept = store.current_model(kim, simulated=False).model
    assert set(kept.gestures) == set(gestures)
    assert kept.statistics.daily_life.amplitudes == pytest.approx(
        wear(taught.statistics.daily_life.amplitudes), rel=0.2
    )
    decisions = Recogniser(kept, detailed=True).push(wear(life.samples))
    assert np.median([max(each.detail.daily_life_odds) for each in decisions if each.detail]) > 0


def test_it_follows_a_sensor_whose_unit_has_changed(taught, rounds):
    model = train([replace(each, samples=each.samples / 1000) for each in rounds])
    assert with_daily_life_of(taught, model).statistics.daily_life.amplitudes == pytest.approx(
        taught.statistics.daily_life.amplitudes / 1000, rel=0.05
    )


@pytest.mark.slow
def test_a_calibration_in_the_game_keeps_it(at_home, taught):
    at_home.model.adopt(taught, Reason.DAILY_LIFE)
    at_home.menus.calibration.start()
    at_home.calibrate("Bend in", "Bend out")
    stored = at_home.model.stored()
    assert (stored.reason, len(stored.model.gestures)) == (Reason.CALIBRATION, 2)
    assert stored.model.statistics.daily_life.amplitudes == pytest.approx(
        taught.statistics.daily_life.amplitudes, rel=0.2
    )
