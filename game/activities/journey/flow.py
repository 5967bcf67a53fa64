"""Showing the journey, and what is new on it."""

from collections.abc import Callable
from datetime import date
from functools import partial

from game.activities.base.play_screen import Staging
from game.activities.journey.drawing import JourneyTile
from game.activities.journey.journey_screen import JourneyScreen
from game.activities.journey.progress import Journey, PersonalBest, personal_bests, read_journey
from game.activities.journey.reward_screen import RewardScreen
from game.activities.journey.rewards import KEEPSAKES, Reward, RewardKind, reward_on, rewards_of
from game.activities.journey.showing import reached, showing, stage_for, staging_for
from game.activities.journey.ways import Way
from game.activities.journey.ways_screen import WaysScreen
from game.session.player import Player
from game.ui.art.theme import Box
from game.ui.screen import Action, Context
from game.ui.widgets.button import Button, by_gesture


class JourneyFlow:
    def __init__(
        self,
        context: Context,
        player: Player,
        ways: Callable[[], list[Way]],
        home: Action,
        *,
        simulated: bool,
    ) -> None:
        self._context, self._player, self._home = context, player, home
        self._ways, self._simulated = ways, simulated
        self._seen_field = "simulated_rewards_seen" if simulated else "rewards_seen"
        self._ways_field = "simulated_ways_seen" if simulated else "ways_seen"

    def read(self) -> Journey:
        player = self._player
        return read_journey(player.history, player.now().date(), simulated=self._simulated)

    def tile(self, box: Box) -> Button:
        journey = self.read()
        reward = reward_on(journey.day + 1, calm=self._player.profile.settings.calm)
        ways = (way for way in self._on_the_way() if way.day == reward.day and not way.is_open)
        coming: Reward | Way = next(ways, reward)
        is_marked = self._simulated and journey.distance > 0
        detail = "Simulated play" if is_marked else journey.week_words()
        place = max(reached(RewardKind.PLACE, journey.day), key=lambda each: each.day).name
        return JourneyTile(
            "Journey",
            box,
            by_gesture(self.show),
            detail,
            journey=journey,
            place=place,
            coming=coming,
        )

    def show(self) -> None:
        journey = self.read()
        JourneyScreen(
            self._context,
            self._player,
            journey,
            self._places(journey),
            self._on_the_way(),
            self._bests,
            self._home,
            simulated=self._simulated,
        ).show()

    def has_news(self, *, may_play: bool = True) -> bool:
        """A new way to play keeps until the player may."""
        day = self.read().day
        has_way = may_play and bool(self._new_ways(day))
        return day > getattr(self._player.profile, self._seen_field) or has_way

    def show_news(self) -> None:
        """Ways to play come last, as playing one leads away."""
        profile, day = self._player.profile, self.read().day
        if (unseen := day - getattr(profile, self._seen_field)) > 0:
            reward = reward_on(day, calm=profile.settings.calm)
            RewardScreen(self._context, reward, unseen - 1, partial(self._seen, reward)).show()
        else:
            hat, seen = staging_for(profile, day, "").hat, partial(self._ways_seen, day)
            WaysScreen(self._context, self._new_ways(day), hat, seen, self._home).show()

    def staging(self, songs_own_stage: str, plays: int) -> Staging:
        profile, journey = self._player.profile, self.read()
        stage = stage_for(profile, journey.day, self._places(journey), songs_own_stage, plays)
        return staging_for(profile, journey.day, stage)

    def _on_the_way(self) -> list[Way]:
        """One that does not suit the player's gestures opens too, but is no reward."""
        return [way for way in self._ways() if way.day and way.suits]

    def _new_ways(self, day: int) -> list[Way]:
        seen = getattr(self._player.profile, self._ways_field)
        return [way for way in self._on_the_way() if seen < way.day <= day]

    def _ways_seen(self, day: int, then: Action) -> None:
        self._player.change(**{self._ways_field: day})
        then()

    def _places(self, journey: Journey) -> list[str]:
        all_open = self._player.is_guest or self._player.plan.all_levels_open
        places = (
            rewards_of(RewardKind.PLACE) if all_open else reached(RewardKind.PLACE, journey.day)
        )
        return [place.name for place in places]

    def _bests(self) -> list[PersonalBest]:
        history = self._player.history
        return personal_bests(history.between(date.min, date.max, simulated=self._simulated))

    def _seen(self, reward: Reward, shown: bool) -> None:
        profile = self._player.profile.changed(**{self._seen_field: reward.day})
        is_keepsake = reward.kind in KEEPSAKES and (shown or not reward.stars)
        self._player.save(showing(profile, reward, shown=shown) if is_keepsake else profile)
        self._home()
