"""Song files as families have them are read to their end, or refused with their cause."""

import socket
import struct
import uuid

import numpy as np
import pygame
import pytest
from scipy.signal import correlate, resample_poly

from game.audio.analysis import spectrum
from game.audio.analysis.decoding import decode, playable_copy
from game.audio.library import SongError
from game.audio.speaker import open_mixer
from game.audio.synth.basics import SAMPLE_RATE
from tests.support import music
from tests.support.music import RATE, SECONDS, encoded, saved

BY_FFMPEG = {
    "aac.m4a": "aac",
    "alac.m4a": "alac",
    "a.aac": "aac",
    "a.wma": "wmav2",
    "a.opus": "libopus",
    "a.webm": "libopus",
}
KINDS = ["a.mp3", "a.ogg", "a.flac", "a.wav", "a.aiff", *BY_FFMPEG]


def made(path):
    return (
        encoded(path, BY_FFMPEG[path.name], rate=48_000) if path.name in BY_FFMPEG else saved(path)
    )


def changed(path, change):
    path.write_bytes(change(path.read_bytes()))
    return path


def seconds_of(path):
    return decode(path, bool).seconds


def id3(title=b"Tune", padding=0):
    """A tag that says its title is Latin-1."""
    body = b"TIT2" + struct.pack(">IHB", len(title) + 1, 0, 0) + title + bytes(padding)
    return b"ID3\3\0\0" + bytes(len(body) >> shift & 127 for shift in (21, 14, 7, 0)) + body


@pytest.mark.platform
@pytest.mark.parametrize("name", KINDS)
@pytest.mark.slow
def test_the_mixer_plays_the_whole_song_in_time_with_what_was_analysed(name, tmp_path):
    heard = decode(file := made(tmp_path / name), bool)
    (copy := tmp_path / "copy.mp3").write_bytes(playable_copy(file, bool))
    open_mixer()
    try:
        played = pygame.sndarray.array(pygame.mixer.Sound(copy)).mean(axis=1)
    finally:
        pygame.mixer.quit()
    assert heard.seconds == pytest.approx(SECONDS, abs=0.1)
    assert len(played) / SAMPLE_RATE == pytest.approx(heard.seconds, abs=0.03)
    played = resample_poly(played / 2**15, spectrum.RATE, SAMPLE_RATE)
    assert abs(correlate(played, heard.sound).argmax() - len(heard.sound) + 1) <= 2
    assert played.std() == pytest.approx(music.song().mean(axis=1).std(), rel=0.1)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("a.mp3", lambda data: bytes(3000) + id3() + data),
        ("a.mp3", lambda data: id3() + bytes(3000) + data),
        ("a.mp3", lambda data: data + b"APETAGEX" + bytes(200_000)),
        ("a.mp3", lambda data: data[:30_000] + b"\xff" * 500 + data[30_500:]),
        ("a.ogg", lambda data: data + b"TAG" + bytes(125)),
        ("a.ogg", lambda data: data + id3(padding=200_000)),
        ("a.aac", lambda data: data + b"TAG" + bytes(125)),
        ("a.flac", lambda data: id3() + data),
        ("a.flac", lambda data: data[:22] + bytes(4) + data[26:]),
        ("a.wav", lambda data: data[:40] + b"\xff\xff\xff\xff" + data[44:]),
        ("a.wav", lambda data: data[:40] + b"\0\xf0\xff\x7f" + data[44:]),
    ],
    ids=[
        "zeros before the tag",
        "zeros after the tag",
        "a large tag last",
        "a bad frame",
        "a tag after an OGG",
        "a large tag after an OGG",
        "a tag after an AAC",
        "a tag before a FLAC",
        "a FLAC with no length",
        "a WAV with no length",
        "a WAV from a pipe",
    ],
)
def test_flaws_that_players_pass_over_do_no_harm(name, change, tmp_path):
    assert seconds_of(changed(made(tmp_path / name), change)) == pytest.approx(SECONDS, abs=0.2)


@pytest.mark.parametrize("quiet", [slice(4 * RATE), slice(4 * RATE, None)])
def test_an_mp3_that_does_not_state_its_length_is_not_judged_by_its_start(quiet, tmp_path):
    sound = music.song().copy()
    sound[quiet] = 0
    file = changed(saved(tmp_path / "a.mp3", sound), lambda data: data[data.index(data[:2], 100) :])
    assert seconds_of(file) == pytest.approx(SECONDS, abs=0.2)


@pytest.mark.parametrize(
    ("name", "codec", "cover"),
    [("a.ogg", "libopus", "libvpx"), ("a.webm", "libopus", "libvpx"), ("a.mp4", "aac", "mpeg4")],
)
def test_a_cover_that_is_a_video_stream_is_passed_over(name, codec, cover, tmp_path):
    file = encoded(tmp_path / name, codec, rate=48_000, cover=cover)
    assert seconds_of(file) == pytest.approx(SECONDS, abs=0.1)


@pytest.mark.parametrize("kind", ["mp3", "ogg"])
@pytest.mark.parametrize(("rate", "channels"), [(RATE, 2), (2 * RATE, 2), (RATE, 1)])
@pytest.mark.slow
def test_joined_files_are_read_to_their_end_each_at_its_own_rate(kind, rate, channels, tmp_path):
    tone = np.sin(2 * np.pi * 1000 * np.arange(6 * rate) / rate) / 2
    first = saved(tmp_path / f"1.{kind}", title="One").read_bytes()
    second = saved(tmp_path / f"2.{kind}", np.tile(tone[:, None], channels), "Two", rate)
    song = decode(changed(second, lambda data: first + data + first), bool)
    assert song.seconds == pytest.approx(2 * SECONDS + 6, abs=0.4)
    middle = song.sound[(SECONDS + 2) * spectrum.RATE :][: spectrum.RATE]
    assert abs(np.fft.rfft(middle)).argmax() == 1000


