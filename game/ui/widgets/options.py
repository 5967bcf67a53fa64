"""Rows of settings, each changed by a button or a pair of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from calibration.profiles.records import Reach
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Box
from game.ui.widgets.button import Button, IconButton, by_gesture

_Value = TypeVar("_Value")
PANEL: Box = (64, 166, 1152, 414)
_CONTROL_X, _CONTROL_WIDTH = 832, 356
_TALLEST_ROW = 80.0


@dataclass(frozen=True)
class Option:
    """`step(1)` or `step(-1)` changes it. A switch has `is_on` in place of two arrows.

    One that `is_fixed` is only shown.
    """

    label: str
    help: str
    shown: str
    step: Callable[[int], None]
    is_on: bool | None = None
    reach: Reach | None = None
    is_fixed: bool = False


def options_by_gesture(needs: Reach, *options: Option) -> list[Option]:
    """As `by_gesture` does for a button."""
    return [replace(option, reach=needs) for option in options]


def switch(label: str, help: str, on: bool, apply: Callable[[bool], None]) -> Option:
    return Option(label, help, "On" if on else "Off", lambda _: apply(not on), on)


def choice(
    label: str, help: str, words: dict[_Value, str], now: _Value, apply: Callable[[_Value], None]
) -> Option:
    """`words` has the values in order. A number that is not among them counts as the nearest."""
    values: list[Any] = list(words)
    numbers = [value for value in values if isinstance(value, int | float)]
    nearest = now if now in words else min(numbers, key=lambda value: abs(value - now))  # type: ignore[operator]

    def step(direction: int) -> None:
        apply(values[min(max(values.index(nearest) + direction, 0), len(values) - 1)])

    return Option(label, help, words[nearest], step)  # type: ignore[index]


def option_buttons(
    options: Sequence[Option], changed: Callable[[Option, int], None]
) -> list[Button]:
    buttons: list[Button] = []
    for option, (y, row) in zip(options, _rows(len(options)), strict=True):
        if option.is_fixed:
            continue
        height = min(54.0, row - 10)
        top, right = y - height / 2, _CONTROL_X + _CONTROL_WIDTH - 60
        if option.is_on is None:
            buttons += [
                IconButton(
                    f"{word}: {option.label}",
                    (x, top, 60, height),
                    by_gesture(partial(changed, option, way), option.reach),
                    icon=icon,
                )
                for word, x, way, icon in (
                    ("Less", _CONTROL_X, -1, "left"),
                    ("More", right, 1, "right"),
                )
            ]
        else:
            box = (_CONTROL_X, top, _CONTROL_WIDTH, height)
            flip = by_gesture(partial(changed, option, 1), option.reach)
            buttons.append(Button(option.shown, box, flip, chosen=option.is_on, name=option.label))
    return buttons


def draw_options(canvas: Canvas, options: Sequence[Option]) -> None:
    canvas.box(PANEL, theme.PANEL, 28)
    for i, (option, (y, row)) in enumerate(zip(options, _rows(len(options)), strict=True)):
        if i:
            canvas.box((96, y - row / 2, 1092, 1), theme.FAINT, 0)
        if row > 60:
            canvas.title(option.label, (96, y - 14), 23, anchor="midleft", width=700)
            canvas.text(option.help, (96, y + 15), 19, theme.MUTED, anchor="midleft", width=716)
        else:
            canvas.title(option.label, (96, y), 23, anchor="midleft", width=280)
            canvas.text(option.help, (390, y), 19, theme.MUTED, anchor="midleft", width=420)
        middle = (_CONTROL_X + _CONTROL_WIDTH / 2, y)
        if option.is_fixed:
            canvas.title(option.shown, middle, 24, theme.MUTED, width=_CONTROL_WIDTH)
        elif option.is_on is None:
            canvas.title(option.shown, middle, 24, theme.AMBER, width=_CONTROL_WIDTH - 136)


def _rows(count: int) -> list[tuple[float, float]]:
    """Each row's middle and height."""
    row = min(_TALLEST_ROW, (PANEL[3] - 16) / max(1, count))
    return [(PANEL[1] + 8 + row * (i + 0.5), row) for i in range(count)]
