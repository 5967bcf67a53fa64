"""Every instrument by name, each as loud as the others."""

from collections.abc import Callable

import numpy as np

from game.audio.synth.basics import SAMPLE_RATE
from game.audio.synth.drums import DRUMS
from game.audio.synth.pitched import Bar, Oscillator, String, drawbars, electric_piano, pulse, saw
from gestures.arrays import Floats

_LEVEL = 0.1  # the root mean square of a note's loudest stretch
_STRETCH = SAMPLE_RATE // 10
_PEAK = 0.3
_ENSEMBLE = (-0.11, 0.09, 0.03, -0.04)

PITCHED: dict[str, Callable[[int, float], Floats]] = {
    "nylon_guitar": String(2.8, 1.1, 2200, 0.24, release=0.2),
    "steel_guitar": String(3.6, 0.35, 6000, 0.13, (-0.02, 0.02), release=0.15),
    "muted_guitar": String(0.45, 0.3, 4500, 0.1, (-0.03, 0.03), release=0.03),
    "rock_guitar": String(4.5, 0.3, 3500, 0.12, (-0.06, 0.06), release=0.04, drive=9),
    "banjo": String(1.1, 0.22, 9000, 0.07, scrape=0.5, release=0.2),
    "ukulele": String(1.2, 0.6, 3500, 0.3, (-0.03, 0.03)),
    "harp": String(3.4, 1.3, 1800, 0.4, scrape=0.15, release=0.7),
    "koto": String(2.2, 0.4, 7000, 0.09, scrape=0.2, release=0.5),
    "piano": String(5.0, 0.7, 1500, 0.125, (-0.012, 0.012), scrape=0.08, release=0.18),
    "upright_bass": String(2.4, 9.0, 420, 0.36, scrape=0.1),
    "electric_bass": String(3.5, 3.0, 1100, 0.26, scrape=0.1, release=0.04),
    "electric_piano": electric_piano,
    "marimba": Bar(((1, 1, 5), (3.97, 0.4, 16), (9.2, 0.14, 40))),
    "vibraphone": Bar(((1, 1, 1.1), (4, 0.32, 4), (10, 0.1, 14)), tremolo=0.35),
    "celesta": Bar(((1, 1, 1.8), (2, 0.25, 3), (2.76, 0.1, 9), (5.4, 0.16, 12), (8.9, 0.06, 22))),
    "bell": Bar(((1, 1, 1.3), (2, 0.4, 2), (3.01, 0.25, 4), (4.2, 0.16, 7), (6.8, 0.1, 12))),
    "steel_pan": Bar(((1, 1, 3), (2.005, 0.8, 3.5), (3, 0.4, 6), (4.01, 0.2, 8), (6.02, 0.1, 13))),
    "filter_bass": Oscillator(saw, (26, 2.6), 16, 2.6, decay=1.0, release=0.03),
    "sub_bass": Oscillator(saw, (5, 1.8), 10, decay=0.6, attack=0.008),
    "tuba": Oscillator(saw, (1.5, 5), 30, 1.0, attack=0.02, decay=1.5),
    "pad": Oscillator(saw, (2, 7), 1.5, 0.9, 0.35, 0.1, 0.5, _ENSEMBLE),
    "strings": Oscillator(saw, (4, 11), 4, 0.6, 0.12, 0.1, 0.3, _ENSEMBLE, 0.1),
    "violin": Oscillator(saw, (3, 6), 14, 1.1, 0.03, 0.2, 0.1, (-0.03, 0.03), 0.2, 0.02),
    "brass": Oscillator(saw, (1.2, 6), 28, 1.1, 0.012, 0.7, 0.07, (-0.06, 0.06), 0.1),
    "saw_lead": Oscillator(saw, (14, 5), 5, 1.3, detunings=_ENSEMBLE, release=0.1, vibrato=0.1),
    "synth_pluck": Oscillator(saw, (22, 2), 13, 1.8, 0.002, 5, 0.1, (-0.08, 0.08)),
    "square": Oscillator(pulse(0.5), (24, 16), attack=0.002, decay=1, release=0.02, vibrato=0.25),
    "thin_pulse": Oscillator(pulse(0.14), (24, 16), attack=0.002, decay=4, release=0.02),
    "clarinet": Oscillator(pulse(0.48), (2.5, 5), 20, attack=0.02, vibrato=0.1, breath=0.025),
    "accordion": Oscillator(pulse(0.3), (5, 8), 20, attack=0.025, detunings=(-0.08, 0.08)),
    "flute": Oscillator(
        drawbars(1, 0.35, 0.2, 0.07, 0.04), (3, 6), attack=0.035, vibrato=0.16, breath=0.07
    ),
    "organ": Oscillator(
        drawbars(1, 0.8, 0.7, 0.5, 0, 0.3, 0, 0.3), (14, 9), decay=0, detunings=(-0.05, 0.05)
    ),
}


def waveform(instrument: str, pitch: int, seconds: float) -> Floats:
    """`(1 or 2, samples)`, from the note's onset to a little past `seconds`.

    A drum has no length, and its `pitch` is the number of the take.
    """
    is_drum = instrument in DRUMS
    sound = np.atleast_2d(
        DRUMS[instrument](pitch) if is_drum else PITCHED[instrument](pitch, seconds)
    )
    power = np.add.reduceat(sound[0] ** 2, range(0, sound.shape[1], _STRETCH)).max() / _STRETCH
    sound = (sound * (_LEVEL / np.sqrt(power))).astype(np.float32)
    # A sharp attack is rounded off, as tape would, or the limiter would duck the band for it.
    return _PEAK * np.tanh(sound / _PEAK) if abs(sound).max() > 1.5 * _PEAK else sound
