"""Writing recordings: whole, or as they arrive, so that a crash keeps what was recorded."""

import csv
import io
import os
from collections import deque
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.io.files import write_atomically
from gestures.recordings import content, names, repairs
from gestures.recordings.compatibility import require_known_rate
from gestures.recordings.formats import heading
from gestures.recordings.formats.edf import edf_bytes
from gestures.recordings.formats.motion import HEAD as MOTION_HEAD
from gestures.recordings.formats.motion import motion_lines, motion_path
from gestures.recordings.labels.marks import FORMULA_SIGNS, lone_marks, missing_among
from gestures.recordings.recording import DEFAULT_RATE, Recording
from gestures.signal.motion import Motion

WRITTEN_SUFFIXES = (".csv", ".edf")
_ROWS_AT_ONCE = 20_000


def write_recording(recording: Recording, path: str | os.PathLike[str]) -> None:
    """As plain CSV or as EDF+, by the file's suffix. Any motion goes into a file beside it."""
    file = Path(path)
    if file.suffix.lower() not in WRITTEN_SUFFIXES:
        raise RecordingError(f"Cannot tell how to write {file}. End its name in .csv or .edf.")
    require_known_rate([recording])
    is_edf = file.suffix.lower() == ".edf"
    write_atomically(file, edf_bytes(recording) if is_edf else _csv_bytes(recording))
    if recording.motion is not None:
        write_atomically(motion_path(file), MOTION_HEAD + motion_lines(recording.motion))
    else:
        remove_motion(file)  # it belonged to the recording that this one has replaced


def remove_motion(recording: Path) -> None:
    with suppress(OSError):
        motion_path(recording).unlink()


def _csv_bytes(recording: Recording) -> bytes:
    # Without a number for each, two holds of one gesture in a row would read back as one.
    has_clips = any(a.stop == b.start and a.label == b.label for a, b in pairwise(recording.spans))
    head = _head(_facts(recording), recording.channels, recording.unit, has_clips=has_clips)
    edges = {0, len(recording), *range(0, len(recording), _ROWS_AT_ONCE)}
    edges |= {edge for span in recording.spans for edge in (span.start, span.stop)}
    parts, spans, is_whole = [head], deque(recording.spans), _is_whole(recording.samples)
    for start, stop in pairwise(sorted(edges)):
        while spans and spans[0].stop <= start:
            spans.popleft()
        is_labelled = bool(spans) and spans[0].start <= start
        cells = [spans[0].label if is_labelled else ""]
        if has_clips:
            cells.append(str(len(recording.spans) - len(spans) + 1) if is_labelled else "")
        parts.append(_lines(recording.samples[start:stop], cells, is_whole))
    return b"".join(parts)


def _facts(recording: Recording) -> list[str]:
    """Only what reading would otherwise get wrong, as other programs expect the header first."""
    samples, spans, is_envelope = recording.samples, list(recording.spans), recording.is_envelope
    seems_envelope = content.is_envelope(samples, recording.rate)
    is_myo = content.is_myo_raw(samples) and not (is_envelope or seems_envelope)
    facts = [] if is_myo and recording.rate == DEFAULT_RATE else [heading.rate_line(recording.rate)]
    if is_envelope != seems_envelope:
        facts.append(heading.kind_line(is_envelope=is_envelope))
    some = content.judged(samples) if len(samples) else samples
    seems_faulty = len(samples) > 0 and (
        content.wrap_of(some)
        or repairs.copies_of(samples)
        or repairs.hum_of(recording)
        or lone_marks(spans, len(samples))
        or missing_among(spans)
        or (len(spans) > 1 and spans[-1].start == len(samples) - 1)  # as if its line was cut
    )
    return [*facts, heading.AS_WRITTEN] if seems_faulty else facts


def require_new_file(path: Path) -> None:
    if path.exists() or not path.parent.is_dir():
        cause = "exists already" if path.exists() else "is in a folder that does not exist"
        raise RecordingError(f"{path} {cause}. Choose another name.")


def _head(
    facts: list[str], channels: int, unit: str | None = None, *, has_clips: bool = False
) -> bytes:
    ending = f" ({unit})" if unit and names.known_unit(unit) else ""
    header = [f"emg{i + 1}{ending}" for i in range(channels)]
    header += ["label", "clip_id"] if has_clips else ["label"]
    return "".join([*(f"# {fact}\n" for fact in facts), ",".join(header), "\n"]).encode()


def _is_whole(samples: Floats) -> bool:
    pieces = (samples[i : i + _ROWS_AT_ONCE] for i in range(0, len(samples), _ROWS_AT_ONCE))
    return all(((each == each.round()) & (np.abs(each) < 1e15)).all() for each in pieces)


def _lines(samples: Floats, cells: list[str], is_whole: bool) -> bytes:
    """Each line ends on `cells`, of which the first is the label."""
    text, (label, *others) = io.StringIO(), cells
    # The mark keeps a spreadsheet from running a label as a formula. The reader takes it off.
    label = f"'{label}" if label.startswith(FORMULA_SIGNS) and len(label) > 1 else label
    csv.writer(text, lineterminator="\n").writerow(["", label, *others])
    # NumPy writes the fewest digits that read back as the same number.
    rows = samples.astype(np.int64 if is_whole else np.float32).astype(str).tolist()
    ending = text.getvalue()
    return "".join(",".join(row) + ending for row in rows).encode()


class RecordingWriter:
    """The file is made with the first samples, and never replaces another."""

    def __init__(
        self, path: Path, channels: int, rate: float, is_envelope: bool | None = None
    ) -> None:
        require_new_file(path)
        self.path, self.rate = path, rate
        self.samples = 0
        self._synced = 0
        self._files: dict[Path, io.BufferedWriter] = {}
        self._channels, self._is_envelope = channels, is_envelope
        self._head = b""

    def close(self) -> None:
        for file in self._files.values():
            with suppress(OSError):  # the disk is full, which `write` has told
                file.close()

    def write(self, samples: Floats, label: str = "", motion: Motion | None = None) -> None:
        """The times of `motion` are seconds into the file."""
        try:
            if not self._files:
                remove_motion(self.path)  # of a recording of this name that has been deleted
                self._head = _head(self._facts(samples), self._channels)
            self._append(self.path, self._head, _lines(samples, [label], _is_whole(samples)))
            self.samples += len(samples)
            if motion is not None:
                self._append(motion_path(self.path), MOTION_HEAD, motion_lines(motion))
            if self.samples - self._synced >= self.rate:  # a power cut then costs a second
                for file in self._files.values():
                    os.fsync(file.fileno())
                self._synced = self.samples
        except OSError as error:
            raise RecordingError(
                f"Cannot write {self.path}: {error.strerror}. What came before is kept. "
                "Make room, or choose another folder."
            ) from error

    def _facts(self, first: Floats) -> list[str]:
        """A Myo's file needs none. Other amplifiers have its shape, but not its values."""
        is_myo = self._channels == content.ARMBAND and self.rate == DEFAULT_RATE
        if is_myo and not self._is_envelope and first.any() and content.has_myo_values(first):
            return []
        kind = (
            [] if self._is_envelope is None else [heading.kind_line(is_envelope=self._is_envelope)]
        )
        return [heading.rate_line(self.rate), *kind]

    def _append(self, path: Path, head: bytes, lines: bytes) -> None:
        if path not in self._files:
            self._files[path] = path.open("xb")
            self._files[path].write(head)
        self._files[path].write(lines)
        self._files[path].flush()
