"""Moving the simulated arm with the keyboard."""

import pygame

from game.session.live_stream import LiveStream

_GESTURE_KEYS = range(pygame.K_1, pygame.K_8 + 1)
_EFFORT_KEYS = {pygame.K_g: 0.65, pygame.K_f: 1.2}  # gentle and firm


def drive_simulator(event: pygame.Event, stream: LiveStream, gestures: tuple[str, ...]) -> bool:
    """Whether the event was one of the simulator's keys."""
    if not (stream.simulator and gestures and event.type in (pygame.KEYDOWN, pygame.KEYUP)):
        return False
    pressed = event.type == pygame.KEYDOWN
    if event.key == pygame.K_a and pressed:
        stream.set_autoplay(not stream.autoplay)
        return True
    if event.key in _EFFORT_KEYS:
        stream.simulator.held_effort = _EFFORT_KEYS[event.key] if pressed else 1.0
        return True
    if event.key not in _GESTURE_KEYS[: len(gestures)]:
        return False
    gesture = gestures[event.key - pygame.K_1]
    if pressed:
        stream.set_autoplay(False)
        stream.simulator.held = gesture
    elif stream.simulator.held == gesture:
        stream.simulator.held = None
    return True
