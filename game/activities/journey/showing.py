"""Which of a player's rewards are on the stage."""

from calibration.profiles.records import Profile
from game.activities.base.play_screen import Look
from game.activities.journey.rewards import Kind, Reward, rewards_of
from game.ui.art.pip import USUAL_HAT

MOST_COMPANIONS = 4


def reached(kind: Kind, day: int, *, calm: bool = False) -> list[Reward]:
    return [each for each in rewards_of(kind, calm=calm) if each.day <= day]


def on_show(profile: Profile, day: int) -> list[Reward]:
    """The player's latest choices, and then the newest things that they have not put away."""
    shown, order = [], list(profile.on_show)
    for kind, most in (
        (Kind.HAT, 1),
        (Kind.FRIEND, MOST_COMPANIONS),
        (Kind.PLANT, MOST_COMPANIONS),
    ):
        had = reached(kind, day, calm=profile.settings.calm)
        wanted = [each for each in had if profile.on_show.get(each.key, True)]
        wanted.sort(key=lambda each: order.index(each.key) if each.key in order else -1)
        shown += wanted[-most:]
    return shown


def showing(profile: Profile, reward: Reward, *, shown: bool) -> Profile:
    others = {key: value for key, value in profile.on_show.items() if key != reward.key}
    return profile.changed(on_show=others | {reward.key: shown})


def look_for(profile: Profile, day: int, stage: str) -> Look:
    shown = on_show(profile, day)
    hat = next((each.name for each in shown if each.kind is Kind.HAT), USUAL_HAT)
    return Look(stage, hat, tuple(each.name for each in shown if each.kind is not Kind.HAT))


def stage_for(profile: Profile, day: int, places: list[str], songs_own: str, plays: int) -> str:
    """The chosen place, or one just reached, or the song's own, or each of `places` in turn."""
    new = [each.name for each in reached(Kind.PLACE, day) if 0 < each.day == day]
    choices = (profile.stage, *new, songs_own)
    return next((name for name in choices if name in places), places[plays % len(places)])
