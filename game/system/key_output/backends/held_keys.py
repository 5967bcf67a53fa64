"""Keys that take several strokes, as a digit takes Shift on a French keyboard."""

from collections.abc import Callable, Sequence


class HeldKeys:
    """A key comes up by the codes that it went down by, whatever the layout has become since."""

    def __init__(
        self, codes_of: Callable[[str], Sequence[int]], send: Callable[[int, bool], None]
    ) -> None:
        self._codes_of, self._send = codes_of, send
        self._held: dict[str, Sequence[int]] = {}

    def __contains__(self, code: int) -> bool:
        return any(code in codes for codes in self._held.values())

    def set_key(self, key: str, down: bool) -> None:
        codes = self._held.pop(key, None) or self._codes_of(key)
        for code in codes if down else reversed(codes):
            if code not in self:  # another key may need the same Shift
                self._send(code, down)
        if down:
            self._held[key] = codes

    def own_code(self, key: str) -> int:
        """Of a key that is down, without the Shift that it needs."""
        return self._held[key][-1]

    def tap(self, codes: Sequence[int]) -> None:
        free = [code for code in codes if code not in self]
        for code in free:
            self._send(code, True)
        for code in reversed(free):
            self._send(code, False)
