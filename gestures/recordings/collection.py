"""Files and folders that are read together, so that their names can be their labels."""

import os
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from gestures.recordings import folders
from gestures.recordings.formats.label_files import label_files_in, labels_by_file
from gestures.recordings.labelling import FILE_NAME
from gestures.recordings.labels import marks
from gestures.recordings.labels.from_names import Naming, is_known, naming_of
from gestures.recordings.rate import BY_SIGNAL, GUESSED
from gestures.recordings.read import ReadResult, read_file, without_hum
from gestures.recordings.read_options import BY_FILE, BY_FOLDER, HUM, NAMES, ReadOptions
from gestures.recordings.recording import Recording, Span
from gestures.vocabulary import REST, join_words

FOLDER_NAME = "the folder's name"
Tell = Callable[[str], None]
_INDEXES = ("labels.csv", "labels.tsv", "metadata.csv")
_LEVELS = 3  # of folders above a file, whose names may be its label


@dataclass(frozen=True)
class Expected:
    """For a person who has `gestures` already, as files that are meant to have no labels have
    names too. Only these names are labels, unless the set `may_be_new` and looks like one."""

    gestures: Collection[str]
    may_be_new: bool = False


def read_recording(
    path: str | os.PathLike[str],
    rate: float | None = None,
    *,
    channels: str | Sequence[str | int] | None = None,
    label_column: str | int | None = None,
    labels_from: str | os.PathLike[str] | None = None,
    part: str | None = None,
    samples_per_row: int | None = None,
    keep: str | Sequence[str] = (),
) -> Recording:
    """Read a file of any kind. Repairs and doubts are in the recording's `warnings`.

    The arguments overrule the file. Columns are names or numbers from 1, as in `"2-9"`.
    """
    if channels is not None and not isinstance(channels, str):
        channels = ",".join(map(str, channels))
    options = ReadOptions(
        rate,
        channels,
        None if label_column is None else str(label_column),
        labels_from=None if labels_from is None else os.fspath(labels_from),
        part=part,
        samples_per_row=samples_per_row,
        keep=(keep,) if isinstance(keep, str) else tuple(keep),
    )
    return _named([read_file(path, options)], options, None, lambda _: None)[0].recording


def read_recordings(
    *paths: str | os.PathLike[str], rate: float | None = None, labels_from: str | None = None
) -> list[Recording]:
    """Read files and folders together. Those with no labels get them from their names.

    What concerns them all is in the first one's `warnings`.
    """
    told: list[str] = []
    options = ReadOptions(rate, labels_from=labels_from)
    first, *others = (
        r.recording
        for r in read_together([os.fspath(path) for path in paths], options, told.append)
    )
    return [replace(first, warnings=(*told, *first.warnings)), *others]


def read_together(
    arguments: Iterable[str],
    read_options: ReadOptions,
    warn: Tell,
    expected: Expected | None = None,
) -> list[ReadResult]:
    listed, with_hum = cache(label_files_in), replace(read_options, keep=(*read_options.keep, HUM))

    def read_one(name: str) -> ReadResult:
        return read_file(name, with_hum, label_files=listed(Path(name).parent))

    results = list(folders.read_each(list(arguments), read_one, warn))
    if read_options.wants_labels and read_options.labels_from is None:
        results = _indexed(results, read_options)
    return _named(without_hum(_of_one_kind(results), read_options), read_options, expected, warn)


def label_counts(results: Sequence[ReadResult]) -> dict[str, int]:
    """Label -> samples in all the files. Spellings that differ in case are one, as first spelt."""
    spellings, counts = dict[str, str](), Counter[str]()
    for result in results:
        for label, count in result.recording.label_counts().items():
            counts[spellings.setdefault(label.casefold(), label)] += count
    return dict(counts)


def origins_of(results: Sequence[ReadResult]) -> dict[str, str]:
    """Label -> where it was found, in words."""
    places: dict[str, dict[str, None]] = {}
    for result in results:
        for label, origin in result.label_origins.items():
            places.setdefault(label.casefold(), {})[origin] = None
    found = {label: list(places[label.casefold()]) for label in label_counts(results)}
    return {
        label: join_words(each if len(each) <= 2 else [each[0], f"{len(each) - 1} others"])
        for label, each in found.items()
    }


