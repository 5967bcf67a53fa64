"""A player's home and the menus around it. Here the features meet."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from calibration.profiles.plays import Play
from calibration.profiles.portraits import portraits_of
from calibration.profiles.records import Reach
from game.activities.flow import ActivityExits, ActivityFlow
from game.activities.games_screen import GamesScreen
from game.activities.hand.fitting_screen import FittingScreen
from game.activities.journey.ways import Way
from game.activities.song_menus import SongMenus
from game.app.games import GAMES, MEASURES
from game.calibrate.band_flow import BandFlow
from game.calibrate.classifier_screen import ClassifierScreen
from game.calibrate.flow import CalibrationFlow
from game.calibrate.signal_check_screen import SignalCheckScreen
from game.caseload.player_screen import PlayerScreen
from game.check_in.flow import CheckInFlow
from game.check_in.message_flow import MessageFlow
from game.check_in.screens import advice
from game.control.flow import ControlFlow
from game.link.state import reminder, summary
from game.menus.home_screen import HomeContent, HomeScreen
from game.menus.plan_screen import PlanScreen
from game.menus.plays_screen import PlaysScreen
from game.menus.settings_screen import SettingsScreen
from game.menus.templates_flow import TemplatesFlow
from game.record.import_flow import ImportFlow
from game.report.flow import edit_notes, save_report, shows_simulated
from game.report.progress_screen import ProgressScreen
from game.session.session import Session
from game.typing.flow import TypingFlow
from game.ui.choices_screen import ChoicesScreen, Entry
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context
from game.ui.widgets.button import by_gesture
from game.ui.window import Window
from gestures.errors import FlexbeatError


@dataclass(frozen=True)
class SessionHost:
    """What lies outside one player's session. `level` is what the command line asked for."""

    window: Window
    rng: np.random.Generator
    level: str | None
    played: Callable[[Play], None]
    export: Callable[[Action], None]
    link: Callable[[Action], None]
    add_music: Action
    change_armband: Action
    play_here: Action
    players: Action
    quit: Action
    is_by_gesture: Callable[[], bool]


