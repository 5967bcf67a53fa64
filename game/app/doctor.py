"""Checking each thing that Flexbeat needs of this computer, and the signal itself."""

import ctypes
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from calibration.procedure.signal_check import CHECKED_SECONDS, Fault, check_electrodes
from calibration.profiles.store import Store
from game.session.armbands import remembered_spec
from game.system.key_output.keyboard import Keyboard
from gestures import libraries
from gestures.errors import FlexbeatError
from gestures.sources.device import LOW_RATE_SHARE
from gestures.sources.discovery import USB, SearchResult, search
from gestures.sources.myo.advice import LOW_RATE, NOT_FOUND
from gestures.sources.probing import measure
from gestures.sources.spec import open_source
from gestures.vocabulary import join_words

_VISUAL_CPP_FILES = ("msvcp140.dll", "msvcp140_1.dll", "vcruntime140_1.dll")


class Severity(StrEnum):
    OK = "ok"
    NOTE = "note"  # something optional is missing
    PROBLEM = "problem"


@dataclass(frozen=True)
class Finding:
    subject: str
    verdict: Severity
    words: str


def check_up(spec: str | None, seconds: float, clock: Callable[[], float]) -> Iterator[Finding]:
    """The signal is that of `spec`, or of the remembered armband, or of the nearest."""
    remembered = ""

    def data_folder() -> str:
        nonlocal remembered
        with Store() as store:
            remembered = remembered_spec(store)
            store.set_setting("armband", remembered)  # shows that it can be written to
            return str(store.database.path.parent)

    yield _tried("Data folder", data_folder, Severity.PROBLEM)
    yield _tried("Display", _display, Severity.PROBLEM)
    yield _tried("Sound", _sound, Severity.NOTE)
    yield _tried("Key output", _key_output, Severity.NOTE)
    yield from _libraries()
    nearby = search()
    # A board is opened only when it is named, because that restarts it.
    spec = spec or remembered or next((each.spec for each in nearby.found if each.address), "")
    yield from _routes(nearby, spec)
    try:
        if not spec:
            raise FlexbeatError(NOT_FOUND)
        yield from _signal(spec, seconds, clock)
    except FlexbeatError as error:
        yield Finding("Signal", Severity.PROBLEM, str(error))


def _tried(subject: str, check: Callable[[], str], otherwise: Severity) -> Finding:
    try:
        return Finding(subject, Severity.OK, check())
    except FlexbeatError as error:
        return Finding(subject, otherwise, str(error))


def _display() -> str:
    import pygame

    from game.ui.window import open_display

    try:
        open_display()
        width, height = pygame.display.get_desktop_sizes()[0]
        return f"{pygame.display.get_driver()}, {width} by {height}"
    finally:
        pygame.quit()


def _sound() -> str:
    import pygame

    from game.audio.speaker import open_mixer

    try:
        open_mixer()
        return f"through {pygame.mixer.get_driver()}"
    except pygame.error as error:
        raise FlexbeatError(
            "No sound device opens, so games are silent. Plug in speakers or headphones."
        ) from error
    finally:
        pygame.quit()


def _key_output() -> str:
    with Keyboard() as keyboard:
        return f"through {keyboard.route}"


def _libraries() -> Iterator[Finding]:
    """Only what is amiss."""
    for module in libraries.OPTIONAL:
        if not libraries.is_installed(module):
            yield Finding("Libraries", Severity.NOTE, libraries.lack_of(module))
    if sys.platform == "win32" and not _has_visual_cpp():
        words = f"Neural networks need the Visual C++ runtime. {libraries.VISUAL_CPP}"
        yield Finding("Libraries", Severity.NOTE, words)


def _has_visual_cpp() -> bool:
    try:
        for name in _VISUAL_CPP_FILES:
            ctypes.CDLL(name, winmode=0)
    except OSError:
        return False
    return True


def _routes(nearby: SearchResult, spec: str) -> Iterator[Finding]:
    for route in ("Bluetooth", *nearby.ports):
        kind, subject = ("myo", route) if route == "Bluetooth" else ("dongle", "Dongle")
        if route in nearby.problems:
            is_needed = any(part.startswith(kind) for part in spec.split("+")) or not spec
            verdict = Severity.PROBLEM if is_needed else Severity.NOTE
            yield Finding(subject, verdict, nearby.problems[route])
        else:
            count = sum(each.spec.startswith(kind) for each in nearby.found)
            yield Finding(subject, Severity.OK, f"{route} works, with {count} armband(s) in range")
    if boards := [each.spec for each in nearby.found if each.spec.startswith("serial")]:
        yield Finding("Ports", Severity.OK, f"To measure one, give --source {join_words(boards)}")
    if USB in nearby.problems:
        yield Finding("Ports", Severity.NOTE, nearby.problems[USB])
    elif not nearby.ports and "dongle" not in spec:
        yield Finding("Dongle", Severity.NOTE, "None is plugged in. Bluetooth does not need one.")


def _signal(spec: str, seconds: float, clock: Callable[[], float]) -> Iterator[Finding]:
    with open_source(spec, clock) as source:
        found = measure(source, seconds)
        source.judge_signal()
        status = source.status
    sensor, battery = source.sensor, status.battery
    rate = status.rate if status.rate and status.is_resampled else found.rate
    kind = {True: " of envelope", False: " of raw signal", None: ""}[sensor.is_envelope]
    words = (
        f"{source.spec or spec}{' (simulated)' * (source.origin == 'sim')}: {source.channels} "
        f"channels{kind}, {rate:.0f} of {source.rate:g} samples a second, "
        f"{found.loss:.0%} lost, "
        f"longest wait {1000 * found.longest_wait:.0f} ms, {found.breaks} break(s), "
        f"{source.malformed_packets} malformed packet(s)."
    )
    is_poor = found.breaks > 0 or found.rate < LOW_RATE_SHARE * source.rate
    if advice := status.advice or ((source.low_rate_advice or LOW_RATE) if is_poor else ""):
        yield Finding("Signal", Severity.PROBLEM, f"{words} {advice}")
    else:
        yield Finding("Signal", Severity.OK, words)
    if battery is not None:
        yield Finding("Battery", Severity.OK, f"{battery}%")
    last = found.samples[-round(CHECKED_SECONDS * source.rate) :]
    if len(last) > 1:
        electrodes = check_electrodes(
            last, source.rate, source.full_scale, is_envelope=bool(sensor.is_envelope)
        )
        faults = {f: [str(i + 1) for i, e in enumerate(electrodes) if e.fault is f] for f in Fault}
        said = [
            f"{sensor.electrode.title()} {join_words(n)}: {f.title}. "
            + f.advice(is_ring=sensor.is_ring)
            for f, n in faults.items()
            if n
        ]
        verdict = Severity.PROBLEM if said else Severity.OK
        yield Finding("Electrodes", verdict, " ".join(said) or "all have a good signal")
