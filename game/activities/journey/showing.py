"""Which of a player's rewards are on the stage."""

from calibration.profiles.records import Profile
from game.activities.base.play_screen import Staging
from game.activities.journey.rewards import Reward, RewardKind, rewards_of
from game.ui.art.pip import USUAL_HAT

MOST_COMPANIONS = 4


def reached(kind: RewardKind, day: int, *, calm: bool = False) -> list[Reward]:
    return [each for each in rewards_of(kind, calm=calm) if each.day <= day]


def on_show(profile: Profile, day: int) -> list[Reward]:
    """The player's latest choices, and then the newest things that they have not put away."""
    shown, order = [], list(profile.on_show)
    for kind, most in (
        (RewardKind.HAT, 1),
        (RewardKind.FRIEND, MOST_COMPANIONS),
        (RewardKind.PLANT, MOST_COMPANIONS),
    ):
        had = reached(kind, day, calm=profile.settings.calm)
        wanted = [each for each in had if profile.on_show.get(each.key, True)]
        wanted.sort(key=lambda each: order.index(each.key) if each.key in order else -1)
        shown += wanted[-most:]
    return shown


def showing(profile: Profile, reward: Reward, *, shown: bool) -> Profile:
    others = {key: value for key, value in profile.on_show.items() if key != reward.key}
    return profile.changed(on_show=others | {reward.key: shown})


def staging_for(profile: Profile, day: int, stage: str) -> Staging:
    shown = on_show(profile, day)
    hat = next((each.name for each in shown if each.kind is RewardKind.HAT), USUAL_HAT)
    return Staging(
        stage, hat, tuple(each.name for each in shown if each.kind is not RewardKind.HAT)
    )


def stage_for(profile: Profile, day: int, places: list[str], songs_own: str, plays: int) -> str:
    """The chosen place, or one just reached, or the song's own, or each of `places` in turn."""
    new = [each.name for each in reached(RewardKind.PLACE, day) if 0 < each.day == day]
    choices = (profile.stage, *new, songs_own)
    return next((name for name in choices if name in places), places[plays % len(places)])
