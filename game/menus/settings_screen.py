"""A player's own settings."""

from dataclasses import replace
from functools import partial
from typing import Any

from calibration.profiles import fields
from calibration.profiles.records import MenuControl, NotesCome, Reach, Side
from game.menus.sound_delay_screen import SoundDelayScreen
from game.session.player import Player
from game.ui.options_screen import OptionsScreen
from game.ui.screen import Action, Context
from game.ui.widgets.options import Option, choice, options_by_gesture, switch
from game.ui.window import Window

HELP = {
    "notes_wait": "The song stops at each note until you make its gesture.",
    "lateness": "How long after the beat your muscles start. Notes are judged from there.",
    "sensitivity": "Calmer gives fewer extra moves. Quicker suits faint or brief ones.",
    "learns_from_play": "After each song, Flexbeat adjusts to how you move today.",
    "menus": "Scanning lights each button in turn, and any squeeze chooses it.",
    "scan_seconds": "With only one gesture, menus always scan.",
    "reach": "Give more to someone who has no mouse or keyboard. Gestures never delete.",
    "calm": "For adults: quiet scenery and plain letters, with no otter and no toys.",
    "high_contrast": "Bright shapes on plain black.",
    "large_text": "Small print grows by up to a third.",
    "reduced_motion": "Scenery stands still, with no sparks or fades.",
    "notes_come": "Each place has its own direction, unless you choose one for all.",
    "side": "For someone who misses things on one side. It is best with the full screen.",
    "music_volume": "Drums, bass and harmony, and your own music.",
    "melody_volume": "The tune, which your hits bring forward.",
    "effects_volume": "The sounds of hits and stars.",
    "voice_volume": "Short spoken prompts, for playing without reading.",
    "buzz": "A short buzz for each hit.",
}
# The other settings follow a player between computers, so `fields` has their labels.
_SOUND_LABELS = {
    "music_volume": "Music",
    "melody_volume": "Melody",
    "effects_volume": "Effects",
    "voice_volume": "Voice",
    "buzz": "Armband buzz",
}
_VOLUMES = {step / 10: f"{10 * step}%" if step else "Off" for step in range(11)}
VALUES: dict[str, dict[Any, str]] = {
    "lateness": {step / 20: f"{step / 20:+.2f} s" for step in range(-10, 31)},
    "sensitivity": {0.0: "Calmest", 0.25: "Calm", 0.5: "Normal", 0.75: "Quick", 1.0: "Quickest"},
    "menus": {MenuControl.OFF: "Off", MenuControl.GESTURES: "On", MenuControl.SCANNING: "Scanning"},
    "scan_seconds": {s: f"{s:g} s a button" for s in (0.8, 1.2, 1.6, 2.0, 3.0, 4.0, 6.0)},
    "notes_come": {
        NotesCome.ANY_WAY: "Any way",
        NotesCome.ACROSS: "Across",
        NotesCome.FALLING: "From above",
    },
    "side": {Side.LEFT: "Left", Side.WHOLE: "Whole screen", Side.RIGHT: "Right"},
    "reach": {
        Reach.PLAY: "Play only",
        Reach.SETTINGS: "Own settings",
        Reach.PLAN: "Settings and plan",
    },
}


class SettingsScreen(OptionsScreen):
    def __init__(
        self, context: Context, player: Player, window: Window, confirm_wearer: Action, done: Action
    ) -> None:
        super().__init__(context, "Settings", done)
        self._player, self._window, self._confirm_wearer = player, window, confirm_wearer

    def pages(self) -> dict[str, list[Option]]:
        self._player.reload()  # a plan may have arrived
        self._plan, row, window = self._player.plan, self._row, self._window
        playing = map(row, ("notes_wait", "lateness", "sensitivity", "learns_from_play"))
        look = map(row, ("calm", "high_contrast", "large_text", "reduced_motion"))
        music = map(row, ("music_volume", "melody_volume", "effects_volume"))
        full_screen = switch(
            "Full screen", "F11 switches it too.", window.full_screen, window.set_full_screen
        )
        own = partial(options_by_gesture, Reach.SETTINGS)
        return {
            "Playing": own(*playing),
            # No gesture changes how the menus are worked, or gives gestures more.
            "Menus": [row("menus"), *own(row("scan_seconds")), row("reach")],
            "Look": own(*look, full_screen),
            "Layout": own(row("side"), row("notes_come")),
            "Sound": [
                *options_by_gesture(Reach.PLAY, *music),
                # Someone who does not read finds their way by the voice.
                *own(row("voice_volume"), row("buzz")),
                self._sound_delay(),
            ],
        }

    def _row(self, name: str) -> Option:
        profile, apply = self._player.profile, partial(self._set, name)
        now = getattr(profile if hasattr(profile, name) else profile.settings, name)
        label = _SOUND_LABELS.get(name) or fields.label(name)
        planned = getattr(self._plan, name) if name in fields.SETTINGS_OF_PLAN else None
        if name == "menus" and planned not in (None, MenuControl.OFF):
            ways = {way: VALUES[name][way] for way in (MenuControl.OFF, planned)}
            help = "Set by your therapist. You can still turn it off, to use only the mouse."
            return choice(label, help, ways, now, apply)
        if isinstance(now, bool):
            row = switch(label, HELP[name], now, apply)
        else:
            row = choice(label, HELP[name], VALUES.get(name, _VOLUMES), now, apply)
        if planned is None:
            return row
        return replace(row, help="Set by your therapist, in the plan.", is_fixed=True)

    def _sound_delay(self) -> Option:
        speaker = self.context.speaker
        return Option(
            "Sound delay",
            "Measure it for wireless headphones or a television. It is kept for this computer.",
            f"{speaker.delay:.2f} s" if speaker.is_delay_measured else "Measure",
            lambda _: SoundDelayScreen(self.context, self.show).show(),
            is_on=False,
        )

    def _set(self, name: str, value: Any) -> None:
        player, speaker = self._player, self.context.speaker
        if hasattr(player.profile, name):
            player.change(**{name: value})
        else:
            player.change(settings=replace(player.profile.settings, **{name: value}))
        speaker.settings = player.profile.settings
        if name == "effects_volume":
            speaker.hit(0)
        elif name == "voice_volume":
            speaker.say("well_done")
        elif name == "reach":
            self._confirm_wearer()
