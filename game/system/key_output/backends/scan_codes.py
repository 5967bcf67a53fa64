"""Where keys are on a PC keyboard. These name places, as a US layout labels them."""

from game.system.key_output.actions import CHARACTER_ROWS

# Linux numbers these keys as the PC's first set of scan codes does.
PLAIN = {
    **{
        letter: first + i
        for row, first in zip(CHARACTER_ROWS, (0x02, 0x10, 0x1E, 0x2C), strict=True)
        for i, letter in enumerate(row)
    },
    **{f"f{number}": 0x3A + number for number in range(1, 11)},
    "f11": 0x57,
    "f12": 0x58,
    "escape": 0x01,
    "backspace": 0x0E,
    "tab": 0x0F,
    "enter": 0x1C,
    "ctrl": 0x1D,
    "shift": 0x2A,
    "alt": 0x38,
    "space": 0x39,
    **{
        f"numpad-{name}": 0x47 + i
        for i, name in enumerate([*"789", "minus", *"456", "plus", *"1230", "dot"])
    },
    "numpad-multiply": 0x37,
}
# The scan code that follows E0, and Linux's own number.
EXTENDED = {
    "home": (0x47, 102),
    "up": (0x48, 103),
    "pageup": (0x49, 104),
    "left": (0x4B, 105),
    "right": (0x4D, 106),
    "end": (0x4F, 107),
    "down": (0x50, 108),
    "pagedown": (0x51, 109),
    "delete": (0x53, 111),
    "insert": (0x52, 110),
    "super": (0x5B, 125),
    "numpad-enter": (0x1C, 96),
    "numpad-divide": (0x35, 98),
    "mute": (0x20, 113),
    "volume-down": (0x2E, 114),
    "volume-up": (0x30, 115),
    "next-track": (0x19, 163),
    "play-pause": (0x22, 164),
    "previous-track": (0x10, 165),
}
LINUX = PLAIN | {key: number for key, (_, number) in EXTENDED.items()}
