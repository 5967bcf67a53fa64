"""Checks that the dependencies have wheels on every system, and at their lowest stated versions.

It needs uv beside this Python. It installs nothing.
"""

import os
import runpy
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
INSTALLED_BY_START = runpy.run_path(str(ROOT / "start.py"))["_TO_PLAY"][1].split(",")


class System(NamedTuple):
    target: str
    platform: str
    machine: str
    release: str
    has_tensorflow: bool
    macos: str = ""


SYSTEMS = {
    "Windows x64": System("x86_64-pc-windows-msvc", "win32", "AMD64", "11", True),
    "Windows ARM": System("aarch64-pc-windows-msvc", "win32", "ARM64", "11", False),
    "macOS 12 Intel": System("x86_64-apple-darwin", "darwin", "x86_64", "21.6.0", False, "12.0"),
    "macOS 15 Intel": System("x86_64-apple-darwin", "darwin", "x86_64", "24.6.0", False, "15.0"),
    "macOS 12 ARM": System("aarch64-apple-darwin", "darwin", "arm64", "21.6.0", True, "12.0"),
    "macOS 13 ARM": System("aarch64-apple-darwin", "darwin", "arm64", "22.6.0", True, "13.0"),
    "macOS 15 ARM": System("aarch64-apple-darwin", "darwin", "arm64", "24.6.0", True, "15.0"),
    "Linux x64": System("x86_64-manylinux_2_35", "linux", "x86_64", "6.1.0-18-amd64", True),
    "Linux ARM": System("aarch64-manylinux_2_35", "linux", "aarch64", "6.1.0-18-arm64", True),
}


def resolve(name: str, python: str, *, lowest: bool = False) -> str:
    """What is wrong, if anything. uv cannot be told a system's release, so we read the markers."""
    system, lines = SYSTEMS[name], list(PROJECT["dependencies"])
    extras = PROJECT["optional-dependencies"]
    for extra in extras.keys() - {"dev"} if lowest else INSTALLED_BY_START:
        lines += extras[extra]
    environment = {
        "sys_platform": system.platform,
        "platform_machine": system.machine,
        "platform_release": system.release,
        "python_version": python,
    }
    wanted = [
        f"{each.name}{each.specifier}"
        for each in map(Requirement, lines)
        if each.marker is None or each.marker.evaluate(environment)
    ]
    resolution = "lowest-direct" if lowest else "highest"
    done = subprocess.run(
        [
            Path(sys.executable).with_name("uv"),
            "pip",
            "compile",
            "-",
            "--quiet",
            "--only-binary=:all:",
            f"--python={sys.executable}",
            f"--python-version={python}",
            f"--python-platform={system.target}",
            f"--resolution={resolution}",
        ],
        input="\n".join(wanted),
        env=os.environ | ({"MACOSX_DEPLOYMENT_TARGET": system.macos} if system.macos else {}),
        capture_output=True,
        text=True,
    )
    problem = done.stderr if done.returncode else ""
    if (
        not problem
        and system.has_tensorflow
        and python != "3.15"
        and "tensorflow" not in done.stdout
    ):
        problem = "TensorFlow has a wheel there, but is left out."
    return problem and f"{name}, Python {python}, {resolution} versions: {problem}"


def main() -> None:
    with ThreadPoolExecutor(3) as pool:
        runs = [pool.submit(resolve, name, python) for python in PYTHONS for name in SYSTEMS]
        runs.append(pool.submit(resolve, "Linux x64", PYTHONS[0], lowest=True))
    if problems := [run.result() for run in runs if run.result()]:
        sys.exit("\n".join(problems))
    print(f"The dependencies resolve in all {len(runs)} cases.")


if __name__ == "__main__":
    main()
