"""Waking, sleeping, the band and set-ups, on simulated signal."""

import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.control import run_control
from benchmarks.desktop import running
from calibration.profiles.bindings import Binding, Mode, Setup, Wake
from calibration.profiles.records import Reason
from calibration.profiles.transfer import export_profile, import_profile
from game.control.band_check import BandCheck
from game.control.dry_run import Printer
from game.control.session import Change, ControlSession
from game.control.setups import Setups
from game.session.live_stream import LiveStream
from gestures import FlexbeatError
from gestures.clock import ManualClock
from gestures.signal.placement import Placement
from tests.support.control import chosen, moves_at
from tests.support.programs import FLEXBEAT, ROOT, flexbeat, wait_for
from tests.support.simulation import GESTURES, performed, simulator, write_csv

KEYS = {"flexion": Binding("a", Mode.TAP), "extension": Binding("b", Mode.TOGGLE)}


def day():
    return moves_at(fist=(3.5, 4.5, 11, 12), flexion=(1, 6.5, 14.5), extension=(8.5,))


def test_keys_are_on_only_between_two_wake_gestures(model, tmp_path):
    model.save(tmp_path / "m")
    source = f"replay:{write_csv(tmp_path / 'r.csv', day())}"
    maps = ("--map", "flexion=ctrl+a:tap", "--map", "extension=b:toggle")
    done = flexbeat(
        "control",
        "--model",
        tmp_path / "m",
        "--source",
        source,
        *maps,
        "--wake",
        "Fist",
        "--dry-run",
    )
    assert re.findall(r"^\d+\.\d\d (.*)$", done.stdout, re.MULTILINE) == [
        *("wake", "down ctrl", "down a", "up a", "up ctrl", "down b", "up b", "sleep")
    ]
    assert "Keys are off" in done.stderr


def test_it_locks_itself_when_idle_and_every_change_is_felt(model, monkeypatch):
    buzzes = []
    monkeypatch.setattr("gestures.sources.base.Source.buzz", lambda _, long: buzzes.append(long))
    run = run_control(model, day().cut(0, 2200), Setup(KEYS, Wake("fist", idle_seconds=1.6)))
    assert [(news.change, news.time) for news in run.news] == [
        (Change.WOKE, pytest.approx(5.5, abs=0.4)),
        (Change.SLEPT, pytest.approx(10.7, abs=0.4)),
    ]
    assert (run.lines[-1].split()[1:], buzzes) == (["up", "b"], [False, True])
    assert [event.gesture for event in run.events[::2]] == ["flexion", "extension"]


def test_a_band_that_slips_is_followed_and_one_that_cannot_be_is_told_of(model):
    moves = performed(GESTURES * 3, hold=0.7, gap=1.0)
    run = run_control(model, replace(moves, samples=np.roll(moves.samples, 1, axis=1)))
    assert [(news.change, "45°" in news.words) for news in run.news] == [(Change.FOLLOWED, True)]
    assert tuple(event.gesture for event in run.events[-8::2]) == GESTURES
    assert [e.sample for e in run.events] == pytest.approx([200 * e.time for e in run.events])
    run = run_control(model, replace(moves, samples=moves.samples[:, [0, 4, 1, 5, 2, 6, 3, 7]]))
    assert [news.change for news in run.news] == [Change.LOST]


def test_one_move_again_and_again_shows_a_slip_only_as_attempts_to_wake(model):
    attempts = moves_at(fist=(1.5, 2.5, 5, 6, 8.5, 9.5, 12, 13))
    slipped = replace(attempts, samples=np.roll(attempts.samples, 1, axis=1))
    assert Change.FOLLOWED not in [news.change for news in run_control(model, slipped).news]
    waking = Setup(wake=Wake("fist"))
    news = run_control(model, slipped, waking).news
    assert [each.change for each in news] == [Change.FOLLOWED, Change.WOKE]
    jumbled = replace(attempts, samples=attempts.samples[:, [0, 4, 1, 5, 2, 6, 3, 7]])
    assert [each.change for each in run_control(model, jumbled, waking).news] == [Change.LOST]


def test_a_held_lock_gesture_does_not_wake(model):
    held = performed().cut(0, 1800)
    assert run_control(model, held, Setup({"fist": Binding("lock")})).news
    assert not run_control(model, held, Setup({"fist": Binding("lock")}, Wake("open"))).news


