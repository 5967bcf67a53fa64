"""Every game and assessment. A new one takes one line here, and none anywhere else."""

from game.activities.catalogue import Catalogue
from game.study.export import Contents
from game.typing.practice import TYPING_MEASURES

# Folders of `game/activities`, in the order of the menus. Each has a `game.py` with `GAMES`.
GAMES = Catalogue(
    "rhythm",
    "let_go",
    "balloon",
    "one_muscle",
    "hand",
    "duel",
    "party",
    "assessments",
)
MEASURES = (*(group for game in GAMES for group in game.measures), TYPING_MEASURES)
STUDY_CONTENTS = Contents(
    games=[game.id for game in GAMES if not game.is_assessment],
    assessments=[game.id for game in GAMES.assessments],
    measures=MEASURES,
)
