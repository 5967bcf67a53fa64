"""Taking recordings from files into a profile."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from calibration.procedure.verdict import Verdict, calibrate, spelt_as, verdict_on_lessons
from calibration.profiles.records import MAX_GESTURES, Profile, Reason
from calibration.profiles.sensors import line_suiting, new_line_for
from calibration.profiles.store import Store
from gestures.errors import RecordingError
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.adaptation.daily_life import with_daily_life_of
from gestures.recognition.model import Model
from gestures.recognition.training import classes_of
from gestures.recordings.compatibility import require_alike, require_known_rate
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST, join_words

MAX_MINUTES = 120
_MOST_PROBLEMS = 4


class NoRestError(RecordingError):
    """The recordings have gestures, but none is known to be the relaxed arm."""


def import_recordings(store: Store, profile: Profile, recordings: Sequence[Recording]) -> str:
    """All or nothing. Returns what happened, in words."""
    planned = RecordingImport(store, profile, recordings)
    return planned.save(*learn_import(planned.recordings, planned.earlier, planned.gestures))


def learn_import(
    recordings: list[Recording], earlier: Model | None, gestures: list[str]
) -> tuple[Model, Verdict, list[str]]:
    """The slow part. Last come the classes that were relearnt, if it updates `earlier`."""
    if earlier is None:
        return *calibrate(recordings, gestures), []
    result = adapt(earlier, recordings)
    return result.model, verdict_on_lessons(result.model, recordings), list(result.relearnt)


class RecordingImport:
    """An import that has been checked, and has changed nothing yet.

    With only some of the person's gestures, or no labels, the recordings update the `earlier`
    model. Otherwise they are a new calibration for `gestures`.
    """

    def __init__(self, store: Store, profile: Profile, recordings: Sequence[Recording]) -> None:
        require_known_rate(recordings)
        require_alike(recordings)
        if sum(recording.seconds for recording in recordings) > 60 * MAX_MINUTES:
            raise RecordingError(
                f"A profile takes at most {MAX_MINUTES} minutes at once. Choose fewer recordings."
            )
        self._store, self._profile, first = store, profile, recordings[0]
        if (line := line_suiting(store, profile, first)) is None:
            line = new_line_for(store, profile, first)
        stored = store.current_model(profile, simulated=False, aligned=False, sensor=line)
        if stored and stored.model.unit_warning(first):  # the armband would stop working
            raise RecordingError(
                f"{first.name} seems to be in another unit than {profile.name}'s calibration, as "
                "volts are from counts. Convert the files, or import them into a new player."
            )
        self._line = line
        self._replaced = stored.model if stored else None
        is_ring = stored.model.statistics.is_ring if stored else not first.is_envelope
        self.recordings = [replace(each, is_ring=is_ring) for each in recordings]
        labels = {span.label.casefold() for recording in recordings for span in recording.spans}
        self.earlier: Model | None = None
        self.gestures: list[str] = []
        if stored and labels < {name.casefold() for name in stored.model.classes}:
            self.earlier = stored.model
        else:
            self._plan_calibration()

    def _plan_calibration(self) -> None:
        rest, *self.gestures = classes = classes_of(self.recordings)
        if rest != REST:
            raise NoRestError(f"No label is `{REST}`. Name that of the relaxed arm with --rest.")
        if len(self.gestures) > MAX_GESTURES:
            raise RecordingError(
                f"The game takes up to {MAX_GESTURES} gestures, and these files have "
                f"{len(self.gestures)}. Leave some out."
            )
        self.recordings = spelt_as(classes, self.recordings)

    def save(
        self,
        model: Model,
        verdict: Verdict,
        relearnt: list[str],
        listed: Callable[[list[str]], str] = join_words,
    ) -> str:
        """Takes what `learn_import` gave, and returns what happened, in words.

        `listed` puts a calibration's gestures into words.
        """
        store, profile, line = self._store, self._profile, self._line
        if verdict.has_failed and self._replaced is not None:
            kept = f"No gesture in these recordings works, so {profile.name}'s recogniser is kept."
            raise RecordingError(" ".join([kept, *verdict.problems[:_MOST_PROBLEMS]]))
        if self.earlier is not None:
            with store.database.transaction():
                for recording in self.recordings:
                    store.add_recording(profile, recording, simulated=False, sensor=line)
                store.add_model(profile, model, Reason.RECALIBRATION, simulated=False, sensor=line)
            done = f"{profile.name}'s recogniser has relearnt {join_words(relearnt)}."
            return " ".join([done, *verdict.problems])
        model = with_daily_life_of(self._replaced, model)
        with store.database.transaction():
            calibration = store.begin_calibration(
                profile, self.gestures, profile.pace, simulated=False, sensor=line
            )
            store.save_calibration(replace(calibration, rounds=self.recordings))
            store.add_model(profile, model, Reason.CALIBRATION, simulated=False, sensor=line)
            store.change_profile(profile, gestures=model.gestures)
        done = f"{profile.name} is calibrated for {listed(self.gestures)}."
        if verdict.has_failed:
            done = f"{profile.name}'s recordings are stored, but no gesture in them works."
        words = [done, *verdict.problems]
        if self.recordings[0].is_envelope:
            words.append(
                "The files are envelopes, so this is for sensors on a serial port, not an armband."
            )
        return " ".join(words)
