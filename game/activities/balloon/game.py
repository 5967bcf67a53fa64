"""Balloon Ride, as the app lists it."""

from game.activities.balloon.rules import Balloon
from game.activities.balloon.screen import BalloonScreen
from game.activities.base.game import Game

BALLOON = Game(
    id="balloon",
    title="Balloon Ride",
    about="Steer to the stars",
    rules=lambda setup: Balloon(setup.fit, setup.rng),
    screen=BalloonScreen,
    picture="balloon",
    hits="stars caught",
)
GAMES = [BALLOON]
