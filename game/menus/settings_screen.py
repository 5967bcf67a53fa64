"""A player's own settings."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from calibration.profiles.records import MenuControl, Reach
from game.menus.sound_delay_screen import SoundDelayScreen
from game.session.player import Player
from game.ui.options_screen import OptionsScreen
from game.ui.screen import Action, Context
from game.ui.widgets.options import Option, choice, options_by_gesture, switch
from game.ui.window import Window

_SENSITIVITIES = {0.0: "Calmest", 0.25: "Calm", 0.5: "Normal", 0.75: "Quick", 1.0: "Quickest"}
_LATENESS = {step / 20: f"{step / 20:+.2f} s" for step in range(-10, 31)}
_VOLUMES = {step / 10: f"{10 * step}%" if step else "Off" for step in range(11)}
_SCAN_SECONDS = {s: f"{s:g} s a button" for s in (0.8, 1.2, 1.6, 2.0, 3.0, 4.0, 6.0)}
_MENUS = {
    MenuControl.OFF: "Off",
    MenuControl.GESTURES: "On",
    MenuControl.SCANNING: "Scanning",
}
_REACHES = {
    Reach.PLAY: "Play only",
    Reach.SETTINGS: "Own settings",
    Reach.PLAN: "Settings and plan",
}


class SettingsScreen(OptionsScreen):
    def __init__(
        self,
        context: Context,
        player: Player,
        window: Window,
        confirm_wearer: Action,
        done: Action,
    ) -> None:
        super().__init__(context, "Settings", done)
        self._player, self._window, self._confirm_wearer = player, window, confirm_wearer

    def pages(self) -> dict[str, list[Option]]:
        return {
            "Playing": options_by_gesture(Reach.SETTINGS, *self._playing()),
            "Menus": self._menus(),
            "Look": options_by_gesture(Reach.SETTINGS, *self._look()),
            "Sound": self._sound(),
        }

    def _playing(self) -> list[Option]:
        player = self._player.profile
        return [
            switch(
                "Notes wait for me",
                "The song stops at each note until you make its gesture.",
                player.notes_wait,
                self._setter("notes_wait"),
            ),
            choice(
                "Timing",
                "How long after the beat your muscles start. Notes are judged from there.",
                _LATENESS,
                player.lateness,
                self._setter("lateness"),
            ),
            choice(
                "Sensitivity",
                "Calmer gives fewer stray gestures. Quicker suits faint or brief ones.",
                _SENSITIVITIES,
                player.sensitivity,
                self._setter("sensitivity"),
            ),
            switch(
                "Learn from play",
                "After each song, Flexbeat adjusts to how you move today.",
                player.learns_from_play,
                self._setter("learns_from_play"),
            ),
        ]

    def _menus(self) -> list[Option]:
        """No gesture changes how the menus are worked, or gives gestures more."""
        settings = self._player.profile.settings
        speed = choice(
            "Scanning speed",
            "With only one gesture, menus always scan.",
            _SCAN_SECONDS,
            settings.scan_seconds,
            self._settings_setter("scan_seconds"),
        )
        return [
            choice(
                "Menus by gesture",
                "Scanning lights each button in turn, and any squeeze chooses it.",
                _MENUS,
                settings.menus,
                self._settings_setter("menus"),
            ),
            *options_by_gesture(Reach.SETTINGS, speed),
            choice(
                "Gestures can reach",
                "Give more to someone who has no mouse or keyboard. Gestures never delete.",
                _REACHES,
                settings.reach,
                self._set_reach,
            ),
        ]

    def _look(self) -> list[Option]:
        return [
            self._settings_switch(
                "calm",
                "Calm theme",
                "Flowers and quiet scenery, in place of Pip, hats and confetti.",
            ),
            self._settings_switch(
                "high_contrast", "High contrast", "Bright shapes on plain black."
            ),
            self._settings_switch(
                "large_text", "Large text", "Small print grows by up to a third."
            ),
            self._settings_switch(
                "reduced_motion", "Reduced motion", "Scenery stands still, with no sparks or fades."
            ),
            switch(
                "Full screen",
                "F11 switches it too.",
                self._window.full_screen,
                self._window.set_full_screen,
            ),
        ]

    def _sound(self) -> list[Option]:
        volumes = (
            ("music_volume", "Music", "Drums, bass and harmony, and your own music."),
            ("melody_volume", "Melody", "The tune, which your hits bring forward."),
            ("effects_volume", "Effects", "The sounds of hits and stars."),
            ("voice_volume", "Voice", "Short spoken prompts, for playing without reading."),
        )
        settings = self._player.profile.settings
        *music, voice = (
            choice(label, help, _VOLUMES, getattr(settings, name), self._settings_setter(name))
            for name, label, help in volumes
        )
        buzz = self._settings_switch("buzz", "Armband buzz", "A short buzz for each hit.")
        # Someone who does not read finds their way by the voice.
        return [
            *options_by_gesture(Reach.PLAY, *music),
            *options_by_gesture(Reach.SETTINGS, voice, buzz),
            self._sound_delay(),
        ]

    def _sound_delay(self) -> Option:
        speaker = self.context.speaker
        return Option(
            "Sound delay",
            "Measure it for wireless headphones or a television. It is kept for this computer.",
            f"{speaker.delay:.2f} s" if speaker.is_delay_measured else "Measure",
            lambda _: SoundDelayScreen(self.context, self.show).show(),
            is_on=False,
        )

    def _set_reach(self, reach: Reach) -> None:
        self._settings_setter("reach")(reach)
        self._confirm_wearer()

    def _settings_switch(self, name: str, label: str, help: str) -> Option:
        return switch(
            label, help, getattr(self._player.profile.settings, name), self._settings_setter(name)
        )

    def _setter(self, name: str) -> Callable[[Any], None]:
        return lambda value: self._player.change(**{name: value})

    def _settings_setter(self, name: str) -> Callable[[Any], None]:
        def apply(value: Any) -> None:
            self._setter("settings")(replace(self._player.profile.settings, **{name: value}))
            self.context.speaker.settings = self._player.profile.settings
            if name == "effects_volume":
                self.context.speaker.hit(0)
            elif name == "voice_volume":
                self.context.speaker.say("well_done")

        return apply
