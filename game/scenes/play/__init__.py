"""The screens of levels, games and assessments. Their rules are in `game.rules`."""
