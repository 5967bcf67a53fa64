"""Text from a file, whichever editor or spreadsheet saved it."""

import codecs
import re
import unicodedata

_SURROGATE = re.compile("[\ud800-\udfff]")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def encoding_of(opening: bytes) -> str:
    """From a file's first bytes. With no sign of another, it is UTF-8."""
    encoding = next((code for mark, code in _BYTE_ORDER_MARKS if opening.startswith(mark)), "utf-8")
    if encoding == "utf-8" and opening[:200].count(0) > len(opening[:200]) / 3:
        return "utf-16-be" if opening[0] == 0 else "utf-16-le"
    return encoding


def decode(data: bytes) -> tuple[str, bool]:
    """The text, and whether its encoding had to be guessed."""
    encoding = encoding_of(data)
    try:
        text, guessed = data.decode(encoding), False
    except UnicodeDecodeError:
        text, guessed = data.decode("cp1252" if encoding == "utf-8" else encoding, "replace"), True
    return text.rstrip("\x00\x1a"), guessed


def repair_encoding(text: str) -> str:
    """Text that was read with `surrogateescape`, with its stray bytes taken as Windows-1252."""
    return _SURROGATE.sub(
        lambda found: bytes([ord(found[0]) % 256]).decode("cp1252", "replace"), text
    )


def is_in_word(character: str) -> bool:
    """A letter or digit, or one of the marks and joiners that many scripts spell with."""
    return unicodedata.category(character)[0] in "LNM" or character in "\u200c\u200d"