class PlayerMenus:
    def __init__(self, context: Context, session: Session, host: SessionHost) -> None:
        self._context, self._session, self._host = context, session, host
        self._player, self._stream, self._model = session.player, session.stream, session.model
        self.calibration = CalibrationFlow(context, session, host.rng, self.home, self.play)
        self.band = BandFlow(context, session, self.home, self.show_signal)
        self.typing = TypingFlow(context, session, host.rng, self.home)
        self.check_in = CheckInFlow(context, session, host.is_by_gesture, self.home)
        self.messages = MessageFlow(context, session.player, self.home, self.therapist)
        exits = ActivityExits(
            self.home,
            self.therapist,
            self.calibration.start,
            self.band.check,
            host.add_music,
            host.played,
            self._after_play,
            self.check_in.ask_about_pain,
            self.check_in.advise,
        )
        self.activities = ActivityFlow(context, session, GAMES, host.rng, exits)
        back = self.therapist if self._stream.absent else self.home
        can_check = self._stream.follows_cues and not self._stream.absent
        changed = partial(self.band.check, back) if can_check else back
        self.importing = ImportFlow(context, session, back, changed)

    def arrive(self, goal: str | None) -> None:
        """The first screen of the session: `goal`, after whatever must come before it."""
        goals = {"play": self.play, "calibrate": self.calibration.start, "type": self.typing.menu}
        then = goals[goal] if goal else self.home
        if self._player.is_guest:
            self._model.band_checked = True
            self.play()
        elif goal in ("calibrate", "type") or not self._stream.follows_cues:
            then()
        elif self._model.current is not None:
            then() if self.activities.coach().hurts() else self.band.check(then)
        elif self._is_calibrated_for_another_sensor():
            self._offer_calibration_for_this_armband()
        elif self.calibration.unfinished():
            self.home()
        else:
            self.calibration.start()

    def home(self) -> None:
        self._session.spare_worker.release()
        self._model.band_checked = True  # or the player chose to go without
        if self._player.is_guest:
            self._host.quit()
        elif self._stream.absent:
            self._host.players()
        else:
            self._model.start_recognising()
            if message := self.messages.news():
                self.messages.show_news(message)
                return
            if self.activities.journey.has_news(may_play=not self.activities.coach().hurts()):
                self.activities.journey.show_news()
                return
            content = self._home_content()
            HomeScreen(self._context, self._player, self._model, content, self._host.players).show()

    def take_new_calibration(self) -> None:
        """A link has brought it. It was made with the band put on elsewhere."""
        self._model.stop()
        self._model.reload()
        self._model.news = "A newer calibration has come through the link."
        if self._model.current is None or not self._stream.follows_cues:
            self.home()
        else:
            self.band.check(self.home)

    def play(self) -> None:
        if self._host.level is None:
            self.activities.follow_plan()
        else:
            self.activities.pick(self._host.level)

    def games(self) -> None:
        GamesScreen(self._context, self.activities.ways(), self._pick_song, self.home).show()

    def results(self) -> None:
        unscored = [game.id for game in GAMES.assessments]
        PlaysScreen(self._context, self._player.history, unscored, self.home).show()

    def control(self) -> None:
        ControlFlow(self._context, self._session, self._host.window, self.home).edit()

    def settings(self) -> None:
        SettingsScreen(
            self._context, self._player, self._host.window, self._session.confirm_wearer, self.home
        ).show()

    def progress(self, back: Action) -> None:
        simulated = shows_simulated(self._session)
        ProgressScreen(self._context, self._player, MEASURES, back, simulated=simulated).show()

    def show_signal(self) -> None:
        SignalCheckScreen(
            self._context, self._stream, self._model.judge_signal, self.home, self.armband
        ).show()

    def armband(self) -> None:
        calibration, is_calibrated = self.calibration, self._model.current is not None
        entries: list[Entry] = []
        if is_calibrated:
            entries.append(
                ("Try gestures", "See what Flexbeat recognises", by_gesture(calibration.try_it))
            )
        sensor = self._stream.source.sensor
        contact = f"See every {sensor.electrode}'s contact"
        entries.append(("Check the signal", contact, by_gesture(self.show_signal)))
        if is_calibrated and self._stream.follows_cues:
            classifiers = ClassifierScreen(self._context, self._model, self.armband)
            when = "After it has been off, or has slipped" if sensor.is_ring else "After new pads"
            quick = by_gesture(self.band.recalibrate)
            entries += [
                (f"Check the {sensor.noun}", when, by_gesture(self.band.check)),
                ("Quick recalibration", "Hold each gesture once", quick),
                ("Undo the last thing learnt", "Go back to the recogniser before", self._undo),
                ("Recogniser", "Choose another kind", by_gesture(classifiers.show, Reach.SETTINGS)),
            ]
        if calibration.unfinished():
            resume = by_gesture(calibration.resume, Reach.SETTINGS)
            entries.append(("Finish calibrating", "Carry on where you stopped", resume))
        elif self._stream.follows_cues:
            detail = "Choose gestures and teach them afresh"
            entries.append(
                ("Calibrate again", detail, by_gesture(calibration.start, Reach.SETTINGS))
            )
        entries.append(
            ("Change armband", "Another one, or the simulator", self._host.change_armband)
        )
        text = "For when gestures are not recognised as they should be."
        ChoicesScreen(self._context, "Armband", text, entries, self.home).show()

    def therapist(self) -> None:
        context, player, back = self._context, self._player, self.therapist
        absent, mix = self._stream.absent, self.activities.mix
        report = by_gesture(
            partial(save_report, context, self._session, MEASURES, back, mix), Reach.PLAN
        )
        notes = partial(edit_notes, context, self._session, back)
        export = by_gesture(partial(self._host.export, back), Reach.PLAN)
        plan_screen = PlanScreen(context, player, self._model.gestures, back, mix, self._templates)
        writing: list[Entry] = [
            ("Messages", "Write to the player, and see what was read", self.messages.show_sent),
            ("Goals and notes", "With outside scores, for the report", notes),
        ]
        play_here = ("Play here", "With a sensor, to calibrate, play or test", self._host.play_here)
        entries: list[Entry] = [
            (
                "Plan",
                "The goal, the gestures, the games and their limits",
                by_gesture(plan_screen.open, Reach.PLAN),
            ),
            ("Progress", "Charts of the last four weeks", by_gesture(partial(self.progress, back))),
            # What a family wrote there would pass for the therapist's words.
            *([] if player.history.is_at_home() else writing),
            *([play_here] if absent else self.activities.assessments()),
            ("Save a report", "A page to print, and a CSV file", report),
            ("Link", summary(player.history.link()), partial(self._host.link, back)),
            ("Export the profile", "One file, to carry between home and clinic", export),
            ("Add a song level", "Where level files go", self.activities.explain_level_files),
        ]
        if self._stream.model is not None:
            fitting = FittingScreen(context, player, self._stream, back)
            detail = "Each site's trace, threshold and gain"
            entries.insert(2, ("Fit the hand", detail, by_gesture(fitting.show, Reach.PLAN)))
        text = "" if absent else "The two tests never change in difficulty, so that days compare."
        PlayerScreen(context, player, entries, text, self.home).show()

    def _templates(self, back: Action) -> None:
        store, profile = self._session.store, self._player.profile
        TemplatesFlow(self._context, store, GAMES.suits, back, profile).show()

    def _after_play(self, then: Action) -> None:
        """Someone too slow for the goal makes a whole day by time, and is asked then."""
        if self._player.is_guest or not self._stream.follows_cues:
            then()
            return
        coach, week = self.activities.coach(), self.activities.journey.read().week
        is_over = coach.is_done() or week[self._player.now().weekday()] >= 1
        if is_over and coach.dose().repetitions and not self.check_in.today().were_asked:
            self.check_in.ask_both(then)
        else:
            then()

    def _home_content(self) -> HomeContent:
        coach, simulated, share = self.activities.coach(), self._stream.simulated, None
        others: dict[str, Action] = {
            **({"Other games": by_gesture(self.control)} if self._model.current else {}),
            "Typing": by_gesture(self.typing.menu),
            "Your results": by_gesture(self.results),
            "Progress": by_gesture(partial(self.progress, self.home)),
            "Armband": by_gesture(self.armband),
            "Settings": by_gesture(self.settings),
            "Therapist": by_gesture(self.therapist, Reach.PLAN),
        }
        main: Entry
        is_resting = coach.hurts()
        if self._model.current is not None:
            goal, dose = coach.plan.goal, coach.dose()
            detail, share = goal.progress_words(dose), goal.done(dose) / goal.amount
            if simulated:
                detail = f"{detail} (simulated)"
            main = ("Today's plan", detail, by_gesture(self.activities.follow_plan))
            # The largest button never invites more than the plan asks.
            journey = by_gesture(self.activities.journey.show)
            if is_resting:
                detail = advice(calm=self._player.profile.settings.calm)
                main, share = ("Time to rest", detail, by_gesture(self.check_in.advise)), None
            elif coach.is_day_off():
                main, share = ("A day off!", self._why_a_day_off(), journey), 1.0
            elif goal.is_met(dose):
                main = ("Done for today!", detail, journey)
        elif self.calibration.unfinished():
            main = ("Finish calibrating", "Carry on where you stopped", self.calibration.resume)
        else:
            detail = "Teach Flexbeat your gestures, in about a minute"
            main = ("Calibrate", detail, self.calibration.start)
        profile, journey_flow = self._player.profile, self.activities.journey
        ways = self.activities.ways() if self._model.current else []
        may_ask = self._model.current is not None and self._stream.follows_cues and not is_resting
        return HomeContent(
            main,
            share,
            portrait=portraits_of(self._session.store.profiles())[profile.id],
            hat=journey_flow.staging("", 0).hat,
            songs=by_gesture(self.activities.songs.show_songs),
            covers=coach.open_songs()[-3:],
            games=by_gesture(self.games),
            pictures=[way.picture for way in ways if way.is_open],
            journey=journey_flow.tile,
            others=others,
            is_resting=is_resting,
            hurts=by_gesture(self.check_in.ask_about_pain) if may_ask else None,
            message=by_gesture(self.messages.look_again) if self.messages.messages.sent() else None,
            has_unread=bool(self.messages.waiting()),
            reminder=reminder(self._player.history.link(), self._player.now()),
        )

    def _pick_song(self, way: Way) -> None:
        coach, add_music = self.activities.coach, self._host.add_music
        SongMenus(self._context, coach, way.start, add_music, self.games, way.title).show_songs()

    def _why_a_day_off(self) -> str:
        """Any day with practice brings one nearer, but the journey counts only whole days."""
        journey = self.activities.journey.read()
        if journey.week_done < journey.week_goal:
            return "Short days count too, so it is time to rest."
        return "This week's days are done."

    def _is_calibrated_for_another_sensor(self) -> bool:
        others = self._session.store.sensors(self._player.profile)
        return bool(others) and not (self._stream.simulated or self.calibration.unfinished())

    def _offer_calibration_for_this_armband(self) -> None:
        source, name = self._stream.source, self._player.profile.name
        if source.channels == 1:
            shape = f"It has one channel at {source.rate:g} Hz."
        else:
            shape = f"It has {source.channels} channels at {source.rate:g} Hz."
        text = (
            f"{shape} It needs a calibration of its own, which takes about a minute. "
            f"{name}'s calibration for the other kind is kept."
        )
        choices = [
            ("Calibrate", self.calibration.start),
            ("Change armband", self._host.change_armband),
        ]
        heading = f"This is another kind of {'armband' if source.sensor.is_ring else 'sensor'}"
        NoticeScreen(self._context, heading, text, choices).show()

    def _undo(self) -> None:
        try:
            self._model.undo()
        except FlexbeatError as error:
            self._model.news = str(error)
        self.home()
