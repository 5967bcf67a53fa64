"""Results are kept under the hash of the code that made them, so a stale one is never used."""

import hashlib
from functools import cache
from pathlib import Path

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
