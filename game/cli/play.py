"""`flexbeat play`."""

import json

import click
import numpy as np

from calibration.profiles.plays import Play
from calibration.profiles.store import Store, local_now
from game.activities.base.game import PlaySetup
from game.activities.base.player_fit import PlayerFit
from game.activities.coach import Coach
from game.activities.headless import play_headless
from game.activities.rhythm.songs import find_level
from game.app.games import GAMES
from game.audio.full_song import load_for_a_game
from game.cli.launch import launch, mention_mac_permission, spec_or_usual
from game.cli.options import (
    json_option,
    reading_options,
    rest_option,
    source_option,
    warn,
)
from game.cli.player_source import clock_for, guest_model, open_for_guest, open_for_player
from game.link.syncer import Syncer
from game.session.live_stream import LiveStream
from gestures.clock import Clock
from gestures.errors import FlexbeatError
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.model import Model
from gestures.recordings.read_options import ReadOptions
from gestures.sources.base import Source


@click.command()
@click.option("--profile", metavar="NAME", help="Play as this player, and save the result.")
@click.option("--model", "model_file", metavar="MODEL", help="Play as a guest with this model.")
@click.option(
    "--level",
    metavar="ID",
    help=f"A level from 1, a level file, a song's id, or one of: {', '.join(GAMES.ids)}. "
    "A skill game takes another song as in balloon:carousel.",
)
@source_option
@click.option("--headless", is_flag=True, help="No screen or sound, and faster than real time.")
@reading_options
@rest_option
@json_option
def play(
    profile: str | None,
    model_file: str | None,
    level: str | None,
    source: str | None,
    headless: bool,
    read_options: ReadOptions,
    as_json: bool,
) -> None:
    """Play a rhythm level, a game or an assessment.

    With no --level: a labelled replay's own cues, a profile's plan for today, or else level 1.
    """
    model = guest_model(profile, model_file)
    game, song = GAMES.find(level)
    if song is not None:
        load_for_a_game(song) if game.tune else find_level(song)

    if not headless:
        result = launch(source, "play", profile, model, level, read_options)
    elif profile is not None:
        result = _headless_as(profile, spec_or_usual(source), read_options, level)
    else:
        clock = clock_for(spec := spec_or_usual(source))
        opened, model = open_for_guest(model, spec, clock, read_options)
        result = _headless(opened, clock, level, model)
    if result is not None:
        click.echo(json.dumps(result.facts()) if as_json else result.sentence())


def _headless_as(name: str, spec: str, read_options: ReadOptions, level: str | None) -> Play:
    with Store() as store:
        profile, clock = store.profile_named(name), clock_for(spec)
        source, stored = open_for_player(store, profile, spec, clock, read_options)
        history = store.history(profile)
        coach = Coach(history, store.now().date(), simulated=spec.startswith("sim"))
        is_therapists = level is not None and GAMES.find(level)[0].is_assessment
        if coach.hurts() and not (is_therapists or spec.startswith("replay")):
            raise FlexbeatError(
                f"{profile.name} said today that it hurt, so it is time to rest. "
                "Songs and games are back tomorrow."
            )
        if level is None and not spec.startswith("replay"):
            level = coach.next_up(GAMES.between_songs, stored.model.gestures)
        game = GAMES.find(level)[0]
        result = _headless(
            source,
            clock,
            level,
            stored.model,
            DEFAULT_SENSITIVITY if game.is_assessment else profile.sensitivity,
            coach.fit(profile, stored.model, game),
        )
        saved = history.add(result)
        Syncer(store, clock).close()
        return saved


def _headless(
    source: Source,
    clock: Clock,
    level: str | None,
    model: Model,
    sensitivity: float = DEFAULT_SENSITIVITY,
    fit: PlayerFit | None = None,
) -> Play:

    if source.is_live:
        mention_mac_permission()
    # The simulator's seed settles the whole play.
    rng = source.simulator.spare_rng if source.simulator else np.random.default_rng()
    game, level = GAMES.find(level)
    fit = fit or PlayerFit(model.gestures, channels=model.channels)
    rules = game.rules(PlaySetup(fit, rng, level, source.recording))
    asked = {cue.gesture for cue in rules.planned()}
    unknown = sorted(asked - set(model.gestures))
    if unknown:
        warn(f"The model does not know {', '.join(unknown)}, so those notes cannot be hit.")
    stream = LiveStream(source, clock)
    stream.recognise_with(model, sensitivity)
    result = play_headless(rules, stream).summary(game.id, local_now())
    if stream.unit_warning:
        warn(stream.unit_warning)
    if lost := result.measures.get("lost_signal"):
        warn(f"The signal was lost for {lost:.1f} s. That time and its notes do not count.")
    return result
