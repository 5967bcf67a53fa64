"""Short plain numbers from text, all at once and exactly as Python's `float` gives them.

NumPy's own parser takes several times as long, and pandas is slow to load.
"""

import numpy as np

from gestures.arrays import Floats, Ints

PADDING = 24  # bytes that must stand before the first cell
_MOST_DIGITS, _MOST_WITH_A_MARK = 18, 15  # exact in int64, and in a float
_MINUS, _POINT, _COMMA, _ZERO = b"-.,0"
_POWERS = 10.0 ** np.arange(_MOST_WITH_A_MARK + 1)


def short_numbers(data: bytes, ends: Ints, lengths: Ints) -> tuple[Floats, bool] | None:
    """The cells that stop at `ends`, and whether any has a decimal mark. The shape is theirs.

    None unless each is digits, with at most a minus before them and one point or comma among them.
    """
    is_negative = np.frombuffer(data, np.uint8).take(ends - lengths) == _MINUS
    most = int((lengths := lengths - is_negative).max())
    if most > _MOST_DIGITS or lengths.min() < 1:
        return None
    size = 4 if most <= 4 else 8
    words = np.ndarray(len(data) - size + 1, f"<u{size}", data, strides=(1,))
    counts, values = lengths.astype(np.int8), None
    marks, places = np.zeros((2, *ends.shape), np.uint8)
    for behind in range(0, most, size)[::-1]:
        word = _digits(words[ends - (behind + size)], counts - behind)
        digits = word.view(np.uint8)
        if digits.max() > 9:
            is_mark = (digits == _POINT ^ _ZERO) | (digits == _COMMA ^ _ZERO)
            digits *= ~is_mark
            if digits.max() > 9:
                return None
            found = np.bitwise_count(mark := is_mark.view(word.dtype))
            places += found * (behind + size - 1 - (np.bitwise_count(mark - 1) >> 3))
            marks += found
        values = _value(word) if values is None else values * 10**size + _value(word)
    assert values is not None
    signed = values.view(f"i{size}").astype(np.float32 if size == 4 and not marks.any() else float)
    if marks.any():
        if most > _MOST_WITH_A_MARK or marks.max() > 1 or (counts.view(np.uint8) == marks).any():
            return None
        # The mark was read as a 0, which made what stands before it ten times too large.
        is_alike = places.min() == places.max() and marks.all()
        scale = _POWERS[places.flat[0]] if is_alike else _POWERS.take(places)
        signed -= np.floor(signed / (10 * scale)) * (9 * scale if is_alike else 9 * scale * marks)
        signed /= scale
    signed *= 1 - 2 * is_negative.view(np.int8)
    return signed, bool(marks.any())


def _digits(words: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """In place: each byte's digit, and 0 in all but the last `counts` bytes of a word."""
    size = words.itemsize
    before = (size - counts.clip(0, size)).view(np.uint8) * np.uint8(8)
    words ^= int.from_bytes(b"0" * size)
    words >>= before
    words <<= before
    return words


def _value(words: np.ndarray) -> np.ndarray:
    """In place: neighbouring digits are joined into pairs, those into fours, and so on."""
    size, width = words.itemsize, 1
    while width < size:
        words *= (10**width << 8 * width) + 1
        words >>= 8 * width
        if 2 * width < size:
            words &= int.from_bytes((bytes(width) + b"\xff" * width) * (size // width // 2))
        width *= 2
    return words
