"""A typing session of emg2qwerty. It is read in pieces, as one can be hours long."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.libraries import load
from gestures.recordings.keys import LAB_RATE, with_presses
from gestures.recordings.recording import Recording
from gestures.recordings.sample_buffer import join_on_disk

_PIECE_ROWS = 20_000


def read_emg2qwerty(file: Path, rate: float | None) -> Recording:
    h5py = load("h5py")
    with h5py.File(file, "r") as opened:
        if "emg2qwerty" not in opened:
            raise RecordingError(
                f"{file} is HDF5, but not an emg2qwerty session or a MATLAB file. "
                "Export it as text, or as EDF."
            )
        try:
            group, times = opened["emg2qwerty"], []

            def pieces() -> Iterator[Floats]:
                for start in range(0, len(group["timeseries"]), _PIECE_ROWS):
                    rows = group["timeseries"][start : start + _PIECE_ROWS]
                    times.append(rows["time"].copy())
                    yield np.hstack([rows["emg_left"], rows["emg_right"]])

            samples, clock = join_on_disk(pieces()), np.concatenate(times)
            rate = rate or float(np.ravel(group.attrs.get("daq_sample_rate", LAB_RATE))[0])
            logged = [(k["start"], str(k["key"])) for k in json.loads(group.attrs["keystrokes"])]
            presses = [
                (int(np.searchsorted(clock, time)) if time >= clock[0] else -1, key)
                for time, key in logged
            ]
        except (KeyError, TypeError, ValueError, IndexError) as error:
            raise RecordingError(
                f"{file} is not an emg2qwerty session ({error}). Check the file."
            ) from error
    return with_presses(samples, rate, presses, file, "that keys and signal share a clock")
