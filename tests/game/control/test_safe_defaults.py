"""Keys as they come: nothing is pressed by waking or sleeping, and no game puts them to sleep."""

import json
from types import SimpleNamespace

import msgspec
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.control import run_control
from calibration.procedure.cues import Cue, Schedule
from calibration.procedure.simulated import record_schedule
from calibration.profiles.bindings import Binding, Setup, Wake
from calibration.profiles.records import Arm, Pace, Profile
from game.control.controller import Controller
from game.control.dry_run import Printer
from game.control.session import Change
from game.control.setups import PRESETS, Setups, with_preset
from gestures import Decision, train
from gestures.recognition.commands.reader import CommandReader
from gestures.recognition.events import Detail
from gestures.sources.simulator.player import Skill
from gestures.vocabulary import KNOWN_GESTURES
from tests.support.control import chosen, moves_at
from tests.support.programs import flexbeat
from tests.support.simulation import GESTURES, as_sensors, calibration_rounds, simulator, write_csv

EIGHT = tuple(KNOWN_GESTURES)[:8]
KIM = Profile(1, "Kim", Arm.RIGHT)
LEVELS = {".": 0.0, "~": 0.6}
QUICK, HOLD, STILL = "{0}" * 4 + "." * 6, "{0}" * 15 + "." * 12, "." * 25


class Bench:
    """Made-up decisions through the real reader and controller."""

    def __init__(self, setup, gestures, channels=8, rest=0.1):
        self.gestures, self.lines, self.now = gestures, [], 0.0
        model = SimpleNamespace(gestures=gestures, channels=channels, activities=[1.0] * 8)
        model.rest_amplitudes, model.usual_rise = np.full(channels, rest), 1.0
        reader = SliplessReader(
            model, 0.5, wake_gesture=setup.wake.gesture, is_slow=setup.wake.is_slow
        )
        self.controller = Controller(setup, Printer(self.lines.append), 0, reader)
        move = HOLD if reader.pattern.is_slow else QUICK
        self._pattern = STILL + move * reader.pattern.count + STILL
        self.wake = setup.wake.gesture

    def do(self, script, gesture=None):
        """A letter a tenth of a second: g for the gesture, x for a poor likeness of it, ~ for a
        tense arm and a dot for rest. Returns whether keys are on."""
        for letter in (letter for letter in script for _ in range(2)):
            made = gesture if letter in "gx" else "rest"
            fit = 0.6 if letter == "g" else 4.0
            mismatches = [fit if name == made else 9.0 for name in self.gestures]
            detail = Detail(LEVELS.get(letter, 1.5), [1.3] * 8, mismatches, [-np.inf] * 8, None)
            self.controller.update([Decision(0, self.now, made, 1, 1, detail=detail)], self.now)
            self.now += 0.05
        return not self.controller.locked

    def repeat(self, gesture):
        """As one makes the wake pattern."""
        return self.do(self._pattern.format("g"), gesture)

    def wait(self, seconds):
        for _ in range(round(seconds / 0.25)):
            self.now += 0.25
            self.controller.update([Decision(0, self.now, "rest", 1, 0)], self.now)
        return not self.controller.locked


class SliplessReader(CommandReader):
    """Made-up decisions have no features, from which to see the band slip."""

    def follow(self, model):
        self._slip, self.slipped = lambda decision: None, None


def default_setups(gestures):
    window = Setups(KIM, gestures).current
    yield window
    yield from (with_preset(window, name, gestures, left_arm=False) for name in PRESETS)
    yield chosen(None, gestures)
    yield from (chosen(None, gestures, keys=name) for name in PRESETS)
    for mapped in (gestures[:1], gestures):
        yield chosen(None, gestures, maps=[f"{each}=w" for each in mapped], is_at_risk=True)


@pytest.mark.parametrize("channels", [1, 2, 8])
@pytest.mark.parametrize("count", range(1, 9))
def test_waking_and_sleeping_press_nothing_and_no_game_puts_keys_to_sleep(count, channels):
    gestures = EIGHT[:count]
    # Which keys they are makes no difference, but only which gestures have one.
    kinds = {(frozenset(each.bindings), each.wake): each for each in default_setups(gestures)}
    for setup in kinds.values():
        bench = Bench(setup, gestures, channels)
        assert not bench.do(STILL + "g" * 30 + STILL * 3, bench.wake)
        assert bench.repeat(bench.wake) and not bench.lines
        for gesture in {*list(setup.bindings)[:1], bench.wake} & set(setup.bindings):
            assert bench.repeat(gesture) and bench.lines
        bench.lines.clear()
        if bench.wake not in setup.bindings:
            assert not bench.repeat(bench.wake) and not bench.lines


