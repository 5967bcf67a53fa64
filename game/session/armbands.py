"""Remembering the armband or other sensor that was used last."""

from calibration.profiles.store import Store
from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.sources.base import Source
from gestures.sources.spec import reopen_source

_ENVELOPE = "envelope"


def remember(store: Store, source: Source) -> None:
    if source.spec:
        kind = f" {_ENVELOPE}" if source.sensor.is_envelope else ""
        store.set_setting("armband", source.spec)
        store.set_setting("armband_shape", f"{source.channels} {source.rate}{kind}")


def forget(store: Store) -> None:
    store.set_setting("armband", "")


def remembered_spec(store: Store) -> str:
    return store.setting("armband") or ""


def remember_inputs(store: Store, board: str, inputs: list[int]) -> None:
    """They outlast a change to another sensor."""
    store.set_setting(f"inputs of {board}", " ".join(map(str, inputs)))


def remembered_inputs(store: Store, board: str) -> list[int]:
    """Counted from 1. At first there is one muscle."""
    return [int(each) for each in (store.setting(f"inputs of {board}") or "1").split()]


def open_remembered(store: Store, clock: Clock) -> Source | None:
    """At once, whether it is there or not. None if it can no longer be used at all."""
    if not (spec := remembered_spec(store)):
        return None
    try:
        channels, rate, *kind = (store.setting("armband_shape") or "0 0").split()
        return reopen_source(spec, clock, int(channels), float(rate), _ENVELOPE in kind)
    except (SourceError, ValueError):  # its library has been removed, say
        return None
