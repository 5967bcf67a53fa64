"""The stage, as a player sees it."""

import math
from itertools import combinations

import numpy as np
import pygame
import pytest

from calibration.profiles.plan import Plan
from calibration.profiles.records import PlayerSettings
from game.activities.rhythm.stage.badges import SHAPES
from game.activities.rhythm.stage.lanes import LANES
from game.session.difficulty import CLOSEST_MOVES
from game.ui.art import pip, theme
from game.ui.art.backdrop import draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.art.stages import stage_picture, stages


def begin(user, stage, level="paper_kites", **settings):
    user.player.history.set_plan(Plan(all_levels_open=True))
    user.player.change(stage=stage, settings=PlayerSettings(**settings))
    user.menus.activities.pick(level)
    return user.app.screen


def picture(user, box):
    user.screen()
    return pygame.surfarray.array3d(pygame.display.get_surface().subsurface(box))


@pytest.mark.parametrize("count", [1, 4, 8])
@pytest.mark.parametrize("kind", LANES)
def test_each_gesture_has_its_own_place_and_the_closest_notes_do_not_cover_each_other(kind, count):
    lanes = LANES[kind](count)
    targets = [lanes.target(lane) for lane in range(count)]
    assert all(math.dist(a, b) > 40 for a, b in combinations(targets, 2))
    assert all(0 < x < theme.WIDTH and 170 < y < 520 for x, y in targets)
    following, size = lanes.place(0, CLOSEST_MOVES)
    assert math.dist(following, targets[0]) > lanes.radius * (1 + size)


def test_eight_gestures_have_eight_shapes_and_poses():
    edges = [shape(np.linspace(0, 2 * np.pi, 360)) for shape in SHAPES.values()]
    assert len(edges) == len(set(pip.MOVES)) == 8
    assert min(abs(a - b).max() for a, b in combinations(edges, 2)) > 0.1


def test_a_backdrop_fills_a_window_of_any_shape():
    for size in ((400, 100), (200, 300)):
        assert pygame.surfarray.array3d(stage_picture("orchard", size)).sum(axis=2).min() > 30


@pytest.mark.usefixtures("user")
@pytest.mark.parametrize("depth", [16, 24, 32])
def test_a_backdrop_is_drawn_whatever_the_displays_depth_of_colour(depth):
    drawn, wanted = (pygame.Surface((321, 201), depth=depth) for _ in range(2))
    draw_backdrop(Canvas(drawn), "orchard")
    wanted.blit(stage_picture("orchard", wanted.size))
    assert pygame.image.tobytes(drawn, "RGB") == pygame.image.tobytes(wanted, "RGB")


def test_pip_makes_each_move_in_its_lane(at_home):
    user, screen = at_home, begin(at_home, "harbour")
    seen = set()
    for key in range(pygame.K_1, pygame.K_5):
        user.press(key)
        user.wait(0.9)
        seen.add((screen.actor.posture, round(screen.actor.feet.y)))
        user.release(key)
        user.wait(0.5)
    poses, heights = map(set, zip(*seen, strict=True))
    assert poses == set(pip.MOVES[:4]) and len(heights) == 4


def test_hits_streaks_and_the_chorus_change_the_scene_and_a_miss_takes_nothing(at_home):
    user, screen = at_home, begin(at_home, "reef")
    assert (screen.chorus, len(screen.crowd.grown), screen.crowd.entrances) == (0, 0, [])
    while screen.chorus < 1:
        user.step(0.25)
    user.stream.set_autoplay(False)
    user.wait_until("Missed")
    assert len(screen.crowd.grown) == screen.rules.hits > 5
    assert len(screen.crowd.entrances) >= screen.rules.best_streak // 3 > 0


@pytest.mark.parametrize("setting", ["", "reduced_motion", "high_contrast", "calm"])
def test_scenery_moves_on_every_stage_unless_it_is_asked_not_to(at_home, setting):
    user, is_still = at_home, setting in ("reduced_motion", "high_contrast")
    for stage in list(stages())[:: 3 if setting else 1]:
        screen = begin(user, stage, "1", **{setting: True} if setting else {})
        screen.chorus = 1.0
        screen.update = lambda *_: None
        strips = [(0, 170, 90, 400), (1020, 170, 260, 110)]
        before = [picture(user, box) for box in strips]
        user.app.clock.advance(0.6)
        after = [picture(user, box) for box in strips]
        assert all(map(np.array_equal, before, after)) == is_still, stage
        assert before[0].any() != (setting == "high_contrast")
