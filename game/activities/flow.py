"""From choosing a song, a game or today's plan to its results."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import cast

import numpy as np

from calibration.profiles.casebook import Fault
from calibration.profiles.plays import Play
from calibration.profiles.records import Reach
from calibration.storage.database import StoreError
from game.activities.base.causes import Cause
from game.activities.base.game import Game, PlaySetup
from game.activities.base.play_screen import PlayHost, Staging
from game.activities.base.playthrough import Playthrough
from game.activities.base.rest_screen import RestScreen
from game.activities.base.rests import RestPlanner
from game.activities.catalogue import Catalogue
from game.activities.coach import Coach
from game.activities.journey.flow import JourneyFlow
from game.activities.journey.rewards import opening_day
from game.activities.journey.ways import Way
from game.activities.results_screen import Outcome, ResultsScreen
from game.activities.rhythm.game import RHYTHM
from game.activities.rhythm.levels import added_levels_folder
from game.activities.song_menus import SongMenus
from game.audio.library import is_song_id
from game.audio.render import Performance
from game.audio.score import load_song
from game.session.faults import note_fault
from game.session.mix import Part
from game.session.session import Session
from game.ui.choices_screen import Entry
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.widgets.button import by_gesture

_OF_NOTES = (Cause.LATE, Cause.EARLY, Cause.NOT_HELD)


@dataclass(frozen=True)
class ActivityExits:
    """Where this flow leads. `played` is told of every finished play. `after_play` goes on to
    what it is given, once it has asked how the day went if that is due. `hurts` asks about pain,
    and `rest` says what to do about it."""

    home: Action
    therapist: Action
    calibrate: Action
    check_band: Action
    add_music: Action
    played: Callable[[Play], None]
    after_play: Callable[[Action], None]
    hurts: Action
    rest: Action


class ActivityFlow:
    def __init__(
        self,
        context: Context,
        session: Session,
        games: Catalogue,
        rng: np.random.Generator,
        exits: ActivityExits,
    ) -> None:
        self._context, self._games, self._rng, self._exits = context, games, rng, exits
        self._player, self._stream, self._model = session.player, session.stream, session.model
        self._following_plan = False
        self._after_tests: Action | None = None  # what a scheduled test has come before
        self._tests_put_off: date | None = None
        self._scenery, self._staging = "", Staging()  # the results keep those of the play
        self._leave = partial(exits.after_play, exits.home)
        self.rests = RestPlanner()
        self.journey = JourneyFlow(
            context, self._player, self.ways, exits.home, simulated=self._stream.simulated
        )
        play = partial(self._pick, RHYTHM)
        self.songs = SongMenus(context, self.coach, play, exits.add_music, exits.home)

    def coach(self) -> Coach:
        player = self._player
        return Coach(player.history, player.now().date(), simulated=self._stream.simulated)

    def mix(self) -> list[Part]:
        gestures = self._model.gestures or self._player.profile.gestures
        calm = self._player.profile.settings.calm
        return self.coach().mix(self._games.between_songs, gestures, calm=calm)

    def ways(self) -> list[Way]:
        """Every game but the songs, in the order in which they open."""
        coach, calm = self.coach(), self._player.profile.settings.calm
        ways = [
            Way(
                game.id,
                game.title_for(calm=calm),
                game.about,
                game.picture_for(calm=calm),
                opening_day(game.id),
                is_open=coach.is_open(game),
                suits=coach.suits(game, self._model.gestures),
                takes_song=bool(game.tune),
                start=partial(self.pick, game.id),
            )
            for game in self._games.between_songs
        ]
        return sorted(ways, key=lambda way: (not way.is_open, way.day))

    def assessments(self) -> list[Entry]:
        return [
            (game.title, game.about, by_gesture(partial(self._pick, game, None), Reach.PLAN))
            for game in self._games.assessments
        ]

    def explain_level_files(self) -> None:
        text = (
            f"Levels are short text files. Put them in {added_levels_folder()} and they appear on "
            "the map of levels. The command `flexbeat levels --new NAME` writes one to start from."
        )
        NoticeScreen(
            self._context, "Add a song level", text, [("OK", self._exits.therapist)]
        ).show()

    def pick(self, name: str | None, song: str | None = None) -> None:
        """`name` is a song's, or the id of a game or an assessment. A skill game takes a `song`."""
        self._pick(*self._games.find(name, song))

    def follow_plan(self) -> None:
        if self._player.is_guest or not self._stream.follows_cues:
            self.pick(None)
        else:
            self._following_plan = True
            self._tests_first(self._next_exercise)

    def _next_exercise(self) -> None:
        name = self.coach().next_exercise(self._games.between_songs, self._model.gestures)
        self._following_plan, self._after_tests = True, None
        self._start(*self._games.find(name))

    def _pick(self, game: Game, level: str | None) -> None:
        self._following_plan, self._after_tests = False, None
        start = partial(self._start, game, level)
        start() if game.is_assessment else self._tests_first(start)

    def _tests_first(self, then: Action) -> None:
        """Whatever the player chose, so that a test always finds the arm fresh."""
        may_come = self._stream.follows_cues and self._tests_put_off != self._player.now().date()
        test = self.coach().test_due() if may_come else None
        self._after_tests = partial(self._tests_first, then) if test else None
        self._start(*self._games.find(test)) if test else then()

    def _put_off_tests(self, then: Action) -> None:
        self._tests_put_off = self._player.now().date()
        then()

    def _is_day_over(self, coach: Coach) -> bool:
        """A test may meet a small goal by itself, with another test or a chosen song to come."""
        is_more = self._after_tests and (coach.test_due() or not self._following_plan)
        return coach.is_done() and not is_more

    def _start(self, game: Game, level: str | None) -> None:
        context, model, plan = self._context, self._model, self._player.plan
        again = partial(self._start, game, level)
        home: Action = self._leave
        hurts = (
            self._exits.hurts if self._stream.follows_cues and not self._player.is_guest else None
        )
        is_therapists = game.is_assessment and not self._after_tests
        if hurts and not is_therapists and self.coach().hurts():
            self._exits.rest()
            return
        model.take_retrained()
        if model.current is None:
            self._exits.calibrate()
            return
        if owed := self.rests.rest_owed(plan, context.clock()):
            RestScreen(context, self.rests, owed, again, home, hurts=hurts).show()
            return
        fit = self.coach().fit(self._player.profile, model.current, game)
        setup = PlaySetup(fit, self._rng, level, self._stream.source.recording)
        rules = game.rules(setup)
        model.start_recognising(standard=game.is_assessment)
        finish, keep = partial(self._finish, game, again), partial(self._keep, game)
        music = rules.music
        stage = load_song(music.song).stage if isinstance(music, Performance) else ""
        staging = self.journey.staging(stage, fit.plays)
        put_off = None
        if self._after_tests:  # one that was left must not come again before the next song
            put_off = partial(self._put_off_tests, self._after_tests)
            home = partial(self._put_off_tests, home)
        host = PlayHost(
            self._stream,
            self.rests,
            plan.rest_seconds,
            game.is_assessment,
            finish,
            keep,
            again,
            home,
            staging,
            partial(game.rules, setup),
            not (self._player.is_guest or self.coach().has_tried(game)),
            hurts=hurts,
            put_off=put_off,
        )
        screen = game.screen(context, rules, host)
        self._scenery, self._staging = screen.scenery, staging
        screen.show()

    def _end(self, game: Game, playthrough: Playthrough) -> Play:
        play = playthrough.summary(game.id, self._player.now())
        self.rests.played(play.seconds, self._context.clock())
        if playthrough.sensor_failed:
            note_fault(self._player, Fault.LOST_SIGNAL, simulated=play.source == "sim")
        return play

    def _keep(self, game: Game, playthrough: Playthrough) -> None:
        """A play was left part way. The moves made in it still count."""
        play = self._end(game, playthrough)
        if play.repetitions and not self._player.is_guest:
            self._player.history.add(play)

    def _finish(self, game: Game, again: Action, playthrough: Playthrough) -> None:
        play = self._end(game, playthrough)
        self._exits.played(play)
        choices: list[Choice] = [("Play again", by_gesture(again))]
        outcome = Outcome(game, play, None, "", choices, self._scenery, staging=self._staging)
        self._save_and_show(outcome, playthrough)

    def _save_and_show(self, outcome: Outcome, playthrough: Playthrough) -> None:
        play, home = outcome.play, self._leave
        if not self._player.is_guest:
            try:
                coach = self.coach()
                best, opened = coach.bests(play.activity).get(play.level), coach.open_levels()
                outcome = replace(outcome, play=(play := self._player.history.add(play)))
            except StoreError as error:
                retry = partial(self._save_and_show, outcome, playthrough)
                choices: list[Choice] = [
                    ("Try again", by_gesture(retry)),
                    ("Do not save", self._exits.home),
                ]
                NoticeScreen(
                    self._context, "This result is not saved yet", str(error), choices, 0
                ).show()
                return
            if self._stream.follows_cues:
                outcome = replace(
                    outcome,
                    best=best.score if best and not play.is_beyond_plan else None,
                    ends_the_day=self._is_day_over(coach),
                    remark=self._remark(coach, play, opened),
                    choices=self._onward(coach, outcome),
                    cause=_worth_telling(playthrough.causes.main(), outcome.game),
                    check_band=self._exits.check_band,
                    worn=self._stream.source.sensor.noun,
                )
        self._model.learn_from(playthrough.recordings)
        ResultsScreen(self._context, outcome, self._player, self._model, home).show()

    def _onward(self, coach: Coach, outcome: Outcome) -> list[Choice]:
        level, levels, (again,) = outcome.play.level, coach.open_levels(), outcome.choices
        if self._after_tests and not self._is_day_over(coach):
            return [("Next", by_gesture(self._after_tests))]
        if outcome.game.is_assessment and not self._after_tests:
            return [("Therapist", by_gesture(self._exits.therapist, Reach.PLAN))]
        if coach.is_done():
            label, more = ("Play more", self.follow_plan) if self._following_plan else again
            return [
                (label, by_gesture(partial(self._exits.after_play, cast(Action, more)))),
                ("Done for today", by_gesture(self._leave)),
            ]
        if self._following_plan:
            return [again, ("Next", by_gesture(self._next_exercise))]
        if outcome.game is not RHYTHM:
            return [again]
        if level in levels[:-1]:
            following = partial(self._start, RHYTHM, levels[levels.index(level) + 1])
            return [again, ("Next level", by_gesture(following))]
        songs = self.songs.show_own_music if is_song_id(level) else self.songs.show_songs
        return [("Songs", by_gesture(songs)), again]

    def _remark(self, coach: Coach, play: Play, opened_before: list[str]) -> str:
        if coach.is_day_off():
            return "Today is a day off, so there are no stars."
        if play.is_beyond_plan and not self._after_tests:
            return "Today's plan was already done, so there are no stars."
        goal, dose, opened = coach.plan.goal, coach.dose(), coach.open_levels()
        if goal.is_met(dose):
            sentences = ["Today's plan is done!"]
        else:
            sentences = [f"Today: {goal.progress_words(dose)}."]
        if len(opened) > len(opened_before):
            sentences.append(f"Level {opened[-1]} is open!")
        if self.journey.has_news():
            sentences.append("Something new is waiting at home.")
        return " ".join(sentences)


def _worth_telling(cause: Cause | None, game: Game) -> Cause | None:
    """An assessment is meant to be hard, and advice about notes fits only songs."""
    if game.is_assessment or (game is not RHYTHM and cause in _OF_NOTES):
        return None
    return cause
