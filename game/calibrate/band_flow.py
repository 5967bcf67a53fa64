"""A returning player: check how the band sits, and recalibrate only if that is not enough."""

from collections.abc import Callable
from functools import partial
from typing import Any

from calibration.procedure.band_check import BandReport, check_schedule, recalibration_schedule
from calibration.procedure.cues import Schedule
from calibration.profiles.casebook import Fault
from calibration.profiles.records import Pace, Reason
from calibration.worker.messages import Answer, CheckBand, Job, Recalibrate
from game.calibrate.rounds_screen import RoundsScreen, RoundsTask
from game.session.faults import note_fault
from game.session.session import Session
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.training_screen import TrainingScreen
from game.ui.widgets.button import by_gesture
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.vocabulary import join_words, title


class BandFlow:
    def __init__(
        self, context: Context, session: Session, home: Action, show_signal: Action
    ) -> None:
        self._context, self._session = context, session
        self._home, self._show_signal = home, show_signal
        self._then: Action = lambda: None
        self._rounds: list[Recording] = []
        self._failures = 0

    def check(self, then: Action | None = None) -> None:
        self._then = then or self._home
        schedule = check_schedule(self._base_model())
        is_ring = self._session.stream.source.sensor.is_ring
        heading = "Checking how the band sits" if is_ring else "Checking the sensors"
        self._record(heading, schedule, CheckBand(), self._checked)

    def recalibrate(self, then: Action | None = None) -> None:
        self._then = then or self._home
        schedule = recalibration_schedule(self._base_model().gestures)
        self._record("Quick recalibration", schedule, Recalibrate(), self._recalibrated)

    def _base_model(self) -> Model:
        stored = self._session.model.stored(aligned=False)
        assert stored is not None
        return stored.model

    def _record(
        self, heading: str, schedule: Schedule, job: Job, done: Callable[[Answer[Any]], None]
    ) -> None:
        session = self._session
        session.model.stop_learning()
        model, self._rounds = self._base_model(), []
        own_pace = session.player.profile.pace is Pace.OWN
        plan = [cue.move for cue in schedule.cues] if own_pace else schedule

        def recorded() -> None:
            worker = session.spare_worker.take()
            worker.submit(job, self._rounds, model)
            TrainingScreen(self._context, heading, worker, done, self._failed, self._home).show()

        session.spare_worker.start()
        skip = ("Skip", by_gesture(self._then))
        task = RoundsTask(heading, model.gestures, lambda: plan, self._rounds, recorded, skip)
        RoundsScreen(self._context, session.stream, task).show()

    def _checked(self, reply: Answer[BandReport]) -> None:
        report = reply.report
        if reply.model is not None:
            self._session.model.adopt(reply.model, Reason.ALIGNMENT, report.news)
            self._then()
            return
        if not report.moved:
            electrode = self._session.stream.source.sensor.electrode
            text = (
                f"Check that every {electrode} touches the skin, and hold each gesture "
                "as it is shown."
            )
            self._failures += 1
            if self._failures > 1:  # once, the band may simply not have been on yet
                simulated = self._session.stream.simulated
                note_fault(self._session.player, Fault.FAILED_CHECK, simulated=simulated)
            self._failed(text, "Flexbeat saw no movement")
            return
        self._offer(
            "Your gestures look different today",
            "That is normal. Holding each of them once will put it right.",
            ("Recalibrate", partial(self.recalibrate, self._then)),
            ("Check again", partial(self.check, self._then)),
        )

    def _recalibrated(self, reply: Answer[list[str]]) -> None:
        session = self._session
        if reply.model is None:
            missed = join_words([title(gesture) for gesture in reply.report])
            text = f"Flexbeat saw no movement for {missed}, so nothing was changed."
            self._offer("Once more?", text, ("Try again", partial(self.recalibrate, self._then)))
            return
        session.store.add_recording(
            session.player.profile,
            self._rounds[0],
            simulated=session.stream.simulated,
            sensor=session.model.sensor,
        )
        session.model.adopt(
            reply.model, Reason.RECALIBRATION, "Recalibrated, together with all earlier days."
        )
        self._then()

    def _failed(self, reason: str, heading: str = "That did not work") -> None:
        again = ("Check again", partial(self.check, self._then))
        self._offer(heading, reason, again, ("See the signal", self._show_signal))

    def _offer(self, heading: str, text: str, *ways: Choice) -> None:
        choices = [(label, by_gesture(way)) for label, way in (*ways, ("Skip", self._then))]
        notice = NoticeScreen(self._context, heading, text, choices)
        notice.prompts = ("band_differs",)
        notice.show()