@pytest.mark.parametrize("name", PRESETS)
@given(st.lists(st.sampled_from(list(KNOWN_GESTURES)), min_size=1, max_size=8, unique=True))
def test_the_wake_gesture_has_no_key_unless_the_set_needs_every_gesture(name, gestures):
    needed = {"one-button": 1, "point": 1, "slides": 2, "mouse": 5}.get(name, 4)
    window = with_preset(Setups(KIM, gestures).current, name, gestures, left_arm=False)
    for setup in (window, chosen(None, gestures, keys=name)):
        assert setup.wake_turns_off == (len(gestures) > needed)
        assert len(setup.bindings) >= min(needed, len(gestures))


def test_presses_that_also_look_like_the_wake_gesture_do_not_turn_keys_off():
    setup = Setup({"open": Binding("w")}, Wake("fist"))
    bench = Bench(setup, GESTURES)
    bench.repeat("fist")
    assert bench.do("gggg.", "fist") and bench.do("gg", "open")
    assert bench.do("...gggg" + STILL, "fist") and bench.lines


@pytest.mark.parametrize(
    ("given", "on", "off"),
    [({"keys": "arrows"}, 170, 20), ({"keys": "slides"}, 1790, 20), ({"idle": 10}, 5, 5)],
)
def test_keys_stay_on_through_a_pause_that_suits_them(given, on, off):
    bench = Bench(chosen(**given), GESTURES)
    bench.repeat(bench.wake)
    assert bench.wait(on) and not bench.wait(off)


@pytest.mark.parametrize(
    ("script", "is_on"),
    [("~" * 600, True), (("x" * 6 + "." * 54) * 10, True), (("x" * 6 + "~" * 54) * 7, False)],
    ids=["tense", "weak", "daily life"],
)
def test_only_daily_life_turns_keys_off_early(script, is_on):
    bench = Bench(chosen(keys="slides"), GESTURES)
    bench.repeat(bench.wake)
    assert bench.do(script, "flexion") == is_on and not bench.lines


@pytest.mark.parametrize("channels", [1, 2])
def test_few_sensors_wake_by_neither_two_moves_nor_two_holds(channels):
    bench = Bench(chosen(None, ("fist",)), ("fist",), channels)
    for move in (QUICK, HOLD):
        assert not bench.do((STILL + move * 2 + STILL * 3).format("g"), "fist")
    assert bench.do((STILL + HOLD * 3 + STILL).format("g"), "fist")


def test_an_arm_whose_gesture_is_hardly_louder_than_its_rest_need_not_be_so_still():
    script = STILL + ("g" * 25 + "~" * 7) * 2 + "~" * 10
    benches = [Bench(chosen(pattern="slow"), GESTURES, rest=rest) for rest in (0.1, 3.0)]
    assert [bench.do(script, bench.wake) for bench in benches] == [False, True]


def test_the_hold_that_locks_is_no_part_of_waking():
    bench = Bench(Setup({"fist": Binding("lock")}, Wake("fist", is_slow=True)), GESTURES)
    assert [bench.repeat("fist") for _ in range(3)] == [True, False, True]


@pytest.mark.parametrize("electrodes", [None, (1,)], ids=["ring", "one sensor"])
def test_a_faint_slow_arm_with_one_gesture_wakes_and_plays(electrodes):
    def signal(recording):
        return as_sensors(recording, electrodes) if electrodes else recording

    def slowly(start):
        """Two seconds to rise, one and a half held, and four to fade."""
        efforts = [*np.linspace(0.2, 1, 8), *[1] * 6, *np.linspace(1, 0.05, 16)]
        return [
            Cue("flexion", start + i / 4, start + (i + 1) / 4, effort=effort)
            for i, effort in enumerate(efforts)
        ]

    model = train([signal(each) for each in calibration_rounds(("flexion",), strength=0.2)])
    cues = [cue for start in (3, 12, 21, 32) for cue in slowly(start)]
    arm = simulator(1, Skill(timing=0, slips=0, effort_spread=0.05), strength=0.2)
    recording = record_schedule(arm, Schedule(tuple(cues), cues[-1].stop + 1))
    setup = Setups(KIM.changed(pace=Pace.OWN), model.gestures).current
    run = run_control(model, signal(recording), setup)
    assert [news.change for news in run.news] == [Change.WOKE]
    assert run.lines and float(run.lines[0].split()[0]) > 32


