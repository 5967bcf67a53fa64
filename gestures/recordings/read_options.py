"""What the user says about a file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadOptions:
    """The first three are `--rate`, `--channels` and `--label-column`, and overrule the file.

    `usual_rate` applies only where nothing tells the rate. `rest` is `--rest`.
    """

    rate: float | None = None
    channels: str | None = None
    label_column: str | None = None
    usual_rate: float | None = None
    rest: str | None = None


NO_READ_OPTIONS = ReadOptions()
