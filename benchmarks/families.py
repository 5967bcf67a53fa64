"""Fifteen simulated families and one clinic run six weeks through one folder."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

import shutil
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path

import click
import numpy as np

from benchmarks import tables
from benchmarks.following_the_plan import PlanFollower
from calibration.link.linking import link_at_clinic, link_at_home, move_link
from calibration.link.sync import sync_all
from calibration.profiles.casebook import CheckIn, Fault, Feeling
from calibration.profiles.plays import SONGS, Play
from calibration.profiles.store import Store
from game.caseload.alerts import Kind, read_caseload
from game.session.difficulty import Difficulty, next_difficulty
from game.session.faults import note_fault
from game.session.player import Player

DAYS = 42
_START = datetime(2026, 1, 5, 9, tzinfo=UTC)
_EVENING = timedelta(hours=8)
_MOST_PLAYS = 4  # in a day, after which anyone gives up
_CLOCKS = (-20_000, -400, -9, 12, 26_000)  # days ahead
_FAINT = "severe,faint"


@dataclass(frozen=True)
class Story:
    """On some day of weeks 2 to 4, what `happens` begins, and should bring the alert `expected`.

    `levels` are the difficulties at which a made-up player hits 80%, before and from that day.
    `arms` are the simulator's, for those who play through the simulated signal.
    """

    name: str
    expected: Kind | None = None
    happens: str = ""
    levels: tuple[float, float] = (5, 5)
    arms: tuple[str, str] | None = None
    days_a_week: tuple[int, ...] = (3, 4, 5, 6)
    has_wrong_clock: bool = False
    notes_wait: bool = False


STORIES = (
    Story("Plays every day", days_a_week=(7,), levels=(8, 8)),
    Story("Plays two or three days a week", days_a_week=(2, 3)),
    Story("Has a sensor that fails once", happens="fault"),
    Story("Faint and slow, one gesture", levels=(1, 1), arms=(f"{_FAINT},sensors=1",) * 2),
    Story("Faint and slow, notes wait", levels=(7, 7), arms=(_FAINT,) * 2, notes_wait=True),
    Story("Has a wrong clock", has_wrong_clock=True),
    Story("Stops, but still opens the game", Kind.STOPPED, "stop"),
    Story("The same, with a wrong clock", Kind.STOPPED, "stop", has_wrong_clock=True),
    Story("Links, and never begins", Kind.STOPPED, "never"),
    Story("Stops, and never opens the game", Kind.NOT_SYNCED, "vanish"),
    Story("Plays on, but the folder stops syncing", Kind.NOT_SYNCED, "cut"),
    Story(
        "Can no longer hit the notes",
        Kind.STRUGGLING,
        levels=(2, -3),
        arms=("moderate", f"{_FAINT},tense,tiring"),
        days_a_week=(3, 4),
    ),
    Story(
        "Gets much slower",
        Kind.STRUGGLING,
        levels=(7, 2.5),
        arms=("mild", "severe"),
        days_a_week=(3, 4),
    ),
    Story("Says once that it hurt", Kind.PAIN, "pain"),
    Story("Has a sensor that keeps failing", Kind.SENSOR, "faults"),
)


@dataclass
class Outcome:
    """`alerts` are those of each morning's look. The trouble began on the evening of `onset`."""

    story: Story
    onset: int
    alerts: list[list[Kind]] = field(default_factory=list)

    @property
    def well(self) -> list[list[Kind]]:
        return self.alerts[: self.onset + 1] if self.story.expected else self.alerts

    @property
    def troubled(self) -> list[list[Kind]]:
        return self.alerts[len(self.well) :]

    @property
    def delay(self) -> int | None:
        return next((day for day, alerts in enumerate(self.troubled, 1) if alerts), None)

    @property
    def is_right_at_the_end(self) -> bool:
        return self.alerts[-1] == ([self.story.expected] if self.story.expected else [])


