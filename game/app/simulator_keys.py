"""Moving the simulated arm with the keyboard."""

import pygame

from game.session.link import Link

_GESTURE_KEYS = range(pygame.K_1, pygame.K_8 + 1)
_EFFORT_KEYS = {pygame.K_g: 0.65, pygame.K_f: 1.2}  # gentle and firm


def drive_simulator(event: pygame.Event, link: Link, gestures: tuple[str, ...]) -> bool:
    """Whether the event was one of the simulator's keys."""
    if not (link.simulator and gestures and event.type in (pygame.KEYDOWN, pygame.KEYUP)):
        return False
    pressed = event.type == pygame.KEYDOWN
    if event.key == pygame.K_a and pressed:
        link.set_autoplay(not link.autoplay)
        return True
    if event.key in _EFFORT_KEYS:
        link.simulator.held_effort = _EFFORT_KEYS[event.key] if pressed else 1.0
        return True
    if event.key not in _GESTURE_KEYS[: len(gestures)]:
        return False
    gesture = gestures[event.key - pygame.K_1]
    if pressed:
        link.set_autoplay(False)
        link.simulator.held = gesture
    elif link.simulator.held == gesture:
        link.simulator.held = None
    return True
