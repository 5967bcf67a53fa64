"""The public data sets, each in the layout that its authors publish."""

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from gestures.errors import RecordingError
from gestures.recordings.collection import read_recording
from gestures.recordings.labels.layouts import MYO_READINGS_NAMES
from gestures.recordings.recording import Recording, Span
from gestures.vocabulary import REST

_DAMAGED_PEOPLE = ("19999", "64917", "69069")  # broken lines, or a file with the wrong label
_STROKE_CLASSES = 3
_DISCO_CLASSES = (
    *("double_tap", "extension", "finger_gun", "flexion", "fist"),
    *("open", "point", "snap", "thumbs_up", REST),
)
_INTENSITY_CLASSES, _INTENSITY_RATE = 7, 1000.0
_MYO_RATE = 200.0
_ORTHOSIS_PEOPLE = {"orthosis": ("dm",), "no_orthosis": ("jx", "ss")}
_PEOPLE_FOLDERS = {
    "libemg_ciil": "ElectrodeShift/subject*",
    "kanoga_longterm": "data/sub*",
    "cote_allard": "EvaluationDataset/*ale*",
    "mused1_stroke": "Stroke*/patient_*",
    "ninapro_db5": "**/s[0-9]*/",
    "libemg_myodisco": "S[0-9]*",
    "contraction_intensity": "S[0-9]*",
}


@dataclass(frozen=True)
class DataFolder:
    """A folder with one subfolder a data set."""

    root: Path

    def people(self, dataset: str) -> list[str]:
        if dataset == "myo_readings":
            return self.myo_people("right")
        if dataset in _ORTHOSIS_PEOPLE:
            return [person for person in _ORTHOSIS_PEOPLE[dataset] if self.orthosis(person)]
        if dataset == "unibo_inail":
            return sorted({f.name.partition("_day")[0] for f in self._glob(dataset, "data/*.mat")})
        if dataset == "tum_rps_michidk":
            return sorted({take.name.split("_")[0] for take in self._glob(dataset, "dataset/s*")})
        return sorted(self._folders(dataset), key=lambda name: (len(name), name))

    def myo_people(self, arm: str) -> list[str]:
        visits = self._glob("myo_readings", f"_readings_{arm}_hand/*-*")
        return sorted({visit.name.split("-")[0] for visit in visits} - set(_DAMAGED_PEOPLE))

    def myo_visit(self, person: str, visit: int) -> list[Recording]:
        """The eight files of the person's first, second or third visit."""
        folder = self._glob("myo_readings", f"_readings_*/{person}-*")[visit - 1]
        return [_read(folder / f"{number}.txt") for number in MYO_READINGS_NAMES]

    def ciil(self, person: str, part: str, pattern: str = "R_*.csv") -> list[Recording]:
        folder = self._folders("libemg_ciil")[person] / part
        return [_read(file) for file in sorted(folder.glob(pattern))]

    def kanoga(self, person: str, day: int, trials: tuple[int, ...]) -> list[Recording]:
        folder = self._folders("kanoga_longterm")[person] / f"day{day}"
        return [_read(folder / f"D{day}M{m}T{trial}.csv") for trial in trials for m in range(1, 9)]

    def cote(self, person: str, part: str) -> list[Recording]:
        """Four cycles of seven holds."""
        folder = self._folders("cote_allard")[person] / part
        return [_read(folder / f"classe_{i}.dat") for i in range(4 * 7)]

    def stroke_days(self, person: str) -> list[list[Recording]]:
        """For each of five days, one recording a class."""
        whole = _read(next(self._folders("mused1_stroke")[person].glob("*.xlsx")))
        holds = [whole.cut(span.start, span.stop) for span in whole.spans]
        return [holds[i : i + _STROKE_CLASSES] for i in range(0, len(holds), _STROKE_CLASSES)]

    def disco(self, person: str, part: str, repetition: int, gesture: str) -> Recording:
        """One clip of `day1`, `day2` or `positions/N`."""
        name = f"R_{repetition}_C_{_DISCO_CLASSES.index(gesture)}_EMG.csv"
        return _read(self.root / "libemg_myodisco" / person / part / name)

    def everyday(self, person: str, activity: str) -> Recording:
        """Two minutes of ordinary life, or the 30 s called `calibration`, labelled as rest."""
        (file,) = self._glob("disco_adl", f"DiscoDataset/{person}/ADL/{activity}_EMG.csv")
        recording = _read(file)
        return recording.with_spans([Span(0, len(recording), REST)])

    def intensity(self, person: str, percent: int, repetitions: tuple[int, ...]) -> list[Recording]:
        """Holds at this share of the person's maximum. Class 1 is rest."""
        folder, holds = self._folders("contraction_intensity")[person], []
        for repetition in repetitions:
            for number in range(1, _INTENSITY_CLASSES + 1):
                file = folder / f"{person}_{percent}P_C{number}_R{repetition}.csv"
                hold = _read(file, _INTENSITY_RATE)
                label = REST if number == 1 else f"C{number}"
                holds.append(hold.with_spans([Span(0, len(hold), label)]))
        return holds

    def orthosis(self, person: str) -> list[Recording]:
        """The Myo's envelope, labelled by the spoken cues."""
        files = self._glob("orthosis", f"collected_data/*/{person}_*.csv")
        return [_named(_read(file, 100.0, "gt"), {"0": REST}) for file in files]

    def prosthesis(self, person: str, day: int, posture: int) -> Recording:
        """Every fifth sample of four prosthesis electrodes, which are on no ring."""
        (file,) = self._glob("unibo_inail", f"data/{person}_day_{day}_posture_{posture}.mat")
        whole = _named(_read(file, 500.0, "relabel"), {"1": REST})
        spans = [Span(-(-s.start // 5), -(-s.stop // 5), s.label) for s in whole.spans]
        return Recording(whole.samples[::5], 100.0, tuple(spans), envelope=True, is_ring=False)

    def emg4(self) -> list[Recording]:
        return [_read(file) for file in self._glob("emg4_author", "data/[0-3].csv")]

    def rps(self, person: str, takes: tuple[int, ...]) -> list[Recording]:
        """One recording a clip, in the order of recording within each gesture."""
        pattern = f"dataset/{person}_?_[{''.join(map(str, takes))}]/*-emg.csv"
        return [_read(file) for file in self._glob("tum_rps_michidk", pattern)]

    def ninapro(self, person: str, exercise: str = "E?") -> list[Recording]:
        pattern = f"**/{person}/S*_{exercise}_*.mat"
        return [_read(file) for file in self._glob("ninapro_db5", pattern)]

    def _folders(self, dataset: str) -> dict[str, Path]:
        return {folder.name: folder for folder in self._glob(dataset, _PEOPLE_FOLDERS[dataset])}

    def _glob(self, dataset: str, pattern: str) -> list[Path]:
        found = sorted((self.root / dataset).glob(pattern))
        if not found:
            raise RecordingError(
                f"Nothing matches {self.root / dataset / pattern}. "
                "benchmarks/README.md says where to get each data set and how to lay it out."
            )
        return found


@lru_cache(maxsize=256)
def _read(file: Path, rate: float = _MYO_RATE, labels: str | None = None) -> Recording:
    # A live Myo's signal is not filtered again, so its hum is kept.
    return read_recording(file, rate, keep="hum", label_column=labels)


def _named(recording: Recording, names: dict[str, str]) -> Recording:
    spans = (replace(span, label=names.get(span.label, span.label)) for span in recording.spans)
    return recording.with_spans(spans)
