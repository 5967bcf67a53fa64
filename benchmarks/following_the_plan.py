"""A simulated player who does whatever the day's plan gives next."""

from datetime import datetime

import numpy as np

from calibration.profiles.plays import Play
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.activities.base.game import PlaySetup
from game.activities.base.rules import Rules
from game.activities.coach import Coach
from game.activities.headless import calibrated_on, play_headless
from game.activities.timing_advice import timing_advice
from game.app.games import GAMES
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.sources.spec import open_source

_WEAK = ("moderate", "severe")


class PlanFollower:
    """Through the simulated signal and the real recogniser. Timing advice is always taken."""

    def __init__(
        self, store: Store, skill: str, profile: Profile | None = None, seed: int = 0
    ) -> None:
        self.become(skill)
        first = open_source(self._spec)
        assert first.simulator is not None
        self._model, self._seed = calibrated_on(first.simulator), seed
        self._store, self._profile = store, profile or store.create_profile(skill)
        self.history = store.history(self._profile)

    def become(self, skill: str) -> None:
        """The calibration stays as it was."""
        self._spec = f"sim:player={skill},weak" if skill in _WEAK else f"sim:player={skill}"

    @property
    def gestures(self) -> tuple[str, ...]:
        return self._model.gestures

    def play_next(self, now: datetime) -> tuple[Play, Rules]:
        coach, clock = Coach(self.history, now.date(), simulated=True), ManualClock()
        number = self._seed + self.history.count()
        self._profile = self._store.reloaded(self._profile)
        stream = LiveStream(open_source(f"{self._spec},seed={number}", clock), clock)
        game, level = GAMES.find(coach.next_up(GAMES.between_songs, self.gestures))
        sensitivity = DEFAULT_SENSITIVITY if game.is_assessment else self._profile.sensitivity
        stream.recognise_with(self._model, sensitivity)
        fit = coach.fit(self._profile, self._model, game)
        rules = game.rules(PlaySetup(fit, np.random.default_rng(number), level))
        play = play_headless(rules, stream).summary(game.id, now)
        self.history.add(play)
        if advice := timing_advice(play, self._profile):
            self._store.change_profile(self._profile, **vars(advice))
        return play, rules