def _of_one_kind(results: list[ReadResult]) -> list[ReadResult]:
    """A relaxed arm's envelope is too flat to show what it is, so it follows the other files."""
    envelopes = [each for each in results if each.recording.is_envelope]
    if 2 * len(envelopes) < len(results) or any(each.recording.is_plainly_raw for each in results):
        return results
    model = envelopes[0]

    def followed(result: ReadResult) -> ReadResult:
        recording = replace(result.recording, envelope=True)
        if not {result.rate_origin, origin := model.rate_origin} <= {BY_SIGNAL, GUESSED}:
            return replace(result, recording=recording)
        recording = replace(recording, rate=model.recording.rate, is_rate_guessed=origin == GUESSED)
        return replace(result, recording=recording, rate_origin=origin, guesses=model.guesses)

    return [
        followed(each)
        if not each.recording.is_envelope and each.recording.channels == model.recording.channels
        else each
        for each in results
    ]


def _indexed(results: list[ReadResult], read_options: ReadOptions) -> list[ReadResult]:
    """With the labels of a table, beside the files or one folder up, that lists them by name."""

    @cache
    def listed(folder: Path) -> dict[Path, tuple[str, str]]:
        tables = (folder / name for name in _INDEXES if os.path.isfile(folder / name))  # noqa: PTH113 - it raises nothing
        return {f: (label, t.name) for t in tables for f, label in labels_by_file(t).items()}

    def labelled(result: ReadResult) -> ReadResult:
        file = Path(result.recording.name).absolute().with_suffix("")
        found = listed(file.parent).get(file) or listed(file.parent.parent).get(file)
        return _with_label(result, *found, read_options) if found else result

    return [each if each.recording.spans else labelled(each) for each in results]


def _with_label(
    result: ReadResult, label: str, origin: str, read_options: ReadOptions
) -> ReadResult:
    recording = result.recording
    spans = marks.normalise([Span(0, len(recording), label)])
    spans = marks.with_rest(spans, read_options.rest, recording.name, [])
    if not spans or marks.is_missing(spans[0].label):
        return result
    origins = {spans[0].label: origin}
    return replace(result, recording=recording.with_spans(spans), label_origins=origins)


def _named(
    results: list[ReadResult],
    read_options: ReadOptions,
    expected: Expected | None,
    warn: Tell,
) -> list[ReadResult]:
    """A name never overrules the labels that a file has."""
    bare = [i for i, each in enumerate(results) if not each.recording.spans]
    asked = read_options.labels_from if read_options.labels_from in NAMES else None
    if not bare or not read_options.wants_labels or not (asked or len(results) > 1):
        return results
    files = [Path(each.recording.name).absolute() for each in results]
    origin, naming = _best_naming(files, asked)
    labels = {i: naming.labels[i] for i in bare}
    rests = {REST, (read_options.rest or REST).casefold()}
    if (
        expected
        and expected.may_be_new
        and (naming.known or rests & {*map(str.casefold, naming.labels)})
    ):
        expected = None
    if not asked and (expected or len(bare) < len(results)):
        # Beside labelled files, one with none is more likely to be just that.
        known = {span.label for each in results for span in each.recording.spans}
        known = {name.casefold() for name in (*known, *(expected.gestures if expected else ()))}
        labels = {
            i: label
            for i, label in labels.items()
            if label.casefold() in known | rests or (not expected and is_known(label))
        }
    elif not asked and not naming.is_varied:
        return results
    elif not asked and not naming.known:
        other = BY_FOLDER if origin == FILE_NAME else BY_FILE
        warn(
            f"{join_words([repr(label) for label in dict.fromkeys(labels.values()) if label][:6])} "
            f"are taken as gestures, each from {origin}. If they are not, give --labels-from "
            f"{other} or --label-column none."
        )
    return [
        _with_label(each, labels[i], origin, read_options) if i in labels else each
        for i, each in enumerate(results)
    ]


def _best_naming(files: list[Path], asked: str | None) -> tuple[str, Naming]:
    """The names that are most like gestures: those of the files, or of the folders around them."""
    by_level = [
        [file.parts[-2 - level] if len(file.parts) > 2 + level else "" for file in files]
        for level in range(_LEVELS)
    ]
    choices = [(FOLDER_NAME, names) for names in by_level if asked != BY_FILE]
    if asked != BY_FOLDER:
        choices.append((FILE_NAME, [file.stem for file in files]))
    namings = [(origin, naming_of(names)) for origin, names in choices]
    best = max(namings, key=lambda each: (each[1].is_varied, each[1].known))
    if asked and not (best[1].is_varied or best[1].known):
        return choices[0][0], Naming(choices[0][1], 0.0)
    return best