@pytest.mark.parametrize(
    ("moves", "words"), [(True, "turned by about 135°"), (False, "no movement")]
)
def test_the_band_check_comes_before_any_key(model, moves, words):
    clock, lines, kept = ManualClock(), [], []
    stream = LiveStream(simulator(clock=clock, placement=Placement(3)), clock, autoplay=moves)
    stream.recognise_with(model)
    check = BandCheck(stream, model)
    session = ControlSession(
        Setup(KEYS), stream, Printer(lines.append), 0, check=check, aligned=kept.append
    )
    while session.check:
        clock.advance(0.2)
        session.update(stream.poll(), clock())
    assert words in session.take_news()[0].words and not lines
    assert kept == [stream.model] * moves


@pytest.mark.slow
def test_the_command_checks_a_live_armband_unless_told_not_to(model, store, dongle):
    myo, kim = dongle.add("D0:00:00:00:00:01"), store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=False)
    command = [*FLEXBEAT, "control", "--profile", "Kim", "--source", "dongle", "--dry-run"]
    with running(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as control:
        said = []
        while len(said) < 4 or said[-1].startswith(("Relax", "Hold")):
            said.append(control.stderr.readline())
            assert said[-1], said
    assert [line.split()[0] for line in said[1:]].count("Hold") >= 2
    assert "no movement" in said[-1]
    wait_for(lambda: not myo.connected)
    with running(
        [*command, "--no-band-check"], cwd=ROOT, stderr=subprocess.PIPE, text=True
    ) as control:
        wait_for(lambda: myo.emg_mode, 90)
        control.terminate()
        assert "Checking" not in control.stderr.read()


def test_set_ups_are_named_exported_and_chosen(store, tmp_path):
    kim, old = store.create_profile("Kim"), {"fist": Binding("lock"), "open": Binding("w")}
    kim = store.save_profile(kim.changed(bindings=old))
    kim = store.save_profile(Setups(kim, GESTURES).adding(" =Mario  Kart"))
    export_profile(store, kim, tmp_path / "kim.flexbeat")
    store.delete_profile(kim)
    import_profile(store, tmp_path / "kim.flexbeat")
    kim = store.profile_named("Kim")
    assert chosen(kim, name="my keys") == Setup({"open": Binding("w")}, Wake("fist"))
    assert (kim.setup, chosen(kim, idle=5).wake) == ("=Mario Kart", Wake("fist", idle_seconds=5))
    assert Binding("lock") not in chosen(kim, name=kim.setup, keys="slides").bindings.values()
    assert chosen(kim, maps=("fist=w",)) == Setup({"fist": Binding("w")}, Wake("fist"))
    assert Setups(kim, ("open", "flexion")).current.wake.gesture in ("open", "flexion")
    with pytest.raises(FlexbeatError, match="There are: My keys, =Mario Kart"):
        chosen(kim, name="Doom")
    with pytest.raises(FlexbeatError, match="already"):
        Setups(kim, GESTURES).renaming("MY KEYS")


def test_a_preset_leaves_the_wake_gesture_free_if_it_can():
    assert chosen(None, keys="one-button", wake="fist").bindings == {"open": Binding("space")}
    assert len(chosen(None, keys="arrows", wake="fist").bindings) == 4
    assert chosen(None, wake="fist").wake_turns_off


def test_a_set_up_is_made_and_tried_on_screen(at_home):
    user = at_home
    user.go("Other games", "Set-ups", "New set-up")
    user.type("Notes")
    user.go("Save", "One button", "Key: Fist", "With Ctrl")
    user.type("ü")
    user.go("Wake and point", "Less: Keys go off by themselves", "Done", "Try it")
    setup = user.player.profile.setups["Notes"]
    assert (setup.bindings, setup.wake.idle_seconds) == ({"fist": Binding("ctrl+ü", Mode.TAP)}, 60)
    assert "Keys off" in user.screen()
    user.wait(9)
    assert "Keys on" in (screen := user.screen()) and "Last Ctrl + Ü" in screen


@pytest.mark.slow
def test_daily_life_is_taught_on_screen_and_outlasts_a_band_check(at_home):
    at_home.go("Other games", "Teach daily life", "Start")
    at_home.wait_until("Thank you")
    at_home.menus.band.check()
    at_home.click("Start")
    at_home.wait_until("Flexbeat is ready")
    assert at_home.model.stored().model.statistics.daily_life is not None
