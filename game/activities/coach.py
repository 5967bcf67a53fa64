"""What one player should do next, from their plan and their history."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import cached_property

from calibration.profiles.history import Best, History
from calibration.profiles.plan import USUAL_SHARE, Dose
from calibration.profiles.plays import SONGS, Play
from calibration.profiles.records import Pace, Profile
from game.activities.base.game import Game
from game.activities.base.player_fit import PlayerFit
from game.activities.journey.progress import read_journey
from game.activities.journey.rewards import RewardKind, opening_day, rewards_of
from game.activities.party.game import GAMES as PARTY_GAMES
from game.activities.rhythm.game import RHYTHM
from game.activities.rhythm.levels import built_in_ids, open_levels
from game.audio.full_song import SHORTEST_GAME_SECONDS
from game.audio.library import SongError, SongLibrary
from game.session.difficulty import FEWEST_NOTES, USUAL_STEP, carried_on, next_difficulty
from game.session.mix import Part, most_owed
from gestures.recognition.model import Model

_FIRST_STEPS = {Pace.OWN: 2.0}  # someone who could not calibrate to a beat
_RECENT_PLAYS = 8  # which tell what the player finds hard
_LONGEST_PLANNED_SECONDS = 360
_SONGS_SHARE = 4  # they carry most of the repetitions
_WEIGHED_PLAYS = 500


class Coach:
    """With `simulated`, it sees only the simulator's plays, and otherwise only the person's."""

    def __init__(self, history: History, today: date, *, simulated: bool) -> None:
        self._history, self._today, self.simulated = history, today, simulated
        self.plan = history.plan()

    def dose(self) -> Dose:
        return self._history.dose(self._today, simulated=self.simulated)

    def is_done(self) -> bool:
        """The plan asks for no more today."""
        return self._history.is_done(self._today, simulated=self.simulated)

    def hurts(self) -> bool:
        """The player has said so today, which ends the day."""
        return self._today in self._history.casebook.painful_days(simulated=self.simulated)

    def is_day_off(self) -> bool:
        return self._history.is_day_off(self._today, simulated=self.simulated)

    def has_tried(self, game: Game) -> bool:
        return bool(self._latest(game, 1))

    def bests(self, activity: str = SONGS) -> dict[str, Best]:
        return self._history.bests(activity, simulated=self.simulated)

    def open_levels(self) -> list[str]:
        return open_levels(self.bests(), all_open=self.plan.all_levels_open)

    def open_songs(self) -> list[str]:
        """Flexbeat's full songs, in the order in which the journey brought them."""
        return [song.name for song in rewards_of(RewardKind.SONG) if self._has_reached(song.day)]

    def is_open(self, game: Game) -> bool:
        """One that a therapist has asked for is, and it stays so once it has been played."""
        return bool(self.plan.games.get(game.id)) or self._has_come(game)

    def suits(self, game: Game, gestures: tuple[str, ...]) -> bool:
        """By the gestures that the plan practises. Before any are calibrated, every game may."""
        return not gestures or game.suits(tuple(self.plan.shares_of(gestures)))

    def mix(
        self, games: Sequence[Game], gestures: tuple[str, ...], *, calm: bool = False
    ) -> list[Part]:
        """The songs and `games`, each with its share of the plan.

        Of the party games, Flexbeat chooses only the newest, or they would crowd out the skills.
        """
        reached = (game for game in PARTY_GAMES if opening_day(game.id) <= self._day)
        newest = max(reached, key=lambda game: opening_day(game.id), default=None)
        usual = {RHYTHM: _SONGS_SHARE}
        for game in games:
            is_due = game is newest if game in PARTY_GAMES else self._has_come(game)
            usual[game] = USUAL_SHARE if is_due and self.suits(game, gestures) else 0
        return [
            Part(game.id, game.title_for(calm=calm), share, self.plan.games.get(game.id))
            for game, share in usual.items()
        ]

    def fit(self, profile: Profile, model: Model, game: Game) -> PlayerFit:
        latest = self._latest(game, _RECENT_PLAYS)
        done: Counter[str] = Counter()
        for play in self._plays_today():
            done.update({name: tally.repetitions for name, tally in play.gestures.items()})
        first = _FIRST_STEPS.get(profile.pace, USUAL_STEP)
        return PlayerFit(
            model.gestures,
            self.plan,
            carried_on(latest, self.plan)
            if game.tune
            else next_difficulty(latest[:1], self.plan, first),
            profile.lateness,
            profile.notes_wait,
            dict(done),
            _misses(latest),
            _hold_misses(latest),
            self._history.count(),
            tuple(play.measures for play in latest),
            model.channels,
        )

    def test_due(self) -> str | None:
        """The id of a scheduled assessment. It stays due until taken, but for days of rest."""
        for test, apart in self.plan.tests.items():
            last = self._history.last_taken(test, self._today, simulated=self.simulated)
            if last is None or (self._today - last).days >= apart:
                return None if self.is_day_off() or self.hurts() else test
        return None

    def next_up(self, games: Sequence[Game], gestures: tuple[str, ...]) -> str:
        """The next play of today's plan, as `Catalogue.find` takes it.

        Tests come first, so that the arm is as fresh on one day as on another.
        """
        return self.test_due() or self.next_exercise(games, gestures)

    def next_exercise(self, games: Sequence[Game], gestures: tuple[str, ...]) -> str:
        """A song, or one of `games`.

        A game is met with its own tune, and then takes each song in turn.
        """
        times = self._history.times(_WEIGHED_PLAYS, simulated=self.simulated)
        owed = most_owed(self.mix(games, gestures), times)
        if game := next((each for each in games if each.id == owed), None):
            takes_song = game.tune and self.has_tried(game)
            return f"{game.id}:{self._least_heard(game)}" if takes_song else game.id
        # A level's notes are always the same, so the plan gives each only once.
        given = self._history.levels_given(simulated=self.simulated)
        levels = [level for level in built_in_ids() if level not in given]
        if levels and not any(p.completed and p.activity == SONGS for p in self._plays_today()):
            return levels[0]
        return self._least_heard(RHYTHM)

    def _latest(self, game: Game, count: int) -> list[Play]:
        """Without those from before it was played to a song, when its rules were others."""
        plays = self._history.latest(game.id, count, simulated=self.simulated)
        return [play for play in plays if play.level or not game.tune]

    def _least_heard(self, game: Game) -> str:
        heard, is_open = self._history.last_heard(simulated=self.simulated), self.open_songs()
        newest_first = sorted(rewards_of(RewardKind.SONG), key=lambda song: -song.day)
        songs = [song.name for song in newest_first if song.name in is_open]
        songs += [game.tune] if game.tune else []
        songs += [song for song in heard if _suits_the_plan(song, game)]
        return min(songs, key=lambda song: heard.get(song, 0))

    @cached_property
    def _day(self) -> int:
        return read_journey(self._history, self._today, simulated=self.simulated).day

    def _has_come(self, game: Game) -> bool:
        return self._has_reached(opening_day(game.id)) or self.has_tried(game)

    def _has_reached(self, day: int) -> bool:
        return day <= self._day or self.plan.all_levels_open

    def _plays_today(self) -> list[Play]:
        return self._history.between(self._today, self._today, simulated=self.simulated)


def _suits_the_plan(name: str, game: Game) -> bool:
    """Own music joins a player's plan once they have chosen it themselves."""
    shortest = SHORTEST_GAME_SECONDS if game.tune else 0.0
    try:
        return shortest <= SongLibrary().load(name).outline.seconds <= _LONGEST_PLANNED_SECONDS
    except SongError:
        return False


def _misses(plays: Sequence[Play]) -> dict[str, float]:
    notes, hits = Counter[str](), Counter[str]()
    for play in plays:
        notes.update({name: tally.notes for name, tally in play.gestures.items()})
        hits.update({name: tally.hits for name, tally in play.gestures.items()})
    return {name: 1 - hits[name] / n for name, n in notes.items() if n >= FEWEST_NOTES}


def _hold_misses(plays: Sequence[Play]) -> float:
    held, kept = (sum(p.measures.get(key, 0) for p in plays) for key in ("long_notes", "long_hits"))
    taps, hits = sum(p.notes for p in plays) - held, sum(p.hits for p in plays) - kept
    return hits / taps - kept / held if min(held, taps) >= FEWEST_NOTES else 0.0
