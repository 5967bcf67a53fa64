"""Where the data folder is."""

import os
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    chosen = os.environ.get("FLEXBEAT_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("flexbeat", False)
