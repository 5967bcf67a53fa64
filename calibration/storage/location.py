"""Where the data folder is.

The Microsoft Store's Python is a package. Windows redirects what such a program makes directly in
AppData or the Start menu into that package, where nobody else sees it and an uninstall deletes it.
A folder that is really there is not redirected, and neither is what cmd.exe does.
"""

import os
import subprocess
import sys
import uuid
from pathlib import Path

import platformdirs

from gestures.errors import FlexbeatError

ARRIVED = "from-store-python-"
"""Begins the name of a second data folder, which waits inside the first to be taken in."""
_HIDDEN_IN = "Packages/PythonSoftwareFoundation.*/LocalCache/Local"


def data_folder() -> Path:
    if chosen := os.environ.get("FLEXBEAT_HOME"):
        return Path(chosen).expanduser()
    folder = platformdirs.user_data_path("flexbeat", False)
    if sys.platform == "win32":
        keep_out_of_packages(folder)
    return folder


def keep_out_of_packages(folder: Path) -> None:
    """Make the real folder, and move there what any Store Python holds. Each move is one rename."""
    local, name = folder.parent, Path(folder.name)
    for hidden in sorted(local.glob(f"{_HIDDEN_IN}/{name}")):
        source, inside = hidden.relative_to(local), name / f"{ARRIVED}{uuid.uuid4().hex[:8]}"
        # From inside the package, the real folder cannot be told from the hidden one.
        run_in_cmd("if not exist {1} move {0} {1}", source, name, cwd=local)
        if hidden.exists():
            run_in_cmd("move {0} {1}", source, inside, cwd=local)
        if hidden.exists():
            raise FlexbeatError(
                f"The players in {hidden} would be deleted with that Python, and cannot be moved. "
                "Close other copies of Flexbeat, or start it with Python from python.org."
            )
    if not folder.exists():
        run_in_cmd("mkdir {0}", folder)


def run_in_cmd(command: str, *paths: Path, cwd: Path | None = None) -> bool:
    """Whether it worked. The paths go as variables, so that no character in them means anything."""
    variables = {f"FLEXBEAT_PATH_{i}": str(path) for i, path in enumerate(paths)}
    done = subprocess.run(
        command.format(*(f'"%{name}%"' for name in variables)),
        shell=True,
        cwd=cwd,
        env=os.environ | variables,
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    return done.returncode == 0
