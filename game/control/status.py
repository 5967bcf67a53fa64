"""Gesture control's state in a few words, and in sound."""

import math

from game.audio.prompts import prompt_for
from game.audio.speaker import Speaker
from game.control.controller import Controller, KeyState
from game.control.session import Change, ControlSession, News
from game.system.key_output.actions import action_title
from game.ui.art import theme
from gestures.recognition.commands.wake import Pattern
from gestures.signal.sensor import Sensor
from gestures.vocabulary import REST, title

_STATES = {
    KeyState.ARMED: ("Keys on", theme.MINT),
    KeyState.LOCKED: ("Keys off", theme.AMBER),
    KeyState.NO_SIGNAL: ("No signal", theme.CORAL),
}
# A MIDI pitch, for when the voice is off, and a prompt.
_SOUNDS = {
    Change.WOKE: (88, "keys_on"),
    Change.SLEPT: (64, "keys_off"),
    Change.FOLLOWED: (76, "band_followed"),
    Change.LOST: (70, "band_slipped"),
}
_TO_WAKE = {
    Pattern.TWO_MOVES: ("{} twice to wake", "Once more", "Now keep still"),
    Pattern.TWO_HOLDS: ("Hold {} twice to wake", "Once more", "Now keep still"),
    Pattern.THREE_HOLDS: ("Hold {} 3 times to wake", "Twice more", "Once more", "Now keep still"),
}


def announce(news: News, speaker: Speaker, sensor: Sensor) -> None:
    if news.change in _SOUNDS:
        pitch, prompt = _SOUNDS[news.change]
        speaker.chime(pitch)
        speaker.say(prompt_for(prompt, is_ring=sensor.is_ring))


def state_of(controller: Controller) -> tuple[str, theme.Colour]:
    counting = (f"On in {math.ceil(controller.countdown_left)}", theme.AMBER)
    return _STATES.get(controller.key_state, counting)


def doing(session: ControlSession) -> str:
    """What is happening, or what to do."""
    controller, reader = session.controller, session.reader
    if session.stream.unit_warning:
        return "Signal out of range"
    if controller.key_state is KeyState.COUNTING:
        return "Click your game now"
    if controller.key_state is KeyState.NO_SIGNAL:
        return "Every key is let go"
    if controller.locked and (hint := _unlocking(session)):
        return hint
    if reader.refused != REST:
        return f"{title(reader.refused)}? Keep holding"
    gesture = session.stream.latest.gesture
    if gesture == REST and reader.is_lost:
        return _has_it_moved(session)
    name = "Relaxed" if gesture == REST else title(gesture)
    active, down = controller.mapper.active, controller.mapper.down
    actions = ", ".join(map(action_title, down or ([active.action] if active else [])))
    return f"{name}: {actions}" if actions else name


def _has_it_moved(session: ControlSession) -> str:
    return (
        "Has the band slipped?" if session.stream.source.sensor.is_ring else "Has a sensor moved?"
    )


def _unlocking(session: ControlSession) -> str:
    controller, wake = session.controller, session.controller.setup.wake
    if wake is None:
        return "Choose Resume to go on"
    if not controller.has_signal:
        return f"No signal from the {session.stream.source.sensor.noun}"
    if session.reader.is_lost and session.reader.is_being_woken:
        return _has_it_moved(session)
    return _TO_WAKE[session.reader.pattern][session.reader.wake_moves].format(title(wake.gesture))
