import configparser
import plistlib
import subprocess
import sys

import pytest
from PIL import Image

from game.system import shortcuts
from game.system.shortcuts import linux, macos
from game.ui.icon import icon_png
from gestures import FlexbeatError
from tests.conftest import require_program
from tests.support.user import game_session


@pytest.fixture
def desktop(tmp_path):
    (folder := tmp_path / "Desktop").mkdir()
    return folder


@pytest.mark.platform
def test_the_first_start_offers_one_and_a_moved_flexbeat_offers_again(desktop, monkeypatch):
    with game_session() as user:
        user.click("Add a shortcut")
        assert "on the desktop" in user.screen() and len(list(desktop.iterdir())) == 1
        user.click("OK")
        assert "shortcut" not in user.screen()
    monkeypatch.setattr(sys, "executable", str(desktop / "elsewhere"))
    with game_session() as user:
        user.click("No, thanks")
    with game_session() as user:
        assert "shortcut" not in user.screen()
    assert len(shortcuts.remove_shortcuts()) == 2 and not list(desktop.iterdir())


def test_a_desktop_entry_is_valid_whatever_its_path(tmp_path):
    require_program("desktop-file-validate", "desktop-file-utils")
    file = tmp_path / "flexbeat.desktop"
    linux.write(file, ['/home/Zoë "Z"/100% $x/python', "-m", "game"], icon_png(), tmp_path)
    subprocess.run(["desktop-file-validate", file], check=True)
    (parser := configparser.RawConfigParser()).read(file, "utf-8")
    entry = parser["Desktop Entry"]
    assert entry["Exec"] == r'"/home/Zoë \\"Z\\"/100%% \\$x/python" "-m" "game"'
    assert entry["Terminal"] == "false"
    with Image.open(entry["Icon"]) as icon:
        assert (icon.size, icon.getpixel((0, 0))[3], icon.getpixel((256, 256))[3]) == (
            (512, 512),
            0,
            255,
        )


def test_a_macos_application_says_why_it_uses_bluetooth_and_starts_the_command(tmp_path):
    require_program("sh", "dash")
    macos.write(app := tmp_path / "Flexbeat.app", ["echo", "Zoë's $HOME"], icon_png(), tmp_path)
    info = plistlib.loads((app / "Contents" / "Info.plist").read_bytes())
    assert "armband" in info["NSBluetoothAlwaysUsageDescription"] and macos.is_ours(app)
    assert (app / "Contents" / "Resources" / info["CFBundleIconFile"]).read_bytes()[:4] == b"icns"
    script = app / "Contents" / "MacOS" / info["CFBundleExecutable"]
    assert subprocess.check_output([script], encoding="utf-8") == "Zoë's $HOME\n"


@pytest.mark.parametrize("python", ["arm64", "x86_64"])
def test_a_macos_application_runs_as_the_processor_of_its_libraries(tmp_path, monkeypatch, python):
    monkeypatch.setattr("platform.mac_ver", lambda: ("15.6", ("", "", ""), python))
    macos.write(app := tmp_path / "Flexbeat.app", ["echo"], icon_png(), tmp_path)
    info = plistlib.loads((app / "Contents" / "Info.plist").read_bytes())
    assert info["LSArchitecturePriority"][0] == python


def test_whoever_has_a_shortcut_of_the_first_kind_is_offered_a_new_one(store):
    store.set_setting("shortcut", ascii(shortcuts.game_command()[0]))
    with game_session() as user:
        assert "Add a shortcut" in user.screen()


def test_another_file_of_that_name_is_neither_replaced_nor_removed(desktop, monkeypatch):
    monkeypatch.setattr(shortcuts, "_system", lambda: linux)
    (other := desktop / "flexbeat.desktop").write_text("mine")
    with pytest.raises(FlexbeatError, match="would be lost"):
        shortcuts.make_shortcuts(icon_png())
    assert (shortcuts.remove_shortcuts(), other.read_text()) == ([], "mine")
