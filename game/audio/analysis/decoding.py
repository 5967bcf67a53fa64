"""Reading a song file with FFmpeg, and making the copy that the game plays."""

import io
import mmap
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import av
import numpy as np
from av.container import InputContainer
from scipy.signal import resample_poly

from game.audio.analysis.spectrum import RATE
from game.audio.library import SongError
from game.audio.loudness import LoudnessMeter
from game.audio.music import length_words
from game.audio.synth.basics import SAMPLE_RATE
from gestures.arrays import Floats
from gestures.io.children import Progress

_SHORTEST_SECONDS, _LONGEST_MINUTES = 10, 20
_SILENT_LUFS = -55
_RATES = range(4_000, 384_001)
_WHOLE = 0.97  # of the length that a file states
_BLOCK = 1 << 17
# A playlist is none of these formats, and with no protocol FFmpeg can open nothing by itself.
_ONLY_THIS_FILE = {
    "format_whitelist": "aac,aiff,asf,au,caf,flac,matroska,mov,mp3,ogg,w64,wav",
    "protocol_whitelist": "none",
}
# From version 19 on, PyAV has no such option, and never fails over a tag that is not UTF-8.
_ANY_TAGS = {"metadata_errors": "replace"} if int(av.__version__.split(".")[0]) < 19 else {}
_OGG_BEGINNING = b"OggS\0\2"
_COPY_QUALITY = {"b": "256000", "compression_level": "7"}  # more bits, for half the time
# Bytes that are no text, another alphabet read as Latin-1, or UTF-8 read as Latin-1.
_GARBLED = re.compile(r"[\x80-\x9f\ufffd\udc80-\udcff]|[¡-ÿ]{3}|[a-z][£¥³¹¶¼¾¿][a-z]|[Â-Å][\xa0-¿]")
_PROTECTED_SUFFIXES = (".m4p", ".aa", ".aax")
_PROTECTED_CODECS = ("drms", "aavd")  # of iTunes and of Audible

_PROTECTED = "is copy-protected. Use a copy that has no protection, such as one from a CD."
_DAMAGED = "is damaged, or is no sound file. Copy it again from where it came from."
_TOO_LONG = f"is longer than {_LONGEST_MINUTES} minutes. Choose a shorter song."


@dataclass(frozen=True)
class Decoded:
    """`sound` is `(samples,)` at `RATE`. `title` is empty unless the file has a readable one."""

    sound: Floats
    loudness: float
    title: str

    @property
    def seconds(self) -> float:
        return len(self.sound) / RATE


def decode(path: Path, progress: Progress) -> Decoded:
    """Refuses a file that is protected, broken, silent, too short or too long."""
    if path.suffix.lower() in _PROTECTED_SUFFIXES:
        raise SongError(_PROTECTED)
    with _opened(path) as file:
        stated = _stated_seconds(file, path.stat().st_size)
        title = file.metadata.get("title") or file.streams.audio[0].metadata.get("title", "")
    if stated > 60 * _LONGEST_MINUTES:
        raise SongError(_TOO_LONG)
    meter, mono, seconds = LoudnessMeter(SAMPLE_RATE), bytearray(), 0.0
    for block in _stereo_blocks(path, progress):
        seconds += block.shape[1] / SAMPLE_RATE
        if seconds > 60 * _LONGEST_MINUTES:
            raise SongError(_TOO_LONG)
        meter.add(block)
        mono += block.mean(axis=0).tobytes()
    if not mono:
        raise SongError(_DAMAGED)
    if seconds < _WHOLE * stated:
        raise SongError(
            f"is damaged: only {length_words(seconds)} of its {length_words(stated)} can be read. "
            "Copy it again from where it came from."
        )
    # FFmpeg's own filter would dull the top band, where the cymbals are.
    sound = resample_poly(np.frombuffer(mono, np.float32), RATE, SAMPLE_RATE)
    loudness = meter.loudness()
    if loudness < _SILENT_LUFS or not sound.any():
        raise SongError("is silent. Choose a file with music in it.")
    if seconds < _SHORTEST_SECONDS:
        raise SongError(f"is shorter than {_SHORTEST_SECONDS} seconds. Choose a whole song.")
    return Decoded(sound, loudness, "" if _GARBLED.search(title) else title)


def playable_copy(path: Path, progress: Progress) -> bytes:
    """As a plain MP3. The game's mixer reads fewer files than FFmpeg, and some only in part."""
    copy = io.BytesIO()
    with av.open(copy, "w", "mp3") as file:
        stream = file.add_stream("libmp3lame", SAMPLE_RATE, _COPY_QUALITY)
        assert isinstance(stream, av.AudioStream)
        for block in _stereo_blocks(path, progress):
            frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(block), "fltp", "stereo")
            frame.rate = SAMPLE_RATE
            file.mux(stream.encode(frame))
        file.mux(stream.encode(None))
    return copy.getvalue()


