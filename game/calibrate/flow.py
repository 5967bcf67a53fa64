"""Calibrating a person: wear, check, choose, record, train, try."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from calibration.procedure.cues import (
    ROUNDS,
    Move,
    Schedule,
    redo_order,
    rhythmic_schedule,
    round_order,
)
from calibration.procedure.labelling import without_gesture
from calibration.procedure.verdict import Verdict
from calibration.profiles.records import Calibration, Pace, Reason
from calibration.worker.messages import Message
from game.calibrate.choose_gestures_screen import ChooseGesturesScreen
from game.calibrate.rounds_screen import Remedies, RoundsScreen, RoundsTask
from game.calibrate.signal_check_screen import SignalCheckScreen
from game.calibrate.training_screen import TrainingScreen
from game.calibrate.try_it_screen import TryItScreen
from game.calibrate.wear_screen import WearScreen
from game.ui.notice_screen import Choice, NoticeScreen
from gestures.errors import SourceError
from gestures.recordings.recording import Recording
from gestures.vocabulary import title

if TYPE_CHECKING:
    from game.app.app import App


class CalibrationFlow:
    """Every finished round is saved, so a calibration that is cut short can be taken up again."""

    def __init__(self, app: "App") -> None:
        self._app = app
        self._current = Calibration(0, (), Pace.SLOW)

    def start(self) -> None:
        if not self._app.session.follows_cues:
            raise SourceError(
                "A replay cannot follow calibration cues. Calibrate with an armband or the "
                "simulator, or make a model from recordings with `flexbeat train`."
            )
        self._app.show(WearScreen(self._app))

    def check_signal(self) -> None:
        app = self._app
        app.show(SignalCheckScreen(app, self._choose_gestures, self.start, "Step 2 of 4"))

    def _choose_gestures(self) -> None:
        self._app.show(ChooseGesturesScreen(self._app))

    def begin(
        self, gestures: tuple[str, ...], pace: Pace, rounds: Sequence[Recording] = ()
    ) -> None:
        session = self._app.session
        session.change_profile(session.player.changed(gestures=gestures, pace=pace))
        self._current = session.store.begin_calibration(
            session.player, gestures, pace, simulated=session.link.simulated
        )
        self._current.rounds += rounds
        session.store.save_calibration(self._current)
        self._record()

    def unfinished(self) -> Calibration | None:
        session = self._app.session
        if not session.follows_cues:
            return None
        found = session.store.unfinished_calibration(
            session.player, simulated=session.link.simulated
        )
        shape = (session.link.source.channels, session.link.source.rate)
        return (
            found if found and (found.rounds[0].channels, found.rounds[0].rate) == shape else None
        )

    def resume(self) -> None:
        self._current = self.unfinished() or self._current
        if len(self._current.rounds) >= ROUNDS:
            self._train()
            return
        text = (
            f"{len(self._current.rounds)} of {ROUNDS} rounds are recorded. "
            "If the band has been off since then, it is better to start again."
        )
        choices = [
            ("Carry on", self._record),
            ("Start again", self.start),
            ("Back", self._app.flow.home),
        ]
        self._app.show(NoticeScreen(self._app, "Finish calibrating", text, choices))

    def redo(self, gesture: str) -> None:
        """Record one gesture afresh. Its old repetitions go only once the new ones are there."""
        current, rounds = self._current, list[Recording]()

        def done() -> None:
            current.rounds = without_gesture(current.rounds, gesture) + rounds
            self._train()

        plan = partial(self._plan, redo_order(gesture))
        cancel = ("Cancel", partial(self._app.show, self._app.screen))
        self._show(
            RoundsTask(f"Redo: {title(gesture)}", current.gestures, plan, rounds, done, cancel)
        )

    def drop(self, gesture: str) -> None:
        """Nothing changes until the rest are learnt, so that it can be cancelled."""
        current = self._current
        rounds = without_gesture(current.rounds, gesture)
        gestures = tuple(name for name in current.gestures if name != gesture)
        self._learn(replace(current, rounds=rounds, gestures=gestures))

    def _plan(self, order: list[Move] | None = None) -> Schedule | list[Move]:
        current, rng = self._current, self._app.rng
        order = order or round_order(current.gestures, current.pace, rng, len(current.rounds))
        return order if current.pace is Pace.OWN else rhythmic_schedule(order, current.pace, rng)

    def _record(self) -> None:
        current = self._current
        self._show(
            RoundsTask(
                "Teach Flexbeat your gestures",
                current.gestures,
                self._plan,
                current.rounds,
                done=self._train,
                cancel=("Stop", self._app.flow.home),
                total=ROUNDS,
                changed=partial(self._app.store.save_calibration, current),
                step="Step 4 of 4",
                unanswered=Remedies(self.check_signal, self._at_own_pace),
            )
        )

    def _at_own_pace(self) -> None:
        """The rounds that were answered are kept."""
        self.begin(self._current.gestures, Pace.OWN, self._current.rounds)

    def _show(self, task: RoundsTask) -> None:
        self._app.ready_worker()
        self._app.show(RoundsScreen(self._app, task))

    def _train(self) -> None:
        self._app.store.save_calibration(self._current)
        self._learn(self._current)

    def _learn(self, calibration: Calibration) -> None:
        app, worker = self._app, self._app.take_worker()
        worker.submit("calibrate", calibration.rounds, gestures=calibration.gestures)
        done, failed = partial(self._trained, calibration), partial(self._failed, calibration)
        app.show(TrainingScreen(app, "Learning your gestures", worker, done, failed))

    def _trained(self, calibration: Calibration, reply: Message) -> None:
        assert reply.model is not None
        session = self._app.session
        with self._app.store.database.transaction():
            if calibration is not self._current:
                session.store.save_calibration(calibration)
            session.adopt(reply.model, Reason.CALIBRATION)
            session.change_profile(session.player.changed(gestures=reply.model.gestures))
        self._current = calibration
        self._app.show(TryItScreen(self._app, Verdict(**reply.fields)))

    def _failed(self, calibration: Calibration, reason: str) -> None:
        choices: list[Choice] = [
            ("Record again", self.check_signal),
            ("Try again", partial(self._learn, calibration)),
            ("Home", self._app.flow.home),
        ]
        self._app.show(NoticeScreen(self._app, "That did not work", reason, choices))
