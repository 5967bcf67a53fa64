"""Rock, Paper, Scissors, as the app lists it."""

from game.activities.base.game import Game
from game.activities.duel.rules import Duel
from game.activities.duel.screen import DuelScreen

DUEL = Game(
    id="duel",
    title="Play Pip",
    about="Rock, paper, scissors",
    rules=lambda setup: Duel(setup.fit, setup.rng),
    screen=DuelScreen,
    picture="pip_calm",
    hits="rounds won",
    has_luck=True,
)
GAMES = [DUEL]
