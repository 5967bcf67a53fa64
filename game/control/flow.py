"""Gesture control from the menu: choosing the keys, teaching, trying, and running it."""

from calibration.profiles.bindings import Setup
from calibration.profiles.records import Reach, Reason
from calibration.worker.messages import Answer, LearnDailyLife
from game.control.bindings_screen import BindingsExits, BindingsScreen
from game.control.control_screen import ControlScreen
from game.control.daily_life_screen import DailyLifeScreen
from game.control.session import ControlSession, open_keyboard
from game.control.settings_screen import SetupSettingsScreen
from game.control.setups import Setups
from game.control.setups_screen import SetupsScreen
from game.control.try_screen import TryScreen
from game.session.session import Session
from game.system.key_output.keyboard import COUNTDOWN_SECONDS, OutputError
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context
from game.ui.training_screen import TrainingScreen
from game.ui.widgets.button import by_gesture
from game.ui.window import Window
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording


class ControlFlow:
    def __init__(self, context: Context, session: Session, window: Window, home: Action) -> None:
        self._context, self._session, self._window, self._home = context, session, window, home
        self._gestures = session.model.gestures
        self._followed: Model | None = None

    def edit(self) -> None:
        context, session = self._context, self._session
        player, gestures = session.player, self._gestures
        self._keep_followed()
        model = session.model.current
        assert model is not None
        has_motion = session.stream.source.motion_rate is not None
        exits = BindingsExits(
            SetupsScreen(context, player, gestures, self.edit).show,
            SetupSettingsScreen(context, player, model, self.edit, has_motion=has_motion).show,
            self._teach if session.stream.follows_cues else None,
            self._try_it,
            self._start,
            self._home,
        )
        BindingsScreen(context, player, model, exits, has_motion=has_motion).show()

    def _setup(self) -> Setup:
        """What is tried or started is saved, so that `flexbeat control` does the same."""
        setups = Setups(self._session.player.profile, self._gestures)
        if not self._session.player.profile.setups:
            self._session.player.save(setups.choosing(setups.name))
        return setups.current

    def _try_it(self) -> None:
        def start() -> None:
            self.edit()  # the trial must end before the real thing takes the stream
            self._start()

        stream = self._session.stream
        TryScreen(self._context, self._setup(), stream, self._follow, start, self.edit).show()

    def _start(self) -> None:
        setup, stream = self._setup(), self._session.stream
        try:
            keyboard = open_keyboard(setup)
        except OutputError as error:
            self._tell("Keys cannot be sent", str(error))
            return
        control = ControlSession(setup, stream, keyboard, COUNTDOWN_SECONDS, aligned=self._follow)
        ControlScreen(self._context, control, keyboard, self._window, self.edit).show()

    def _follow(self, model: Model) -> None:
        self._followed = model

    def _keep_followed(self) -> None:
        model, self._followed = self._followed, None
        if model is not None and self._session.stream.follows_cues:
            self._session.model.adopt(model, Reason.ALIGNMENT, "Flexbeat followed the band's slip.")

    def _teach(self) -> None:
        session = self._session
        session.model.stop_learning()
        session.spare_worker.start()

        def recorded(recording: Recording) -> None:
            worker, heading = session.spare_worker.take(), "Learning your daily life"
            worker.submit(LearnDailyLife(), [recording], session.model.current)
            TrainingScreen(
                self._context, heading, worker, self._taught, self._failed, self.edit
            ).show()

        DailyLifeScreen(self._context, session.stream, recorded, self.edit).show()

    def _taught(self, reply: Answer[None]) -> None:
        if reply.model is None:
            self._failed("Your arm hardly moved, so there was nothing to learn.")
            return
        self._session.model.adopt(
            reply.model, Reason.DAILY_LIFE, "Flexbeat learnt your daily life."
        )
        text = (
            "Moves like those are now less likely to press a key. You can teach it more any time."
        )
        self._tell("Thank you", text)

    def _failed(self, reason: str) -> None:
        choices = [
            ("Try again", by_gesture(self._teach, Reach.SETTINGS)),
            ("Back", by_gesture(self.edit)),
        ]
        NoticeScreen(self._context, "Nothing was learnt", reason, choices).show()

    def _tell(self, heading: str, text: str) -> None:
        NoticeScreen(self._context, heading, text, [("OK", self.edit)]).show()
