"""Results are kept under a hash of the code, data and libraries that made them."""

import hashlib
import json
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from gestures.io.files import write_atomically

ROOT = Path(__file__).parent.parent
CACHE_FOLDER = ROOT / ".benchmark_cache"


_LIST_LIBRARIES = (
    "import sys, importlib.metadata as m;"
    "print(sys.version, sorted(f'{d.name} {d.version}' for d in m.distributions()))"
)


def fingerprint(*paths: str | Path, python: Path = Path(sys.executable)) -> str:
    """Changes with any file at these paths, and with any library of that Python."""
    parts = [_libraries(python), *(_content(ROOT / path) for path in paths)]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def _libraries(python: Path) -> str:
    return subprocess.check_output([python, "-I", "-c", _LIST_LIBRARIES], text=True)


@cache
def _content(path: Path) -> str:
    digest = hashlib.sha256()
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if not (file.is_dir() or "__pycache__" in file.parts or file.suffix == ".md"):
            digest.update(repr(file.relative_to(path).parts).encode() + file.read_bytes())
    return digest.hexdigest()


def cached(compute: Callable[[], Any], key: str, identity: object) -> Any:
    file = CACHE_FOLDER / f"{key}-{hashlib.sha256(repr(identity).encode()).hexdigest()[:16]}.json"
    if not file.exists():
        CACHE_FOLDER.mkdir(exist_ok=True)
        write_atomically(file, json.dumps(compute()).encode())
    return json.loads(file.read_bytes())