def test_a_chain_may_change_its_codec(tmp_path):
    opus = made(tmp_path / "a.opus").read_bytes()
    file = changed(saved(tmp_path / "a.ogg"), lambda data: data + opus)
    assert seconds_of(file) == pytest.approx(2 * SECONDS, abs=0.1)


@pytest.mark.parametrize(
    ("title", "code_page"),
    [("Весна (live)", "cp1251"), ("さくら", "shift_jis"), ("Miłość", "cp1250"), ("Café", "utf-8")],
)
@pytest.mark.parametrize("name", ["a.mp3", "a.flac"])
def test_a_title_in_another_code_page_is_never_garbled(name, title, code_page, tmp_path):
    written = title.encode(code_page)
    if name == "a.mp3":
        file = changed(saved(tmp_path / name), lambda data: id3(written) + data)
    else:
        file = saved(tmp_path / name, title=(blank := "x" * len(written)))
        changed(file, lambda data: data.replace(blank.encode(), written, 1))
    assert decode(file, bool).title in ("", title)


@pytest.mark.parametrize("title", ["Été", "Für Elise", "¿Qué será?", "Päivä", "NÃO", "Åsa"])
def test_a_western_title_is_kept(title, tmp_path):
    file = changed(saved(tmp_path / "a.mp3"), lambda data: id3(title.encode("latin-1")) + data)
    assert decode(file, bool).title == title


@pytest.mark.parametrize("name", ["a.mp3", "a.flac", "a.aiff", "aac.m4a", "a.webm"])
def test_a_file_that_lacks_its_end_is_refused(name, tmp_path):
    with pytest.raises(SongError, match="is damaged"):
        seconds_of(changed(made(tmp_path / name), lambda data: data[: len(data) * 4 // 5]))


@pytest.mark.parametrize("name", KINDS)
@pytest.mark.parametrize(
    "data", [b"", b"<html>Not found</html>", np.random.default_rng(0).bytes(400_000)], ids=len
)
def test_what_is_no_sound_is_called_damaged(name, data, tmp_path):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(SongError, match="is damaged"):
        seconds_of(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "seconds", "value", "cause"),
    [
        ("a.wav", 1, 0.5, "is shorter than 10 seconds"),
        ("a.wav", 12, np.nan, "is damaged"),
        ("a.flac", 1201, 0, "is longer than 20 minutes"),
        ("a.ogg", 1201, 0, "is longer than 20 minutes"),
    ],
)
@pytest.mark.slow
def test_the_limits(name, seconds, value, cause, tmp_path):
    sound = np.tile(np.float32([value, 0, -value, 0]), 2000 * seconds)
    subtype = "FLOAT" if name == "a.wav" else None
    with pytest.raises(SongError, match=cause):
        seconds_of(saved(tmp_path / name, sound, rate=8000, subtype=subtype))


def with_windows_media_protection(data):
    """A content encryption object, as the first in the header."""
    fields = (b"secret", b"DRM\0", b"key\0", b"licence\0")
    body = b"".join(struct.pack("<I", len(field)) + field for field in fields)
    kind = uuid.UUID("2211B3FB-BD23-11D2-B4B7-00A0C955FC6E").bytes_le
    added = kind + struct.pack("<Q", 24 + len(body)) + body
    size, count = struct.unpack_from("<QI", data, 16)
    head = data[:16] + struct.pack("<QI", size + len(added), count + 1) + data[28:30]
    return head + added + data[30:]


def test_protection_is_named(tmp_path):
    key = {"encryption_key": "1" * 32, "encryption_kid": "2" * 32}
    files = [
        changed(made(tmp_path / "aac.m4a"), lambda data: data.replace(b"mp4a", b"drms")),
        changed(made(tmp_path / "a.wma"), with_windows_media_protection),
        encoded(tmp_path / "streamed.m4a", "aac", encryption_scheme="cenc-aes-ctr", **key),
        tmp_path / "bought.m4p",
    ]
    for file in files:
        with pytest.raises(SongError, match="is copy-protected"):
            seconds_of(file)


@pytest.mark.parametrize("name", ["list.mp3", "list.m3u8"])
@pytest.mark.parametrize(
    "text",
    [
        "ffconcat version 1.0\nfile song.mp3\n",
        "#EXTM3U\n#EXT-X-TARGETDURATION:14\n#EXTINF:14,\nsong.mp3\n#EXT-X-ENDLIST\n",
        "#EXTM3U\n#EXT-X-TARGETDURATION:14\n#EXTINF:14,\n{address}/song.mp3\n#EXT-X-ENDLIST\n",
    ],
)
def test_a_playlist_leads_to_no_other_file_and_no_server(name, text, tmp_path, monkeypatch):
    monkeypatch.chdir(saved(tmp_path / "song.mp3").parent)
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}"
        (tmp_path / name).write_text(text.format(address=address))
        with pytest.raises(SongError, match="is no sound file"):
            seconds_of(tmp_path / name)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