class Family:
    """With a store and a clock of its own."""

    def __init__(self, story: Story, folder: Path, rng: np.random.Generator) -> None:
        self.story, self._folder, self._rng = story, folder, rng
        self.days_a_week = int(rng.choice(story.days_a_week))
        self._days = _days_of_play(self.days_a_week, rng)
        earliest = rng.integers(10, 22)
        onset = min(day for day in self._days if day >= earliest)
        self.outcome = Outcome(story, 0 if story.happens == "never" else onset)
        self._ahead = timedelta(days=int(rng.choice(_CLOCKS)) if story.has_wrong_clock else 0)
        self._now = _START + _EVENING + self._ahead
        self.store = Store(folder / "store", lambda: self._now)
        self._follower: PlanFollower | None = None

    def link(self, code: str, shared: Path, *, signal: bool) -> None:
        profile = link_at_home(self.store, code, shared).profile
        self._player, self._shared = Player(self.store, profile), shared
        if signal and self.story.arms:
            seed = int(self._rng.integers(10**6))
            self._follower = PlanFollower(self.store, self.story.arms[0], profile, seed)

    def live(self, day: int) -> None:
        self._now = _START + _EVENING + timedelta(days=day) + self._ahead
        happens, onset = self.story.happens if day >= self.outcome.onset else "", self.outcome.onset
        if happens == "cut" and day == onset:  # home goes on with a copy that nothing carries over
            copy = shutil.copytree(self._shared, self._folder / "cut off")
            move_link(self.store, self._player.profile, copy)
        if happens in ("stop", "never") and self._rng.random() < 0.6:
            sync_all(self.store)
        if day not in self._days or happens in ("stop", "never", "vanish"):
            return
        sync_all(self.store)
        history = self._player.history
        for _ in range(_MOST_PLAYS):
            if not history.is_done(self._now.date(), simulated=True):
                self._play(is_after=day >= onset)
                self._now += timedelta(minutes=3)
        if happens == "faults" or (happens == "fault" and day == onset):
            note_fault(self._player, Fault.LOST_SIGNAL, simulated=True)
        pain = Feeling.A_LITTLE if happens == "pain" and day == onset else Feeling.NOT_AT_ALL
        history.casebook.add(CheckIn, simulated=True, pain=pain, tiredness=Feeling.A_LITTLE)
        sync_all(self.store)

    def _play(self, *, is_after: bool) -> None:
        if self._follower and self.story.arms:
            self._follower.become(self.story.arms[is_after])
            self._follower.play_next(self._now)
            return
        history, rng = self._player.history, self._rng
        step = next_difficulty(history.latest(SONGS, 1, simulated=True), history.plan()).step
        notes = round(2 * Difficulty(step).notes_a_minute)
        odds = 4 * np.exp(0.5 * (self.story.levels[is_after] - step + 0.7 * rng.normal()))
        hits = int(rng.binomial(notes, odds / (1 + odds)))
        figures = (120.0, 100 * hits, 0, notes, hits, 0, (hits + notes) // 2, True, step)
        waits = {"notes_wait": 1.0} if self.story.notes_wait else {}
        history.add(Play(self._now, SONGS, "1", "Made up", "sim", *figures, measures=waits))


def _days_of_play(days_a_week: int, rng: np.random.Generator) -> set[int]:
    """By habit, but for one week in five. Two holidays of a day or two are not made up for."""
    habit, days = rng.permutation(7), set[int]()
    for monday in range(0, DAYS, 7):
        week = rng.permutation(7) if rng.random() < 0.2 else habit
        days |= {monday + int(day) for day in week[:days_a_week]}
    for first in (rng.integers(3, 18), rng.integers(24, 40)):
        days -= set(range(first, first + rng.integers(1, 3)))
    return days


def simulate(
    seed: int, stories: Sequence[Story] = STORIES, *, signal: bool = False
) -> list[Outcome]:
    """The clinic syncs and looks each morning, and deals with nothing."""
    rng, now = np.random.default_rng(seed), _START
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        (shared := Path(name) / "shared").mkdir()
        clinic = Store(Path(name) / "clinic", lambda: now)
        families = {
            story.name: Family(story, Path(name) / str(number), own)
            for number, (story, own) in enumerate(
                zip(stories, rng.spawn(len(stories)), strict=True)
            )
        }
        for store in (clinic, *(family.store for family in families.values())):
            stack.enter_context(store.database).rows("PRAGMA synchronous = OFF")
        for family in families.values():
            profile = clinic.create_profile(family.story.name)
            profile = clinic.change_profile(profile, notes_wait=family.story.notes_wait)
            amount = int(rng.choice((30, 40) if family.story.arms else (60, 100, 150)))
            clinic.history(profile).change_plan(amount=amount, days_a_week=family.days_a_week)
            family.link(link_at_clinic(clinic, profile, shared), shared, signal=signal)
        for day in range(DAYS + 1):
            now = _START + timedelta(days=day)
            sync_all(clinic)
            for row in read_caseload(clinic):
                kinds = [alert.kind for alert in row.alerts]
                families[row.case.profile.name].outcome.alerts.append(kinds)
            for family in families.values() if day < DAYS else ():
                family.live(day)
    return [family.outcome for family in families.values()]


def table_of(runs: list[list[Outcome]]) -> str:
    rows = []
    for outcomes in zip(*runs, strict=True):
        story, well = outcomes[0].story, [day for each in outcomes for day in each.well]
        delays: list[int | str] = [*sorted(each.delay for each in outcomes if each.delay)]
        delays += ["never" for each in outcomes if story.expected and not each.delay]
        told = [day for each in outcomes if each.delay for day in each.troubled[each.delay :]]
        rows.append(
            [
                story.name,
                f"`{story.expected}`" if story.expected else "None",
                f"{sum(each.is_right_at_the_end for each in outcomes)} of {len(outcomes)}",
                f"{sum(map(bool, well))} of {len(well)}",
                " to ".join(dict.fromkeys(map(str, delays[:1] + delays[-1:]))),
                f"{told.count([])} of {len(told)}" if story.expected else "",
            ]
        )
    header = ["Simulated family", "Alert", "Exactly that at the end", "Days of false alarm"]
    return tables.table([*header, "Days until named", "Later days not named"], rows)


@click.command(help=__doc__)
@click.option("--seed", default=1, help="The first.")
@click.option("--runs", default=1, help="Each has the next seed.")
@click.option("--made-up", is_flag=True, help="Make up every play, which is far quicker.")
@click.option("--write", is_flag=True, help="Put the table into benchmarks/README.md.")
def main(seed: int, runs: int, made_up: bool, write: bool) -> None:
    found = table_of([simulate(seed + run, signal=not made_up) for run in range(runs)])
    click.echo(found)
    if write:
        tables.write_document({"families-made-up" if made_up else "families": found})


if __name__ == "__main__":
    main()
