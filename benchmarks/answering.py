"""The question about pain, answered by gesture: on purpose, and by accident.

Simulated arms, and the rest of two stroke survivors from the folder DATA, work the game's own
screens. Each is asked with one gesture, by scanning, and with two.
"""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest.mock import Mock

import click
import numpy as np

from benchmarks import moves, tables
from benchmarks.datasets import DataFolder
from calibration.procedure.simulated import record_rounds
from calibration.profiles.casebook import Feeling
from calibration.profiles.plan import Plan
from calibration.profiles.records import Pace
from calibration.profiles.store import Store
from game.app.gesture_menus import GestureMenus
from game.check_in.answers import Question
from game.check_in.flow import CheckInFlow
from game.session.live_stream import LiveStream
from game.session.player import Player
from game.ui.screen import Context, Screen
from gestures import train
from gestures.clock import ManualClock
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.sources.base import Source
from gestures.sources.replay import ReplaySource
from gestures.sources.simulated import SimulatedSource
from gestures.sources.simulator.arm import Condition, Impairment
from gestures.sources.simulator.player import Skill
from gestures.vocabulary import REST

ARMS = {
    "Able": Condition(),
    "Faint": Condition(strength=0.15),
    "Tense": Condition(impairment=Impairment(tone=0.65)),
    "Slow to let go": Condition(impairment=Impairment(release=4.0)),
}
GESTURES = ("fist", "open")
_STEP, _SONG_SECONDS, _LONGEST = 0.05, 20.0, 180.0
_REACTION, _HOLD = 0.5, 1.2


class Sitting:
    """From the end of a song until the first question has an answer, or is gone."""

    def __init__(self, model: Model, source: Source, clock: ManualClock, gestures: int) -> None:
        self.stream, self.clock = LiveStream(source, clock), clock
        self.stream.recognise_with(model)
        self.menus = GestureMenus(model, Plan(dict.fromkeys(model.gestures[gestures:], 0)))
        self.context = Context(Mock(), Mock(), clock, self._show)
        self.screen: Screen | None = None
        self._is_over: Callable[[], bool] = lambda: False

    def run(self, act: Callable[["Sitting"], None]) -> Feeling | None:
        with tempfile.TemporaryDirectory() as folder, Store(Path(folder)) as store:
            player = Player(store, store.create_profile("Kim"))
            session = Mock(store=store, player=player, stream=self.stream)
            flow = CheckInFlow(self.context, session, lambda: True, lambda: None)
            flow.ask_both(lambda: None)
            answers, end = flow.today(), self.clock() + _LONGEST
            self._is_over = lambda: answers.were_asked or self.clock() > end
            while not self._is_over():
                act(self)
            return answers.to(Question.PAIN)

    def do(self, gesture: str | None, seconds: float) -> None:
        if self.stream.simulator:
            self.stream.simulator.held = gesture
        for _ in range(round(seconds / _STEP)):
            if self._is_over():
                return
            self.clock.advance(_STEP)
            feed = self.stream.poll()
            if self.screen:
                self.screen.update(feed, _STEP)
                menu, use, settings = (
                    self.screen.menu,
                    self.screen.gesture_use,
                    self.context.settings,
                )
                self.menus.update(menu, self.stream.latest, _STEP, use, settings, band_checked=True)

    def _show(self, screen: Screen) -> None:
        self.screen = screen
        self.menus.new_screen(screen.listening_seconds)


def meaning(pain: Feeling, rng: np.random.Generator) -> Callable[[Sitting], None]:
    """Someone who watches the light and the hints, and lets each move fade before the next."""

    def act(sitting: Sitting) -> None:
        assert sitting.screen and sitting.screen.menu.focused
        hints, lit = [hint.words for hint in sitting.menus.hints], sitting.screen.menu.focused.id
        is_wanted = lit in (f"pain_{pain.value}", "thats_right")
        is_ready = bool(hints) and sitting.menus.hints[0].gesture != REST
        is_ready &= sitting.stream.latest.gesture == REST
        if is_ready and (is_wanted or "Start scanning" in hints):
            gesture, seconds = GESTURES[0], _HOLD
        elif is_ready and "Step on" in hints:
            gesture, seconds = GESTURES[1], _HOLD / 2
        else:
            sitting.do(None, _STEP)
            return
        sitting.do(None, _REACTION * rng.uniform(0.6, 1.6))
        sitting.do(gesture, seconds)
        sitting.do(None, 0.5)

    return act


