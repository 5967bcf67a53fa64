"""Training the CTC network, from outside the training process."""

import glob
import hashlib
import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import msgspec
import numpy as np

from gestures.errors import ModelError
from gestures.io.archive import Arrays, group
from gestures.io.files import require_replaceable
from gestures.networks.process import KeystrokeJob, run_job
from gestures.recordings.recording import Recording
from gestures.signal.filters import high_pass
from gestures.typing.ctc.blocks import usual_gap
from gestures.typing.ctc.graph import KeystrokeNetwork
from gestures.typing.ctc.shape import AmplitudeShape, CtcSettings, shape_of
from gestures.typing.model import TypingModel

_PIECE_SECONDS = 10.0
_EXPORT_TOLERANCE = 1e-3
_COPIES_SUFFIX = ".flexbeat"


def remove_signal_copies(checkpoint: Path) -> None:
    """A training that is killed leaves its copy of the recordings beside its checkpoint."""
    for folder in checkpoint.parent.glob(f".{glob.escape(checkpoint.name)}.*{_COPIES_SUFFIX}"):
        shutil.rmtree(folder, ignore_errors=True)


def fit_ctc(
    recordings: Sequence[Recording],
    settings: CtcSettings,
    earlier: TypingModel | None,
    checkpoint: Path | None,
    progress: Callable[[float], None],
) -> Arrays:
    """It goes on from the `checkpoint` file, if that is of this very training."""
    if checkpoint is not None:
        require_replaceable(checkpoint, "checkpoint")
        remove_signal_copies(checkpoint)
    rate, channels = recordings[0].rate, recordings[0].channels
    hop = 0 if settings.paper else AmplitudeShape.for_pace(rate, usual_gap(recordings)).hop
    hop = int(earlier.arrays.get("hop", 0)) if earlier else hop
    digest = hashlib.sha256(
        repr((settings, rate)).encode() + (earlier.to_bytes()[-999:] if earlier else b"")
    )
    # The temporary folder may be memory, and the recordings may be larger than that.
    prefix, parent = (f".{checkpoint.name}.", checkpoint.parent) if checkpoint else (".", None)
    with tempfile.TemporaryDirectory(_COPIES_SUFFIX, prefix, parent) as folder:
        files, amplitudes = [], []
        for number, recording in enumerate(recordings):
            spans = [(int(s.start), int(s.stop), s.label) for s in recording.spans]
            copy = Path(folder, f"{number}.f32")
            files.append((copy, spans))
            # As lists, which is how stored checkpoints were fingerprinted.
            digest.update(repr([list(span) for span in spans]).encode())
            with copy.open("wb") as file:
                for start in range(0, len(recording), piece := round(_PIECE_SECONDS * rate)):
                    part = np.ascontiguousarray(
                        recording.samples[start : start + piece], np.float32
                    )
                    file.write(part.data)
                    digest.update(part.data)
                    amplitudes.append(np.median(np.abs(high_pass(part, rate))))
        scale = float(earlier.arrays["scale"]) if earlier else 2 * float(np.mean(amplitudes))
        if not scale > 0:
            raise ModelError(
                "The signal is flat. Check that the band touches the skin; record again."
            )
        job = KeystrokeJob(
            name="ctc",
            settings=msgspec.to_builtins(settings),
            files=files,
            shape=(channels, rate, scale, hop),
            checkpoint=(checkpoint, digest.hexdigest()) if checkpoint else None,
            earlier=group(earlier.arrays, "weights/") if earlier else {},
        )
        found = run_job(job, progress)
    signal, expected = found.pop("signal"), found.pop("chances")
    chances, _ = KeystrokeNetwork(group(found, "weights/"), shape_of(rate, hop), channels)(signal)
    if not (error := np.abs(chances - expected).max()) < _EXPORT_TOLERANCE:
        raise ModelError(
            "The network did not train to usable numbers. Try another seed: "
            f"ctc:seed={settings.seed + 1}."
        )
    return found | {"scale": np.array(scale), "hop": np.array(hop), "export_error": np.array(error)}
