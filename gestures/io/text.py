"""Text from a file, whichever editor or spreadsheet saved it."""

import unicodedata

# Given a free choice, the library takes Windows-1252 for one of its many neighbours.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]


def encoding_of(data: bytes) -> str:
    from charset_normalizer import from_bytes  # loaded late, for a quick start

    # It is shown no prose to judge, as it takes an odd label in sound UTF-8 for garbled text.
    best = from_bytes(data, cp_isolation=_ENCODINGS, steps=1, chunk_size=0).best()
    return best.encoding if best else "utf_8"


def decode(data: bytes) -> str:
    return data.decode(encoding_of(data), "replace").strip("\ufeff\x00\x1a")


def is_in_word(character: str) -> bool:
    """A letter or digit, or one of the marks and joiners that many scripts spell with."""
    return unicodedata.category(character)[0] in "LNM" or character in "\u200c\u200d"
