"""Fonts, from the packages that ship them."""

from enum import Enum
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

import pygame


class Face(Enum):
    """The value is a package and a file inside it."""

    DISPLAY = ("font_fredoka_one", "files/FredokaOne-Regular.ttf")
    BODY = ("font_source_sans_pro", "files/SourceSansPro-Semibold.ttf")
    FALLBACK = ("matplotlib", "mpl-data/fonts/ttf/DejaVuSans-Bold.ttf")


# What the first two faces are sure to cover, besides Latin-1.
_PUNCTUATION = "\u2018\u2019\u201c\u201d\u2013\u2014\u2026"


def font_for(text: str, face: Face, pixels: int) -> pygame.Font:
    if any(ord(letter) > 255 and letter not in _PUNCTUATION for letter in text):
        return _font(Face.FALLBACK, round(pixels * 0.9))
    return _font(face, pixels)


def forget_fonts() -> None:
    """Fonts die with `pygame.quit`."""
    _font.cache_clear()


@lru_cache(maxsize=96)
def _font(face: Face, pixels: int) -> pygame.Font:
    package, file = face.value
    spec = find_spec(package)  # found, not imported: matplotlib is slow to load
    assert spec is not None and spec.origin is not None
    return pygame.Font(Path(spec.origin).parent / file, max(1, pixels))
