"""A screen's buttons, and moving among them by keyboard, mouse or gesture."""

from collections.abc import Sequence

import pygame

from calibration.profiles.records import Reach
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Point
from game.ui.widgets.button import Button

_DIRECTIONS = {
    pygame.K_LEFT: (-1, 0),
    pygame.K_RIGHT: (1, 0),
    pygame.K_UP: (0, -1),
    pygame.K_DOWN: (0, 1),
}
_PRESS_KEYS = (pygame.K_RETURN, pygame.K_KP_ENTER, pygame.K_SPACE)


class Menu:
    def __init__(self) -> None:
        self.buttons: list[Button] = []
        self._focus = 0

    def __len__(self) -> int:
        return len(self.buttons)

    @property
    def focused(self) -> Button | None:
        return self.buttons[self._focus] if self.buttons else None

    def show(self, buttons: Sequence[Button], *, keep_focus: bool = False) -> None:
        """Focus goes to the primary button, or stays on the button nearest to where it was."""
        was = self.buttons[self._focus].rect.center if self.buttons and keep_focus else None
        self.buttons = list(buttons)
        if was is not None and buttons:
            distances = [pygame.Vector2(button.rect.center).distance_to(was) for button in buttons]
            self._focus = distances.index(min(distances))
        else:
            self._focus = next((i for i, button in enumerate(buttons) if button.primary), 0)

    def within(self, reach: Reach) -> list[Button]:
        return [button for button in self.buttons if button.is_within(reach) and not button.locked]

    def step_by_gesture(self, direction: int, reach: Reach) -> None:
        self._step(direction, self.within(reach))

    def press_by_gesture(self, reach: Reach) -> None:
        """The only way in which a gesture presses anything, wherever the focus was left."""
        if self.focused in self.within(reach):
            self.buttons[self._focus].action()

    def handle(self, event: pygame.Event, canvas: Canvas) -> None:
        if event.type == pygame.KEYDOWN:
            self.key(event.key, shift=bool(event.mod & pygame.KMOD_SHIFT))
        elif event.type == pygame.MOUSEMOTION:
            self.point_at(canvas.from_pixels(event.pos), click=False)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            self.point_at(canvas.from_pixels(event.pos), click=True)

    def key(self, key: int, *, shift: bool) -> None:
        if not self.buttons:
            return
        if key in _PRESS_KEYS:
            self.buttons[self._focus].action()
        elif key == pygame.K_TAB:
            self._step(-1 if shift else 1, [each for each in self.buttons if not each.locked])
        elif key in _DIRECTIONS:
            self._move(pygame.Vector2(_DIRECTIONS[key]))

    def point_at(self, point: Point, *, click: bool) -> None:
        for i, button in enumerate(self.buttons):
            if button.rect.collidepoint(point):
                self._focus = i
                if click:
                    button.action()
                return

    def draw(self, canvas: Canvas, fill: float = 0.0, reach: Reach | None = None) -> None:
        """`fill` is how far a gesture has got with choosing the focused button. While gestures
        work the menu, what is beyond their `reach` is dimmed."""
        for i, button in enumerate(self.buttons):
            button.draw(canvas, focused=i == self._focus)
            if reach is not None and not (button.locked or button.is_within(reach)):
                button.dim(canvas)
        if fill and self.focused:
            rect = self.focused.rect
            canvas.bar(
                (rect.x + 8, rect.bottom - 8, rect.width - 16, 16), fill, theme.MINT, theme.INK
            )

    def _step(self, direction: int, among: Sequence[Button]) -> None:
        for _ in self.buttons:
            self._focus = (self._focus + direction) % len(self.buttons)
            if self.focused in among:
                return

    def _move(self, direction: pygame.Vector2) -> None:
        here = self.buttons[self._focus].rect
        costs = {}
        for i, button in enumerate(self.buttons):
            there = button.rect
            gap_x = max(0.0, there.left - here.right, here.left - there.right)
            gap_y = max(0.0, there.top - here.bottom, here.top - there.bottom)
            ahead, aside = (gap_x, gap_y) if direction.x else (gap_y, gap_x)
            offset = pygame.Vector2(there.center) - here.center
            if ahead > 0 and offset.dot(direction) > 0:
                costs[i] = ahead + 4 * aside + 0.01 * offset.length()
        self._focus = min(costs, key=lambda i: costs[i], default=self._focus)
