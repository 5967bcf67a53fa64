"""How near the beats that `flexbeat songs add` finds are to those of a song's MIDI file."""

import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import mido
import numpy as np
import soundfile

from benchmarks.tables import table
from game.audio.importing import SongImporter
from game.audio.library import SongLibrary
from gestures.arrays import Floats

FRETS_ON_FIRE = Path("/usr/share/games/fretsonfire/data/songs")
TOLERANCE = 0.05
_RENDERED_SECONDS = 90
_MIDI_SETS = {
    "OpenMSX": ("/usr/share/games/openttd/baseset/openmsx", "FluidR3_GM"),
    "Simutrans, held out": ("/usr/share/games/simutrans/music", "TimGM6mb"),
}


def errors(found: Floats, true: Floats) -> Floats:
    """Each found beat's seconds after the nearest true one. Half beats count at double tempo."""
    true = true[true < found[-1] + 2]
    if 1.8 < np.median(np.diff(true)) / np.median(np.diff(found)) < 2.2:
        true = np.concatenate([true, (true[1:] + true[:-1]) / 2])
    return found - true[abs(found[:, None] - true).argmin(axis=1)]


def share_on_time(found: Floats, true: Floats) -> float:
    return float(np.mean(abs(errors(found, true)) <= TOLERANCE)) if len(found) else 0.0


def found_beats(files: list[Path]) -> list[Floats]:
    """A song that is refused has none."""
    with tempfile.TemporaryDirectory() as folder:
        importer = SongImporter(SongLibrary(Path(folder)))
        importer.add(files)
        importer.wait()
    return [np.array(each.song.outline.beats if each.song else []) for each in importer.results]


def midi_beats(midi: mido.MidiFile) -> Floats:
    """In seconds, and on for ten minutes past its last event."""
    ticks, seconds, tempo = [0.0], [0.0], 500_000
    ending = mido.Message("stop", time=1200 * midi.ticks_per_beat)
    for message in [*mido.merge_tracks(midi.tracks), ending]:
        ticks.append(ticks[-1] + message.time)
        seconds.append(seconds[-1] + mido.tick2second(message.time, midi.ticks_per_beat, tempo))
        tempo = message.tempo if message.type == "set_tempo" else tempo
    return np.interp(np.arange(0, ticks[-1], midi.ticks_per_beat), ticks, seconds)


def mixed(song: Path, folder: Path) -> Path:
    """Frets on Fire keeps the guitar apart from the rest of the band."""
    (band, rate), (guitar, _) = (
        soundfile.read(song / name, dtype="float32", always_2d=True)
        for name in ("song.ogg", "guitar.ogg")
    )
    length = min(len(band), len(guitar))
    soundfile.write(
        file := folder / f"{song.name}.wav", (band[:length] + guitar[:length]) / 2, rate
    )
    return file


def recorded_songs() -> str:
    songs = sorted(notes.parent for notes in FRETS_ON_FIRE.glob("*/*/notes.mid"))
    with tempfile.TemporaryDirectory() as folder:
        found = found_beats([mixed(song, Path(folder)) for song in songs])
    rows = []
    for song, beats in zip(songs, found, strict=True):
        true = midi_beats(mido.MidiFile(song / "notes.mid"))
        late = 1000 * np.median(errors(beats, true))
        name = f"{song.parent.name.title()}: {song.name.replace('_', ' ').capitalize()}"
        rows.append([name, f"{100 * share_on_time(beats, true):.1f}", f"{late:+.0f}"])
    return table(["Recorded song", "Beats within 50 ms, %", "Median error, ms"], rows)


def rendered_songs() -> str:
    rows = []
    for name, (source, instruments) in _MIDI_SETS.items():
        with tempfile.TemporaryDirectory() as folder:
            files, trues = zip(*_rendered(Path(source), instruments, Path(folder)), strict=True)
            shares = np.array(list(map(share_on_time, found_beats(list(files)), trues)))
        steady, drifting = shares[::3], np.delete(shares, np.s_[::3])
        means = (f"{100 * each.mean():.1f}" for each in (shares, steady, drifting))
        rows.append([name, *means, f"{(shares >= 0.95).sum()} of {len(shares)}"])
    header = ["Rendered songs", "Within 50 ms, %", "Steady", "Drifting", "Songs at 95% or more"]
    return table(header, rows)


def _readable(source: Path) -> Iterator[mido.MidiFile]:
    for file in sorted(source.glob("*.mid")):
        with suppress(mido.KeySignatureError):
            yield mido.MidiFile(file, clip=True)


def _rendered(source: Path, instruments: str, folder: Path) -> Iterator[tuple[Path, Floats]]:
    """In turn at a steady tempo, at one that wavers by 6%, and at one that rises by a quarter."""
    clock = np.arange(0, 4 * _RENDERED_SECONDS, 0.01)
    speeds = (np.ones_like(clock), 1 + 0.06 * np.sin(clock / 7), 0.9 + clock / 400)
    for number, midi in enumerate(_readable(source)):
        bent = np.cumsum(0.01 / speeds[number % 3]) - 0.01
        track, time, written = mido.MidiTrack(), 0.0, 0
        for message in midi:
            time += message.time
            due = round(1000 * np.interp(time, clock, bent))  # a tick is a millisecond
            if due <= 1000 * _RENDERED_SECONDS and not message.is_meta and message.type != "sysex":
                track.append(message.copy(time=due - written))
                written = due
        track += [mido.Message("control_change", channel=each, control=120) for each in range(16)]
        mido.MidiFile(ticks_per_beat=500, tracks=[track]).save(folder / "bent.mid")
        sound = folder / f"{number}.wav"
        command = ["fluidsynth", "-niq", "-g0.5", "-r22050", "-F", sound]
        command += [f"/usr/share/sounds/sf2/{instruments}.sf2", folder / "bent.mid"]
        subprocess.run(list(map(str, command)), check=True, capture_output=True)
        yield sound, np.interp(midi_beats(midi), clock, bent)
