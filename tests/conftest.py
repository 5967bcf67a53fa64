import ctypes
import gc
import os
import shutil
import sys
import tempfile
from contextlib import ExitStack
from itertools import repeat
from pathlib import Path

# The tests already fill every core, and libraries' idle threads would only spin.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
os.environ.update(TF_NUM_INTRAOP_THREADS="1", TF_NUM_INTEROP_THREADS="1")
os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"
os.environ["LSLAPICFG"] = str(Path(__file__).parent / "support" / "lsl.cfg")

import numpy as np
import pytest
from hypothesis import settings

from calibration.profiles.records import PlayerSettings, Reason
from calibration.profiles.store import Store
from tests.support import simulation

if sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
    vars(sys.modules["_winapi"]).pop("CopyFile2", None)  # Wine 8 aborts in it; shutil does without

EFFORT = int(os.environ.get("FLEXBEAT_FUZZ", 1))  # multiplies the rounds of fuzzing

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_configure(config):
    gc.set_threshold(50_000)
    if simulation.FOLDER_VARIABLE not in os.environ:  # xdist's processes inherit it
        folder = tempfile.TemporaryDirectory()
        os.environ[simulation.FOLDER_VARIABLE] = folder.name
        config.add_cleanup(folder.cleanup)


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.get_closest_marker("early") is None)


def pytest_collection_finish():
    gc.freeze()  # or every collection of garbage searches all the libraries again


def failed_if_skipped_in_ci(report):
    """A user's machine may lack data or programs. CI may not."""
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Skipped in CI: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return failed_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return failed_if_skipped_in_ci((yield))


@pytest.fixture(autouse=True)
def isolated(monkeypatch, tmp_path):
    """No test may reach the user's data, screen, keyboard, speakers, ports, radio or network."""
    monkeypatch.setenv("FLEXBEAT_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/no-bus")
    monkeypatch.setenv("FLEXBEAT_OUTPUT", "x11")
    monkeypatch.setenv("FLEXBEAT_DONGLES", "")
    monkeypatch.setenv("FLEXBEAT_PORTS", "")
    monkeypatch.setenv("FLEXBEAT_BLOCK", "bluetooth,boards")
    for name in ("XDG_DATA_HOME", "APPDATA"):  # where the system's menu is kept
        monkeypatch.setenv(name, str(tmp_path / "system"))
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    monkeypatch.setattr("platformdirs.user_documents_path", lambda: tmp_path / "Documents")
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.setenv("SDL_AUDIODRIVER", "dummy")
    monkeypatch.setattr("platformdirs.user_downloads_path", lambda: tmp_path / "Downloads")
    monkeypatch.setattr("platformdirs.user_desktop_path", lambda: tmp_path / "Desktop")
    monkeypatch.setattr("platformdirs.user_music_path", lambda: tmp_path / "Music")
    monkeypatch.setattr("webbrowser.open", lambda url: False)
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)


def require_program(name, package):
    if sys.platform != "linux" or shutil.which(name) is None:
        pytest.skip(f"needs Linux with {name} (Debian package {package})")


@pytest.fixture
def bluez(monkeypatch):
    """A private system bus with a stand-in BlueZ on it."""
    require_program("dbus-daemon", "dbus")
    from tests.support.virtual_bluez import VirtualBluez, private_bus

    with private_bus() as address:
        assert address.startswith("unix:"), "an empty address would mean the real system bus"
        monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", address)
        monkeypatch.setenv("FLEXBEAT_BLOCK", "boards")
        with VirtualBluez(address) as service:
            yield service


@pytest.fixture
def dongle(monkeypatch, tmp_path):
    if sys.platform != "linux":
        pytest.skip("needs Linux, for a pty")
    from tests.support.virtual_dongle import VirtualDongle

    with VirtualDongle(tmp_path / "dongle") as virtual:
        monkeypatch.setenv("FLEXBEAT_DONGLES", virtual.port)
        yield virtual


@pytest.fixture
def board(monkeypatch, tmp_path):
    """`board(samples)` plugs in an Arduino that sends them over and over."""
    if sys.platform != "linux":
        pytest.skip("needs Linux, for a pty")
    from tests.support.virtual_board import VirtualBoard, looping

    def plug_in(samples, **options):
        monkeypatch.setenv("FLEXBEAT_PORTS", port := str(tmp_path / "ttyUSB0"))
        return stack.enter_context(VirtualBoard(port, looping(samples), **options))

    with ExitStack() as stack:
        yield plug_in


