"""What the user says about a file."""

from dataclasses import dataclass

from gestures.errors import RecordingError

BLANKS, HUM, REPEATS, UNSIGNED = REPAIRS = ("blanks", "hum", "repeats", "unsigned")
NO_COLUMN = "none"
BY_FILE, BY_FOLDER = NAMES = ("name", "folder")  # what --labels-from takes beside a path


@dataclass(frozen=True)
class ReadOptions:
    """Each but `usual_rate` is the command-line option of that name, and overrules the file.

    `usual_rate` applies only where nothing tells the rate. `keep` names `REPAIRS` to leave undone.
    """

    rate: float | None = None
    channels: str | None = None
    label_column: str | None = None
    usual_rate: float | None = None
    rest: str | None = None
    labels_from: str | None = None
    part: str | None = None
    samples_per_row: int | None = None
    keep: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if unknown := [each for each in self.keep if each not in REPAIRS]:
            raise RecordingError(f"Cannot keep {unknown[0]!r}. Name any of: {', '.join(REPAIRS)}.")
        if self.samples_per_row is not None and self.samples_per_row < 1:
            raise RecordingError("A row holds at least one sample. Correct --samples-per-row.")

    @property
    def wants_labels(self) -> bool:
        return (self.label_column or "").casefold() != NO_COLUMN


NO_READ_OPTIONS = ReadOptions()
