"""Calibrating a person: wear, check, choose, record, train, try."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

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
from calibration.profiles.records import Calibration, Pace, Reach, Reason
from calibration.worker.messages import Answer, Calibrate
from game.calibrate.choose_gestures_screen import ChooseGesturesScreen
from game.calibrate.rounds_screen import Remedies, RoundsScreen, RoundsTask
from game.calibrate.signal_check_screen import SignalCheckScreen
from game.calibrate.try_it_screen import Review, TryItScreen
from game.calibrate.wear_screen import StickOnScreen, WearScreen
from game.session.armbands import remember, remembered_spec
from game.session.session import Session
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.training_screen import TrainingScreen
from game.ui.widgets.button import by_gesture
from gestures.errors import SourceError
from gestures.recordings.recording import Recording
from gestures.vocabulary import title


class CalibrationFlow:
    """Every finished round is saved, so a calibration that is cut short can be taken up again."""

    def __init__(
        self,
        context: Context,
        session: Session,
        rng: np.random.Generator,
        home: Action,
        play: Action,
    ) -> None:
        self._context, self._rng, self._home, self._play = context, rng, home, play
        self._store, self._stream, self._player = session.store, session.stream, session.player
        self._model, self._spare_worker = session.model, session.spare_worker
        self._current = Calibration((), (), Pace.SLOW)

    def start(self) -> None:
        if not self._stream.follows_cues:
            raise SourceError(
                "A replay cannot follow calibration cues. Calibrate with an armband or the "
                "simulator, or make a model from recordings with `flexbeat train`."
            )
        sensor = self._stream.source.sensor
        if sensor.is_ring:
            WearScreen(self._context, self.check_signal, self._home).show()
        else:
            StickOnScreen(self._context, sensor, self.check_signal, self._home).show()

    def check_signal(self) -> None:
        SignalCheckScreen(
            self._context,
            self._stream,
            self._model.judge_signal,
            self._choose_gestures,
            self.start,
            "Step 2 of 4",
        ).show()

    def try_it(self, review: Review | None = None) -> None:
        self._model.start_recognising()
        TryItScreen(self._context, self._stream, self._play, self._home, review).show()

    def _choose_gestures(self) -> None:
        source, profile = self._stream.source, self._player.profile
        if source.spec and remembered_spec(self._store) == source.spec:
            remember(self._store, source)  # the signal check may have shown what kind it is
        usual = self._model.gestures or (profile.gestures if source.sensor.is_ring else ())
        ChooseGesturesScreen(
            self._context,
            profile.changed(gestures=usual),
            source.sensor,
            self.begin,
            self.check_signal,
        ).show()

    def begin(
        self, gestures: tuple[str, ...], pace: Pace, rounds: Sequence[Recording] = ()
    ) -> None:
        profile = self._player.profile
        # Someone who cannot calibrate to a beat cannot play to one. Settings can undo this.
        waits = profile.notes_wait or (pace is Pace.OWN and profile.pace is not Pace.OWN)
        if self._player.plan.notes_wait is not None:
            waits = profile.notes_wait
        self._player.change(gestures=gestures, pace=pace, notes_wait=waits)
        self._current = self._store.begin_calibration(
            self._player.profile,
            gestures,
            pace,
            simulated=self._stream.simulated,
            sensor=self._model.sensor,
        )
        self._current.rounds += rounds
        self._store.save_calibration(self._current)
        self._record()

    def unfinished(self) -> Calibration | None:
        if not self._stream.follows_cues:
            return None
        found = self._store.unfinished_calibration(
            self._player.profile, simulated=self._stream.simulated, sensor=self._model.sensor
        )
        shape = (self._stream.source.channels, self._stream.source.rate)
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
            f"If you have taken the {self._stream.source.sensor.noun} off since then, "
            "it is better to start again."
        )
        choices = [
            ("Carry on", by_gesture(self._record, Reach.SETTINGS)),
            ("Start again", by_gesture(self.start, Reach.SETTINGS)),
            ("Back", by_gesture(self._home)),
        ]
        NoticeScreen(self._context, "Finish calibrating", text, choices).show()

    def _redo(self, verdict: Verdict, gesture: str) -> None:
        """Record one gesture afresh. Its old repetitions go only once the new ones are there."""
        current, rounds = self._current, list[Recording]()

        def done() -> None:
            current.rounds = without_gesture(current.rounds, gesture) + rounds
            self._train()

        plan = partial(self._plan, redo_order(gesture))
        cancel = ("Cancel", by_gesture(partial(self._review, verdict)))
        self._show(
            RoundsTask(f"Redo: {title(gesture)}", current.gestures, plan, rounds, done, cancel)
        )

    def _drop(self, gesture: str) -> None:
        """Nothing changes until the rest are learnt, so that it can be cancelled."""
        current = self._current
        rounds = without_gesture(current.rounds, gesture)
        gestures = tuple(name for name in current.gestures if name != gesture)
        self._learn(replace(current, rounds=rounds, gestures=gestures))

    def _plan(self, order: list[Move] | None = None) -> Schedule | list[Move]:
        current, rng = self._current, self._rng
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
                cancel=("Stop", by_gesture(self._home)),
                total=ROUNDS,
                changed=partial(self._store.save_calibration, current),
                step="Step 4 of 4",
                unanswered=Remedies(self.check_signal, self._at_own_pace),
            )
        )

    def _at_own_pace(self) -> None:
        """The rounds that were answered are kept."""
        self.begin(self._current.gestures, Pace.OWN, self._current.rounds)

    def _show(self, task: RoundsTask) -> None:
        self._spare_worker.start()
        RoundsScreen(self._context, self._stream, task).show()

    def _train(self) -> None:
        self._store.save_calibration(self._current)
        self._learn(self._current)

    def _learn(self, calibration: Calibration) -> None:
        worker = self._spare_worker.take()
        worker.submit(Calibrate(calibration.gestures), calibration.rounds)
        done, failed = partial(self._trained, calibration), partial(self._failed, calibration)
        TrainingScreen(
            self._context, "Learning your gestures", worker, done, failed, self._home
        ).show()

    def _trained(self, calibration: Calibration, reply: Answer[Verdict]) -> None:
        assert reply.model is not None
        with self._store.database.transaction():
            if calibration is not self._current:
                self._store.save_calibration(calibration)
            self._model.adopt(reply.model, Reason.CALIBRATION)
            self._player.change(gestures=reply.model.gestures)
        self._current = calibration
        self._review(reply.report)

    def _review(self, verdict: Verdict) -> None:
        redo, on_the_beat = partial(self._redo, verdict), self._current.pace is not Pace.OWN
        self.try_it(Review(verdict, self.start, redo, self._drop, on_the_beat))

    def _failed(self, calibration: Calibration, reason: str) -> None:
        choices: list[Choice] = [
            ("Record again", by_gesture(self.check_signal, Reach.SETTINGS)),
            ("Try again", by_gesture(partial(self._learn, calibration), Reach.SETTINGS)),
            ("Home", by_gesture(self._home)),
        ]
        NoticeScreen(self._context, "That did not work", reason, choices).show()