@pytest.fixture
def xvfb(monkeypatch):
    require_program("Xvfb", "xvfb")
    from benchmarks.desktop import private_display

    with private_display() as display:
        monkeypatch.setenv("DISPLAY", display)
        monkeypatch.setenv("SDL_VIDEODRIVER", "x11")
        yield display


@pytest.fixture
def editor(xvfb, tmp_path):
    """A function that closes a real text editor, and returns what was typed into it."""
    require_program("xterm", "xterm")
    require_program("nano", "nano")
    from benchmarks.desktop import text_editor

    with text_editor(tmp_path / "notes.txt") as typed:
        yield typed


@pytest.fixture(scope="session")
def data():
    """`data(path, ...)` is the folder of public data, if it has what those paths start with."""

    def having(*paths):
        folder = os.environ.get("FLEXBEAT_DATA")
        for name in (path.partition("/")[0] for path in paths):
            if not (folder and Path(folder, name).exists()):
                pytest.skip(f"needs {name} in FLEXBEAT_DATA (see benchmarks/README.md)")
        return Path(folder)

    return having


@pytest.fixture
def store():
    with Store() as opened:
        yield opened


@pytest.fixture(scope="session")
def shared_pictures():
    """The game paints these anew each time it opens, which the tests do very often."""
    from game.ui.art.canvas import Canvas

    pictures, cached = {}, Canvas.cached

    def cached_for_all(canvas, key, make):
        def made_once():
            if canvas.scale != 1 or canvas.settings != PlayerSettings():
                return make()
            return pictures[key] if key in pictures else pictures.setdefault(key, make())

        is_slow = isinstance(key, str) or key[0] in ("hand", "badge", "outline", "props/sails")
        return cached(canvas, key, made_once if is_slow else make)

    return cached_for_all


@pytest.fixture
def first_tries():
    """With this, Pip shows the `user` each game before its first try. Most tests go without."""


@pytest.fixture
def syncing():
    """With this, the `user`'s game syncs by itself. Most tests go without."""


@pytest.fixture
def user(request, monkeypatch, shared_pictures):
    from game.audio.prompts import prompt_file
    from game.audio.speaker import Speaker
    from tests.support.user import game_session

    def say_if_recorded(speaker, *prompts, say=Speaker.say):
        assert all(prompt_file(name).exists() for name in prompts), f"no voice for {prompts}"
        say(speaker, *prompts)

    monkeypatch.setattr("game.ui.art.canvas.Canvas.cached", shared_pictures)
    silence = np.zeros((2, 2, 1), np.float32)  # nobody listens, and tests/game/audio has the music
    monkeypatch.setattr("game.audio.stream.render_blocks", lambda *_: repeat(silence))
    if "first_tries" not in request.fixturenames:
        monkeypatch.setattr("game.activities.coach.Coach.has_tried", lambda *_: True)
    if "syncing" not in request.fixturenames:
        monkeypatch.setattr("game.link.syncer.Syncer._is_anyone_linked", lambda _: False)
    monkeypatch.setattr("game.app.app.App._draw_fade", lambda *_: None)
    monkeypatch.setattr("game.audio.speaker.Speaker.say", say_if_recorded)
    # Most band checks are skipped, and the process would only have loaded its libraries.
    monkeypatch.setattr("calibration.worker.process.SpareWorker.start", lambda _: None)
    for name in ("freeze", "unfreeze", "collect"):  # a tenth of a second after each song
        monkeypatch.setattr(gc, name, lambda: 0)
    with game_session() as user:
        user.app.connection.connect(simulation.simulator(clock=user.app.clock))
        yield user


@pytest.fixture
def returning(user, model):
    """Kim was calibrated on an earlier day, and is at the band check."""
    kim = user.app.store.create_profile("Kim")
    user.app.store.add_model(kim, model, Reason.CALIBRATION, simulated=True)
    user.app.navigation.players()
    user.click("Kim")
    user.wait_until("Checking how the band sits")
    return user


@pytest.fixture
def at_home(returning):
    returning.click("Skip")
    return returning


@pytest.fixture(scope="session")
def rounds():
    return simulation.calibration_rounds()


@pytest.fixture(scope="session")
def model(rounds):
    from gestures import train

    return train(rounds)
