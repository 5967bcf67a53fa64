"""Importing recordings that are dropped on the window, for the player whose turn it is."""

import os
import re
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Thread

from calibration.procedure.importing import NoRestError, RecordingImport
from calibration.worker.messages import Answer, ImportReport, LearnImport
from game.record.overview import contents_of, overview_of
from game.record.preview_screen import Preview, PreviewScreen, ReadingScreen
from game.record.rate_screen import RateScreen
from game.session.session import Session
from game.ui.choices_screen import MOST_ENTRIES, ChoicesScreen, Entry
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context, Screen
from game.ui.training_screen import TrainingScreen
from gestures.errors import FlexbeatError, RecordingError
from gestures.recordings.collection import Expected, label_counts, origins_of, read_together
from gestures.recordings.compatibility import UnknownRateError, require_alike, require_known_rate
from gestures.recordings.read import ReadResult
from gestures.recordings.read_options import NO_READ_OPTIONS, ReadOptions
from gestures.vocabulary import REST, join_words, title

_POINTS = 550
_Reading = tuple[list[ReadResult], list[str]]


def _titles(gestures: Sequence[str]) -> str:
    return join_words([title(gesture) for gesture in gestures])


class ImportFlow:
    """Nothing is stored until the preview is accepted. `changed` leads on from a new model."""

    def __init__(self, context: Context, session: Session, back: Action, changed: Action) -> None:
        self._context, self._session, self._back, self._changed = context, session, back, changed
        self._paths: list[Path] = []
        self._behind: Action = back
        self._screen: Screen | None = None

    def take(self, path: Path, current: Screen) -> None:
        """Files that are dropped together arrive one by one, so each joins those before it."""
        if current is not self._screen:
            self._paths, self._behind = [], current.show
        if path not in self._paths:
            self._paths.append(path)
        self._read(NO_READ_OPTIONS)

    def _read(self, answers: ReadOptions) -> None:
        """`answers` are what the user has been asked so far."""
        names, reading = [str(path) for path in self._paths], Future[_Reading]()
        expected = Expected((REST, *self._session.player.profile.gestures), may_be_new=True)

        def read() -> None:
            told: list[str] = []
            try:
                results = read_together(names, answers, told.append, expected)
                require_known_rate(recordings := [result.recording for result in results])
                require_alike(recordings)
                reading.set_result((results, told))
            except Exception as error:  # the screen raises it again, on the main thread
                reading.set_exception(error)

        def poll() -> None:
            if reading.done():
                try:
                    self._preview(*reading.result(), answers)
                except UnknownRateError:
                    self._ask_for_rate(answers)
                except FlexbeatError as error:
                    self._refuse(str(error))

        # It starts on the next frame, when all that were dropped together have arrived.
        thread = Thread(target=read, daemon=True)
        self._show(ReadingScreen(self._context, self._name(), thread.start, poll, self._behind))

    def _preview(self, results: list[ReadResult], told: list[str], answers: ReadOptions) -> None:
        player, recordings = self._session.player, [result.recording for result in results]
        counts, first = label_counts(results), recordings[0]
        try:
            planned = RecordingImport(self._session.store, player.profile, recordings)
            action, outcome = ("Import", partial(self._learn, planned)), self._outcome(planned)
        except NoRestError:
            action = ("Choose rest", partial(self._ask_for_rest, list(counts), answers))
            outcome = "No label is called rest. Choose the one that is the relaxed arm."
        except FlexbeatError as error:
            action, outcome = None, self._plain(str(error))
            if not counts:
                outcome = (
                    "There are no labels to learn from. Drop a folder with a file for each "
                    "gesture, named rest, fist and so on."
                )

        places = list(dict.fromkeys(origins_of(results).values()))
        doubts = [*told, *(w for r in results for w in (*r.recording.warnings, *r.guesses))]
        preview = Preview(
            heading=f"Import for {player.profile.name}?" if action else "This cannot be imported",
            facts=f"{self._name()}: {contents_of(recordings)}",
            overview=overview_of(recordings, _POINTS),
            seconds={label: count / first.rate for label, count in counts.items()},
            origin=f"Labels from {places[0]}" if len(places) == 1 else "Labels",
            outcome=outcome,
            doubts=list(dict.fromkeys(filter(None, map(self._plain, doubts)))),
        )
        self._show(PreviewScreen(self._context, preview, action, self._behind))

    def _outcome(self, planned: RecordingImport) -> str:
        name = self._session.player.profile.name
        if planned.earlier is not None:
            return f"This updates {name}'s recogniser. The one from before is kept, for undoing."
        return f"This makes a new calibration for {name}, with {_titles(planned.gestures)}."

    def _ask_for_rate(self, answers: ReadOptions) -> None:
        def given(rate: float) -> None:
            self._read(replace(answers, usual_rate=rate))  # a file that tells its own keeps it

        self._show(RateScreen(self._context, self._name(), given, self._behind))

    def _ask_for_rest(self, labels: Sequence[str], answers: ReadOptions) -> None:
        entries: list[Entry] = [
            (each, "", partial(self._read, replace(answers, rest=each))) for each in labels
        ]
        text = "Flexbeat needs to know what the arm looks like when it does nothing."
        heading, back = "Which label is the relaxed arm?", partial(self._read, answers)
        self._show(ChoicesScreen(self._context, heading, text, entries[:MOST_ENTRIES], back))

    def _learn(self, planned: RecordingImport) -> None:
        worker = self._session.spare_worker.take()
        worker.submit(LearnImport(planned.gestures), planned.recordings, planned.earlier)
        done, heading = partial(self._save, planned), "Learning from the recordings"
        TrainingScreen(self._context, heading, worker, done, self._refuse, self._behind).show()

    def _save(self, planned: RecordingImport, reply: Answer[ImportReport]) -> None:
        assert reply.model is not None
        model = self._session.model
        verdict = reply.report.verdict
        model.stop()  # or what it is learning from play would replace the import
        before = model.stored()
        try:
            text = planned.save(reply.model, verdict, reply.report.relearnt, _titles)
        except RecordingError as error:
            self._refuse(str(error))
            return
        model.reload()
        after = model.stored()
        is_in_use = after is not None and (before is None or before.id != after.id)
        if not is_in_use and not self._session.stream.absent:
            text += " It is used when an armband like the one in the files is connected."
        then = self._changed if is_in_use and model.current else self._back
        NoticeScreen(self._context, "Imported", text, [("OK", then)]).show()

    def _refuse(self, cause: str) -> None:
        text, self._paths = self._plain(cause) or cause, []
        if "--" in cause:
            text += " If the file is misread, the command flexbeat inspect can help."
        self._show(NoticeScreen(self._context, "Not imported", text, [("OK", self._behind)]))

    def _show(self, screen: Screen) -> None:
        self._screen, screen.takes_files = screen, True
        screen.show()

    def _name(self) -> str:
        first, others = self._paths[0].name, len(self._paths) - 1
        return f"{first} and {others} more" if others else first

    def _plain(self, message: str) -> str:
        """Without long paths, or advice that needs a terminal."""
        for path in self._paths:
            message = message.replace(f"{path.parent}{os.sep}", "")
        sentences = re.split(r"(?<=\.) ", message)
        return " ".join(sentence for sentence in sentences if "--" not in sentence)
