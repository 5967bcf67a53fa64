"""What a play's notes add: the same streams, with their labels given as notes once they pass."""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.catalogue import PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.moves import moves_of
from benchmarks.product import output_from, output_of, score_product
from benchmarks.scoring import Figures, Output
from calibration.procedure.cues import Cue
from calibration.procedure.learning import keep_up
from gestures.recognition.model import Model
from gestures.recognition.recogniser import Recogniser
from gestures.recognition.statistics.population import Population
from gestures.recordings.recording import Recording
from gestures.signal.windows import hop_length

WRONG_SHARE = 0.3
# Protocol -> its title, and the figure that is shown.
KEPT_UP = {
    "positions": ("Arm positions: moves hit, %", "hit"),
    "six": ("Six gestures: moves hit, %", "hit"),
    "tone-rises": ("Tone rises (staged): moves hit, %", "hit"),
    "prosthesis": ("Prosthesis electrodes: accuracy, %", "accuracy"),
    "prosthesis-raised": ("... arm raised", "accuracy"),
    "stroke": ("Stroke survivors: accuracy, %", "accuracy"),
    "next-frozen": ("Next visit with no band check: accuracy, %", "accuracy"),
}
_CHUNK_SECONDS = 0.4


def with_notes(model: Model, recording: Recording, wrong: float = 0.0) -> Output:
    """That share of the notes name any gesture but the one that was made."""
    rng, rate, cues = np.random.default_rng(0), recording.rate, []
    for move in moves_of(recording):
        others = [name for name in model.gestures if name != move.label]
        name = str(rng.choice(others)) if rng.random() < wrong else move.label
        cues.append(Cue(name, move.start / rate, move.stop / rate))
    recogniser, step, decisions = Recogniser(model), round(_CHUNK_SECONDS * rate), []
    for start in range(0, len(recording), step):
        decisions += recogniser.push(recording.samples[start : start + step])
        keep_up(recogniser, cues, start / rate, (start + step) / rate)
    return output_from(decisions, hop_length(rate))


def keeping_up(key: str, data: DataFolder, person: str, population: Population) -> Figures:
    protocol, outputs = PROTOCOLS[key], dict[str, Callable[[Model, Recording], Output]]()
    outputs |= {"without": output_of, "with": with_notes}
    outputs["wrong"] = partial(with_notes, wrong=WRONG_SHARE)
    trials = protocol.trials(data, person)
    return {
        name: score_product(population, trials, protocol.tally, output)[KEPT_UP[key][1]]
        for name, output in outputs.items()
    }
