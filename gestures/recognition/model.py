"""A trained model, and its file."""

import os
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.io import archive
from gestures.io.files import write_atomically
from gestures.recognition.classifiers import DEFAULT_CLASSIFIER, Classifier, classifier_named
from gestures.recognition.evidence import Evidence
from gestures.recognition.statistics.class_statistics import ClassStatistics, Patterns, Phases
from gestures.recognition.statistics.densities import release_gain
from gestures.recognition.statistics.examples import Windows
from gestures.recognition.statistics.likeness import DailyLifeOdds, Mismatch
from gestures.recognition.statistics.population import Population
from gestures.recordings.compatibility import (
    is_another_unit,
    is_same_shape,
    require_kind,
    require_shape,
)
from gestures.recordings.recording import MAX_RATE, MIN_RATE, Recording
from gestures.signal.electrodes import ElectrodeWatch, loudness_range
from gestures.signal.envelope import Baseline
from gestures.signal.features import ring_lags
from gestures.signal.placement import Placement
from gestures.signal.windows import window_length
from gestures.vocabulary import REST

# 1 had no phases, 2 no daily life, 3 no baseline and only rings, and 4 only the papers' recipes.
FORMAT_VERSION = 5
_LEAST_RISE = 0.25  # a gesture on a tense arm may be no louder than its rest
_LARGEST_COMPRESSED = 2**21  # a network's weights hardly shrink, and trying takes seconds


