"""A returning player: check how the band sits, and recalibrate only if that is not enough."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from calibration.procedure.band_check import BandReport, check_schedule, recalibration_schedule
from calibration.procedure.cues import Schedule
from calibration.profiles.records import Pace, Reason
from calibration.worker.messages import Message
from game.calibrate.rounds_screen import RoundsScreen, RoundsTask
from game.calibrate.training_screen import TrainingScreen
from game.ui.notice_screen import Choice, NoticeScreen
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.vocabulary import join_words, title

if TYPE_CHECKING:
    from game.app.app import App


class BandFlow:
    def __init__(self, app: "App") -> None:
        self._app = app
        self._then: Callable[[], None] = lambda: None
        self._rounds: list[Recording] = []

    def check(self, then: Callable[[], None] | None = None) -> None:
        self._then = then or self._app.flow.home
        schedule = check_schedule(self._base_model())
        self._record("Checking how the band sits", schedule, "check", self._checked)

    def recalibrate(self, then: Callable[[], None] | None = None) -> None:
        self._then = then or self._app.flow.home
        schedule = recalibration_schedule(self._base_model().gestures)
        self._record("Quick recalibration", schedule, "recalibrate", self._recalibrated)

    def _base_model(self) -> Model:
        stored = self._app.session.stored_model(aligned=False)
        assert stored is not None
        return stored.model

    def _record(
        self, heading: str, schedule: Schedule, job: str, done: Callable[[Message], None]
    ) -> None:
        app = self._app
        app.session.stop_learning()
        model, self._rounds = self._base_model(), []
        own_pace = app.session.player.pace is Pace.OWN
        plan = [cue.move for cue in schedule.cues] if own_pace else schedule

        def recorded() -> None:
            worker = app.take_worker()
            worker.submit(job, self._rounds, model)
            app.show(TrainingScreen(app, heading, worker, done, self._failed))

        app.ready_worker()
        skip = ("Skip", self._then)
        task = RoundsTask(heading, model.gestures, lambda: plan, self._rounds, recorded, skip)
        app.show(RoundsScreen(app, task))

    def _checked(self, reply: Message) -> None:
        report = BandReport(**reply.fields)
        if reply.model is not None:
            news = f"The band is {report.placement}, and Flexbeat is ready for it."
            self._app.session.adopt(reply.model, Reason.ALIGNMENT, news)
            self._then()
            return
        if not report.moved:
            self._offer(
                "Flexbeat saw no movement",
                "Check that every pod touches the skin, and hold each gesture as it is shown.",
                ("Check again", partial(self.check, self._then)),
                ("See the signal", self._app.flow.show_signal),
            )
            return
        self._offer(
            "Your gestures look different today",
            "That is normal. Holding each of them once will put it right.",
            ("Recalibrate", partial(self.recalibrate, self._then)),
            ("Check again", partial(self.check, self._then)),
        )

    def _recalibrated(self, reply: Message) -> None:
        session = self._app.session
        if reply.model is None:
            missed = join_words([title(gesture) for gesture in reply.fields["missed"]])
            text = f"Flexbeat saw no movement for {missed}, so nothing was changed."
            self._offer("Once more?", text, ("Try again", partial(self.recalibrate, self._then)))
            return
        session.store.add_recording(
            session.player, self._rounds[0], simulated=session.link.simulated
        )
        session.adopt(
            reply.model, Reason.RECALIBRATION, "Recalibrated, together with all earlier days."
        )
        self._then()

    def _failed(self, reason: str) -> None:
        self._offer(
            "That did not work",
            reason,
            ("Check again", partial(self.check, self._then)),
            ("See the signal", self._app.flow.show_signal),
        )

    def _offer(self, heading: str, text: str, *choices: Choice) -> None:
        self._app.show(NoticeScreen(self._app, heading, text, [*choices, ("Skip", self._then)]))