def still_playing(rng: np.random.Generator, gestures: int) -> Callable[[Sitting], None]:
    """Eight more moves, spaced as notes are, and then rest."""
    left = iter(range(8))

    def act(sitting: Sitting) -> None:
        is_moving = next(left, None) is not None
        sitting.do(GESTURES[rng.integers(gestures)] if is_moving else None, rng.uniform(0.4, 1.0))
        sitting.do(None, rng.uniform(0.7, 2.5))

    return act


def twitching(rng: np.random.Generator, gestures: int) -> Callable[[Sitting], None]:
    """Six times a minute, for 0.1 to 0.4 s."""

    def act(sitting: Sitting) -> None:
        sitting.do(None, rng.exponential(10.0))
        sitting.do(GESTURES[rng.integers(gestures)], rng.uniform(0.1, 0.4))

    return act


def in_rhythm(period: float) -> Callable[[Sitting], None]:
    """Spasms of 0.8 s, which look just like moves."""

    def act(sitting: Sitting) -> None:
        sitting.do(None, period - 0.8)
        sitting.do(GESTURES[0], 0.8)

    return act


def model_of(condition: Condition) -> Model:
    """Calibrated while the arm was loose."""
    rng, loose = np.random.default_rng(0), Condition(strength=condition.strength)
    with SimulatedSource(rng, None, loose, Skill(slips=0)) as source:
        return train(record_rounds(source, GESTURES, Pace.SLOW, rng))


def simulated(
    model: Model, condition: Condition, gestures: int, seed: int, act: Callable[[Sitting], None]
) -> Feeling | None:
    clock = ManualClock()
    with SimulatedSource(np.random.default_rng(seed), clock, condition, Skill()) as source:
        sitting = Sitting(model, source, clock, gestures)
        while clock() < _SONG_SECONDS:  # which winds up a tense arm
            sitting.do(None, 1.4)
            sitting.do(GESTURES[0], 0.6)
        return sitting.run(act)


def real_rest(root: Path, gestures: int, skipped: float) -> Iterator[Feeling | None]:
    """Each day's first three trials calibrate. The other two rests are played in a loop.

    Most trials of rest open with a burst of activity, so the first `skipped` seconds may be cut.
    """
    for person in ("patient_1", "patient_2"):
        for day in DataFolder(root).stroke_days(person):
            model = train([moves.joined([each.cut(0, 3 * len(each) // 5) for each in day])])
            fifth, cut, clock = len(day[0]) // 5, round(skipped * day[0].rate), ManualClock()
            rest = moves.joined([day[0].cut(i * fifth + cut, (i + 1) * fifth) for i in (3, 4)])
            looped = np.resize(rest.samples, (round((_LONGEST + 1) * rest.rate), rest.channels))
            with ReplaySource(Recording(looped, rest.rate), clock) as source:
                yield Sitting(model, source, clock, gestures).run(lambda s: s.do(None, 1.0))


def _accidents(given: list[Feeling | None]) -> str:
    counts = Counter(given)
    return " / ".join(str(counts[feeling]) for feeling in Feeling) + f" of {len(given)}"


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--trials", default=12, help="For each cell.")
def main(data: Path, trials: int) -> None:
    rows, rng = [], np.random.default_rng(0)
    for name, condition in ARMS.items():
        model = model_of(condition)
        for count in (1, 2):
            outcomes = Counter[str]()
            for seed in range(trials):
                meant = Feeling(seed % len(Feeling))
                given = simulated(model, condition, count, seed, meaning(meant, rng))
                outcomes["right" if given == meant else "none" if given is None else "wrong"] += 1
            unmeant = [
                [simulated(model, condition, count, s, way(rng, count)) for s in range(trials)]
                for way in (still_playing, twitching)
            ]
            periods = np.arange(3.5, 15, 0.5).tolist()
            unmeant.append([simulated(model, condition, count, 0, in_rhythm(p)) for p in periods])
            on_purpose = " / ".join(str(outcomes[each]) for each in ("right", "wrong", "none"))
            rows.append([name, str(count), on_purpose, *map(_accidents, unmeant)])
    header = [
        "Simulated arm",
        "Gestures",
        "Meant: right / wrong / none",
        "Still moving",
        "Twitching",
        "Steady spasms",
    ]
    click.echo(tables.table(header, rows))
    rows = [
        [name, *(_accidents(list(real_rest(data, count, skipped))) for count in (1, 2))]
        for name, skipped in (("Whole trials", 0.0), ("Without each trial's first 2 s", 2.0))
    ]
    click.echo(tables.table(["Stroke survivors' rest", "One gesture", "Two gestures"], rows))
    click.echo("Accidents are counted as: did not hurt / a little / a lot.")


if __name__ == "__main__":
    main()
