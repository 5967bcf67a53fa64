"""Results are kept under the hash of the code that made them, so a stale one is never used."""

import hashlib
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from gestures.io.writing import write_atomically

ROOT = Path(__file__).parent.parent
CACHE_FOLDER = ROOT / ".benchmark_cache"


@cache
def fingerprint(*paths: str) -> str:
    """A hash of these Python files, and of those inside these folders."""
    digest = hashlib.sha256()
    for path in paths:
        for file in sorted((ROOT / path).rglob("*.py")) or [ROOT / path]:
            digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def cached(compute: Callable[[], Any], key: str, identity: object) -> Any:
    file = CACHE_FOLDER / f"{key}-{hashlib.sha256(repr(identity).encode()).hexdigest()[:16]}.json"
    if not file.exists():
        CACHE_FOLDER.mkdir(exist_ok=True)
        write_atomically(file, json.dumps(compute()).encode())
    return json.loads(file.read_bytes())