def test_a_preset_starts_with_keys_off_and_says_what_it_lacks(model, tmp_path):
    model.save(tmp_path / "m")
    moves = moves_at(fist=(3.5, 4.5, 11, 12), flexion=(1, 6.5, 14.5), extension=(8.5,))
    command = ["control", "--model", tmp_path / "m", "--dry-run", "--preset", "mouse"]
    done = flexbeat(*command, "--source", f"replay:{write_csv(tmp_path / 'r.csv', moves)}")
    words = [line.split()[1] for line in done.stdout.splitlines()]
    assert words[0] == "wake" and set(words[1:]) == {"move"}
    assert "Mouse needs 5 gestures. There is none for Left click." in done.stderr


def test_the_window_says_what_a_preset_lacks(at_home):
    at_home.go("Other games", "Mouse")
    assert "There is none for Left click" in at_home.screen()
    at_home.click("Slides")
    assert "There is none" not in at_home.screen()


def test_long_holds_wake_and_work_no_button(at_home):
    at_home.stream.set_autoplay(False)
    at_home.go("Other games", "Wake and point", "More: Pattern", "Less: Wake gesture", "Done")
    assert "Hold Bend in twice" in at_home.screen()
    at_home.click("Try it")
    at_home.wait(2)
    for _ in range(2):
        at_home.gesture(at_home.model.gestures.index("flexion") + 1, 4)
        at_home.wait(1)
    assert "Keys on" in at_home.screen()


@pytest.mark.parametrize("keys", [{"maps": ("fist=w",)}, {"keys": "slides"}])
def test_other_keys_keep_the_players_wake_gesture(keys):
    wake = Wake("flexion", is_slow=True, idle_seconds=30)
    kim = Setups(KIM, GESTURES).changing(Setup(wake=wake))
    setup = chosen(kim, **keys)
    assert setup.wake == wake and "flexion" not in setup.bindings
    assert chosen(kim, no_wake=True, **keys).wake is None


def test_a_bare_map_gets_a_wake_gesture_only_where_an_arm_presses_real_keys():
    assert chosen(maps=("fist=w",)).wake is None
    assert chosen(maps=("fist=w",), is_at_risk=True).wake == Wake("open")
    assert chosen(maps=("fist=w", "flexion=lock"), is_at_risk=True).wake == Wake("flexion")


W, LOCK = {"action": "w", "mode": "hold"}, {"action": "lock", "mode": "hold"}
OLD_WAKE = {"gesture": "fist", "is_slow": False, "idle_seconds": 30.0, "turns_off": True}


def stored(bindings, wake):
    return {"setups": {"Doom": {"bindings": bindings, "wake": wake}}}


@pytest.mark.parametrize(
    ("old", "wake"),
    [
        ({"bindings": {"fist": W}}, Wake("open")),
        ({"bindings": {"fist": W, "flexion": LOCK}}, Wake("flexion")),
        (stored({"fist": W, "flexion": LOCK}, None), Wake("flexion")),
        (stored({"fist": W}, None), None),
        (stored({"fist": W}, OLD_WAKE), Wake("fist")),
        (
            stored({"fist": W}, OLD_WAKE | {"is_slow": True, "idle_seconds": 10}),
            Wake("fist", True, 10),
        ),
    ],
)
def test_old_set_ups_become_safe_as_they_are_read(old, wake):
    text = json.dumps({"id": 1, "name": "Kim", "arm": "right"} | old)
    kim = msgspec.json.decode(text, type=Profile)
    setup = Setups(kim, GESTURES).current
    assert setup == Setup({"fist": Binding("w")}, wake)
    assert setup.wake_turns_off == (wake is not None and wake.gesture != "fist")
    assert msgspec.json.decode(msgspec.json.encode(kim), type=Profile) == kim


@pytest.mark.parametrize(
    "setup", [Setup({"fist": Binding("lock")}), Setup({}, Wake("fist", False, 30))]
)
def test_what_is_chosen_today_is_not_taken_for_an_old_default(store, setup):
    kim = store.save_profile(Setups(store.create_profile("Kim"), GESTURES).changing(setup))
    assert kim.setups == {"My keys": setup}