@contextmanager
def _opened(path: Path, start: int = 0) -> Iterator[InputContainer]:
    """From the byte `start` on. Python opens it, so that no name is taken for an address."""
    options = _ONLY_THIS_FILE | {"skip_initial_bytes": str(start)}
    try:
        with (
            path.open("rb") as data,
            av.open(data, "r", container_options=options, **_ANY_TAGS) as file,  # type: ignore[call-overload]
        ):
            if not file.streams.audio:
                raise SongError("has no sound in it. Choose a file with music.")
            codec = file.streams.audio[0].codec_context
            if codec is None:
                raise SongError("has a kind of sound that Flexbeat cannot read. Save it as MP3.")
            is_bought = "mp4" in file.format.name and codec.codec_tag in _PROTECTED_CODECS
            if is_bought or "ASF_Protection_Type" in file.metadata:
                raise SongError(_PROTECTED)
            yield file
    except (av.FFmpegError, OSError, UnicodeError) as error:
        raise SongError(_DAMAGED) from error


def _stated_seconds(file: InputContainer, size: int) -> float:
    """Zero where FFmpeg has only estimated them, as it may then be far out."""
    stream = file.streams.audio[0]
    if file.format.name in ("aac", "ogg"):
        return 0.0
    if stream.duration and stream.time_base:
        seconds = float(stream.duration * stream.time_base)
    elif len(file.streams) == 1 and (file.start_time or 0) <= 0:
        seconds = (file.duration or 0) / av.time_base
    else:
        return 0.0
    # An MP3's estimate comes from its size, so one that needs more bytes than it has is stated.
    needed = seconds * (stream.codec_context.bit_rate or 0) / 8
    if file.format.name == "mp3" and _WHOLE * needed <= size:
        return 0.0
    return seconds


def _stereo_blocks(path: Path, progress: Progress) -> Iterator[Floats]:
    """`(2, samples)` each, at `SAMPLE_RATE`. Channels beyond two are shared between the sides."""
    # Each part of a joined file may have its own rate and channels.
    parts = groupby(
        _frames(path, progress), lambda frame: (frame.rate, frame.layout.name, frame.format.name)
    )
    for (rate, _, _), frames in parts:
        if rate not in _RATES:
            raise SongError(_DAMAGED)
        for frame in _resampled(frames):
            block = frame.to_ndarray().reshape(frame.samples, -1).T
            if not np.isfinite(block).all():
                raise SongError(_DAMAGED)
            sides = block[[0, min(1, len(block) - 1)]]
            if len(block) > 2:
                sides = (sides + block[2:].mean(axis=0)) / 2
            yield sides.clip(-2, 2)


def _resampled(frames: Iterator[av.AudioFrame]) -> Iterator[av.AudioFrame]:
    resampler = av.AudioResampler("flt", rate=SAMPLE_RATE, frame_size=_BLOCK)
    try:
        for frame in frames:
            yield from resampler.resample(frame)
        yield from resampler.resample(None)
    except av.FFmpegError as error:
        raise SongError(_DAMAGED) from error


def _frames(path: Path, progress: Progress) -> Iterator[av.AudioFrame]:
    """A bad packet is skipped, as players do. It is often only the tag between two joined files."""
    size, place, packets, bad_packets = path.stat().st_size, 0, 0, 0
    for packet in _packets(path):
        # The PyAV of old Macs cannot tell.
        if hasattr(packet, "has_sidedata") and packet.has_sidedata("encryption_info"):
            raise SongError(_PROTECTED)
        packets += 1
        try:
            frames = packet.decode()
        except av.FFmpegError:
            bad_packets += 1
            continue
        yield from frames
        if packet.pos and packet.pos > place + size // 100:
            place = packet.pos
            progress(place / size)
    if bad_packets > packets / 2:
        raise SongError(_DAMAGED)


def _packets(path: Path) -> Iterator["av.Packet[av.AudioStream]"]:
    """FFmpeg stops where a chained OGG changes its rate, channels or codec, so open it anew."""
    start = 0
    while start >= 0:
        with _opened(path, start) as file:
            place = start
            try:
                for packet in file.demux(audio=0):
                    place = packet.pos or place
                    yield packet
                return
            except av.FFmpegError:
                if file.format.name != "ogg":
                    return  # its stated length tells whether this was junk after its end
        with path.open("rb") as data, mmap.mmap(data.fileno(), 0, access=mmap.ACCESS_READ) as view:
            start = view.find(_OGG_BEGINNING, place + 1)
