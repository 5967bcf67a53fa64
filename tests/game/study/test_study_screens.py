import pandas as pd
import pygame
import pytest

from game.system.folders import output_folder
from tests.support.history import play


@pytest.fixture
def picking(user):
    store = user.app.store
    for number in range(20):
        store.history(store.create_profile(f"Player {number:02}")).add(play(now=store.now()))
    user.app.navigation.players()
    user.go("Caseload", "For a study")
    return user


def test_players_are_picked_across_pages_and_searches_and_exported(picking):
    user = picking
    assert not user.buttons("Continue")
    user.go("Player 00", "Player 01", "Player 01", "Next page", "Player 19")
    user.type("r 1")
    user.click("Choose all")
    assert "Chosen: 11 of 20" in user.screen()
    user.go("Continue", "Save the files", "Save here")
    key = user.wait_until("Study exported")
    players = pd.read_csv(output_folder() / "flexbeat-study" / "players.csv")
    assert len(players) == 11
    assert all(f"{pseudonym} Player" in key for pseudonym in players.player)
    assert "Player 01" not in key
    assert players.first_date.isna().all()

    user.go("OK", "For a study", "Player 00", "Continue", "Who is who")
    assert user.wait_until("in no file").partition(" Player 00")[0][-10:] in key
    user.go("OK", "Calendar dates: off", "Study: My study")
    user.type(" 2")
    user.press(pygame.K_RETURN)
    assert "A new study" in user.screen()
    user.go("Save the files", "Save here")
    user.wait_until("Study exported")
    (other,) = pd.read_csv(output_folder() / "flexbeat-study (2)" / "players.csv").itertuples()
    assert other.player not in key
    assert other.first_date == user.app.store.now().date().isoformat()


def test_cancelling_leaves_nothing(picking):
    picking.go("Choose all", "Continue", "Save the files", "Save here")
    picking.step()
    assert any(output_folder().iterdir())
    picking.click("Cancel")
    assert not any(output_folder().iterdir())
