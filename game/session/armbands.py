"""Remembering the armband or amplifier that was used last."""

from calibration.profiles.store import Store
from gestures.clock import Clock
from gestures.sources.base import Source
from gestures.sources.spec import open_source, open_stream


def remember(store: Store, source: Source) -> None:
    if source.spec:
        store.set_setting("armband", source.spec)
        store.set_setting("armband_shape", f"{source.channels} {source.rate}")


def forget(store: Store) -> None:
    store.set_setting("armband", "")


def remembered_spec(store: Store) -> str:
    return store.setting("armband") or ""


def open_remembered(store: Store, clock: Clock) -> Source | None:
    """At once, whether it is there or not."""
    spec = remembered_spec(store)
    if spec.startswith("lsl"):
        channels, rate = (store.setting("armband_shape") or "").split()
        return open_stream(spec, clock, (int(channels), float(rate)))
    return open_source(spec, clock) if spec else None
