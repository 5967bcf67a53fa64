"""A small application, whose program is a script that starts Flexbeat."""

import io
import os
import platform
import plistlib
import shlex
from pathlib import Path

from PIL import Image

IDENTIFIER = "org.flexbeat.shortcut"
# macOS ends a program that uses Bluetooth without saying why.
PERMISSIONS = {
    "NSBluetoothAlwaysUsageDescription": "Flexbeat talks to your armband over Bluetooth.",
    "NSLocalNetworkUsageDescription": "Flexbeat reads a sensor over Wi-Fi, if you choose one.",
}


def places(desktop: Path) -> tuple[Path, Path]:
    return Path.home() / "Applications" / "Flexbeat.app", desktop / "Flexbeat.app"


def is_ours(path: Path) -> bool:
    info = path / "Contents" / "Info.plist"
    return info.is_file() and IDENTIFIER.encode() in info.read_bytes()


def write(path: Path, command: list[str], png: bytes, icons: Path) -> None:
    contents = path / "Contents"
    for folder in ("MacOS", "Resources"):
        (contents / folder).mkdir(parents=True, exist_ok=True)
    # Unless told, Apple silicon runs a script as Intel, where libraries built for ARM do not load.
    is_intel_python = platform.mac_ver()[2] == "x86_64"
    info = {
        "CFBundleName": "Flexbeat",
        "CFBundleIdentifier": IDENTIFIER,
        "CFBundlePackageType": "APPL",
        "CFBundleExecutable": "Flexbeat",
        "CFBundleIconFile": "flexbeat.icns",
        "LSArchitecturePriority": ["x86_64"] if is_intel_python else ["arm64", "x86_64"],
        "NSHighResolutionCapable": True,
    }
    (contents / "Info.plist").write_bytes(plistlib.dumps(info | PERMISSIONS))
    Image.open(io.BytesIO(png)).save(contents / "Resources" / "flexbeat.icns")
    # With no `exec`, the application stays the one that macOS asks for permissions.
    (script := contents / "MacOS" / "Flexbeat").write_text(
        f"#!/bin/sh\n{shlex.join(command)}\n", "utf-8"
    )
    script.chmod(0o755)
    os.utime(path)  # macOS reads an application's details again when its folder has changed