@dataclass(frozen=True, eq=False)
class Model:
    """One person's recogniser. It never changes; `adapt` returns a new one."""

    statistics: ClassStatistics
    classifier: Classifier

    @property
    def classes(self) -> tuple[str, ...]:
        return self.statistics.classes

    @cached_property
    def gestures(self) -> tuple[str, ...]:
        """The classes other than rest."""
        return tuple(name for name in self.classes if name != REST)

    @property
    def channels(self) -> int:
        return self.statistics.patterns.channels

    @property
    def rate(self) -> float:
        return self.statistics.rate

    @property
    def is_envelope(self) -> bool:
        return self.statistics.is_envelope

    @property
    def rest_amplitudes(self) -> Floats:
        """`(channels,)` mean |x| of the relaxed arm; near zero if rest was never recorded."""
        if self.statistics.has_rest:
            return self.statistics.patterns.amplitudes[0]
        return np.full(self.channels, self.statistics.floor)

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence(self.statistics)

    def probabilities(self, windows: Windows) -> Floats:
        """`(windows, classes)` from each window alone, as the decoder is given them in play."""
        classifier = self.classifier
        log_odds = (
            np.log(classifier.own_probabilities(windows) + 1e-9) if classifier.share else None
        )
        return self.evidence.probabilities(windows, log_odds, classifier.share)

    def over(self, background: Floats) -> Self:
        """With the patterns that an arm has whose rest has these features."""
        return replace(self, statistics=self.statistics.over(background))

    @cached_property
    def mismatch(self) -> Mismatch:
        return Mismatch(self.statistics)

    @cached_property
    def daily_life_odds(self) -> DailyLifeOdds | None:
        return DailyLifeOdds(self.statistics) if self.statistics.daily_life else None

    @cached_property
    def usual_rise(self) -> float:
        """How much louder than rest the average gesture is, in the signal's unit."""
        held = self.statistics.patterns.amplitudes[-len(self.gestures) :]
        rest = float(self.rest_amplitudes.mean())
        return max(float(held.mean()) - rest, _LEAST_RISE * rest)

    @cached_property
    def activities(self) -> list[float]:
        """Each gesture's loudness above rest, as a share of the usual rise."""
        held = self.statistics.patterns.amplitudes[-len(self.gestures) :].mean(axis=1)
        shares = (held - self.rest_amplitudes.mean()) / self.usual_rise
        return np.maximum(shares, _LEAST_RISE).tolist()

    @cached_property
    def release_gain(self) -> float:
        """For the decoder. Another classifier's odds do not fade as the classes draw close."""
        return release_gain(self.statistics) ** (1 - self.classifier.share)

    def electrode_watch(self, recovery: int) -> ElectrodeWatch:
        known, rest = self.statistics, self.rest_amplitudes
        loudest = float(known.patterns.amplitudes.max())
        return ElectrodeWatch(
            rest, loudest, recovery, is_envelope=known.is_unfiltered, baseline=known.baseline
        )

    def mean_features(self, placement: Placement) -> Floats:
        """`(classes, features)`, as they would be with the band at `placement`."""
        return self.statistics.patterns.moved(placement).means

    def suits(self, channels: int, rate: float) -> bool:
        return is_same_shape((self.channels, self.rate), (channels, rate))

    def require_signal(self, channels: int, rate: float, name: str) -> None:
        require_shape((self.channels, self.rate), (channels, rate), name)

    def require_recording(self, recording: Recording) -> None:
        require_kind(recording, is_envelope=self.statistics.is_envelope)
        self.require_signal(recording.channels, recording.rate, recording.name)

    def unit_warning(self, recording: Recording) -> str:
        """Words for the user if the signal seems to be in another unit; else empty."""
        loudness = loudness_range(recording.samples, recording.rate)
        known = self.statistics.patterns.amplitudes.mean(axis=1)
        if loudness is None or not self.statistics.has_rest or self.is_envelope:
            return ""
        quiet, loud = loudness
        if not is_another_unit(recording, loudness, (known.min(), known.max())):
            return ""
        return (
            f"{recording.name} has amplitudes of {quiet:.2g} to {loud:.2g}, but the model was "
            f"trained on {known.min():.2g} to {known.max():.2g}. If the unit differs, as volts do "
            "from counts, convert it or train on it. If not, check that the band was on."
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(Path(path), self.to_bytes())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        return cls.from_bytes(archive.read_model(path, "model", "train"), os.fspath(path))

    def __reduce__(self) -> tuple[Callable[[bytes], Self], tuple[bytes]]:
        """It goes to another process as its file, because what it has cached cannot be sent."""
        return type(self).from_bytes, (self.to_bytes(),)

    def to_bytes(self) -> bytes:
        known, patterns = self.statistics, self.statistics.patterns
        header = {
            "classifier": self.classifier.name,
            "classes": known.classes,
            "channels": self.channels,
            "rate": known.rate,
            "floor": known.floor,
            "envelope": known.is_envelope,
            "ring": known.is_ring,
        }
        # The population travels along, so a later release's cannot change this model's decisions.
        population = asdict(known.population) if known.population else {}
        # An envelope without phases is read as one of format 1, which is filtered.
        phases = asdict(known.phases) if known.is_unfiltered == known.is_envelope else {}
        daily_life = known.daily_life.arrays() if known.daily_life else {}
        baseline = asdict(known.baseline) if known.baseline else {}
        arrays = {
            **{f"baseline/{name}": array for name, array in baseline.items()},
            **{f"phases/{name}": array for name, array in phases.items()},
            **patterns.arrays(),
            **{f"ordinary/{name}": array for name, array in daily_life.items()},
            **{f"population/{name}": array for name, array in population.items()},
            **{f"classifier/{name}": array for name, array in self.classifier.arrays().items()},
        }
        is_small = sum(array.nbytes for array in arrays.values()) < _LARGEST_COMPRESSED
        return archive.pack("model", FORMAT_VERSION, header, arrays, compress=is_small)

    @classmethod
    def from_bytes(
        cls, data: bytes, name: str = "The stored model", *, as_default: bool = False
    ) -> Self:
        """`as_default` puts the default classifier in place of its own, which needs no library."""
        try:
            header, arrays = archive.unpack(data, "model", FORMAT_VERSION)
            population, phases, daily_life, baseline = (
                archive.group(arrays, f"{key}/")
                for key in ("population", "phases", "ordinary", "baseline")
            )
            channels, envelope = int(header["channels"]), bool(header["envelope"])
            patterns = Patterns(arrays["means"], arrays["covariances"], arrays["counts"], channels)
            statistics = ClassStatistics(
                tuple(map(str, header["classes"])),
                float(header["rate"]),
                float(header["floor"]),
                patterns,
                Population.from_arrays(population) if population else None,
                Phases(**phases) if phases else Phases.unknown(patterns),
                is_envelope=envelope,
                is_unfiltered=envelope and bool(phases),
                daily_life=Patterns(channels=channels, **daily_life) if daily_life else None,
                baseline=Baseline(**baseline) if baseline else None,
                is_ring=bool(header.get("ring", True)),
            )
            _check(statistics)
            kind = classifier_named(DEFAULT_CLASSIFIER if as_default else header["classifier"])
            with np.errstate(all="raise", under="ignore"):
                model = cls(
                    statistics, kind.restore(statistics, archive.group(arrays, "classifier/"))
                )
                model._try_out()
        except archive.ArchiveError as error:
            raise ModelError(f"{name} {error}. Models come from `flexbeat train`.") from error
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            raise ModelError(f"{name} is damaged. Train or calibrate again.") from error
        return model

    def _try_out(self) -> None:
        """So that a damaged file fails on loading, and not in play."""
        shape = (1, self.channels, window_length(self.rate, self.classifier.window_seconds))
        noise = np.random.default_rng(0).normal(size=shape) * self.rest_amplitudes[:, None]
        window = Windows.of(noise, self.rate, self.statistics.floor)
        found = [self.evidence(window), self.probabilities(window)]
        if self.daily_life_odds is not None:
            found.append(self.daily_life_odds(window))
        if not all(np.isfinite(part).all() for part in found):
            raise ValueError("the model gives no numbers")


def _check(statistics: ClassStatistics) -> None:
    patterns = statistics.patterns
    count, size = len(statistics.classes), len(ring_lags(patterns.channels)) * patterns.channels
    borrowed = vars(statistics.population).values() if statistics.population else ()
    parts = (patterns.means, patterns.covariances, patterns.counts)
    blank = Phases.unknown(patterns)
    phases = vars(statistics.phases).values()
    daily_life = statistics.daily_life.arrays().values() if statistics.daily_life else ()
    baseline = vars(statistics.baseline).values() if statistics.baseline else ()
    if not (
        [part.shape for part in daily_life] in ([], [(1, size), (1, size, size), (1,)])
        and all(np.isfinite(part).all() for part in daily_life)
        and [part.shape for part in parts] == [(count, size), (count, size, size), (count,)]
        and [part.shape for part in phases] == [part.shape for part in vars(blank).values()]
        and all(np.isfinite(part).all() for part in (*parts, *phases))
        and all(part.shape == (size, size) for part in borrowed)
        and all(part.shape == (patterns.channels,) and np.isfinite(part).all() for part in baseline)
        and (statistics.baseline is None or (statistics.baseline.level > 0).all())
        and (patterns.counts > 0).all()
        and MIN_RATE <= statistics.rate <= MAX_RATE
        and statistics.floor > 0
    ):
        raise ValueError("the parts of the model do not fit together")
