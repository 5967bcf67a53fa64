"""`flexbeat play`."""

import json
import time
from collections.abc import Callable

import click
import numpy as np

from calibration.profiles.plays import Play
from calibration.profiles.records import Profile
from calibration.profiles.store import Store, local_now
from calibration.worker.upgrading import Upgrade
from game.activities.base.player_fit import PlayerFit
from game.activities.coach import Coach
from game.activities.headless import calibrated_on, play_headless
from game.app.games import GAMES, activity_of, check_name, rules_for
from game.cli.launch import launch, mention_mac_permission, source_for, spec_or_usual
from game.cli.options import SOURCE_HELP, json_option, reading_options, rest_option, warn
from game.session.link import Link
from gestures.clock import ManualClock
from gestures.errors import FlexbeatError
from gestures.recognition.decoding.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.model import Model
from gestures.recordings.read_options import ReadOptions
from gestures.sources.simulator.source import SimulatedSource


@click.command()
@click.option("--profile", metavar="NAME", help="Play as this player, and save the result.")
@click.option("--model", "model_file", metavar="MODEL", help="Play as a guest with this model.")
@click.option(
    "--level", metavar="ID", help=f"A song from 1, a level file, or one of: {', '.join(GAMES)}."
)
@click.option("--source", metavar="SOURCE", help=SOURCE_HELP)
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
    if profile is not None and model_file is not None:
        raise click.UsageError("Give --profile or --model, not both.")
    if level is not None:
        check_name(level)
    model = Model.load(model_file) if model_file is not None else None
    if not headless:
        result = launch(source, "play", profile, model, level, read_options)
    elif profile is not None:
        result = _headless_as(profile, spec_or_usual(source), read_options, level)
    else:
        result = _headless(spec_or_usual(source), read_options, level, model, imitate=True)
    if result is not None:
        click.echo(json.dumps(result.facts()) if as_json else result.sentence())


def model_for(store: Store, profile: Profile, spec: str) -> tuple[Model, bool]:
    """Their model for this source, and whether it was calibrated on a real arm."""
    real, simulated = (store.current_model(profile, simulated=s) for s in (False, True))
    stored = simulated or real if spec.startswith("sim") else real
    if stored is None:
        raise FlexbeatError(
            f"{profile.name} is not calibrated for this source. "
            "Run `flexbeat calibrate` first, or give --model."
        )
    is_real = stored is real
    if Upgrade(store, profile, stored.model, simulated=not is_real).finish(wait=True):
        return model_for(store, profile, spec)
    return stored.model, is_real


def _headless_as(name: str, spec: str, read_options: ReadOptions, level: str | None) -> Play:
    with Store() as store:
        profile = store.profile_named(name)
        model, is_real = model_for(store, profile, spec)
        history = store.history(profile)
        coach = Coach(history, store.now().date(), simulated=spec.startswith("sim"))
        if level is None and not spec.startswith("replay"):
            level = coach.next_up()
        activity = activity_of(level)
        result = _headless(
            spec,
            read_options,
            level,
            model,
            DEFAULT_SENSITIVITY if activity.is_assessment else profile.sensitivity,
            lambda gestures: coach.fit(profile, gestures, activity),
            imitate=is_real,
        )
        history.add(result)
        return result


def _headless(
    spec: str,
    read_options: ReadOptions,
    level: str | None,
    model: Model | None,
    sensitivity: float = DEFAULT_SENSITIVITY,
    fit: Callable[[tuple[str, ...]], PlayerFit] = PlayerFit,
    *,
    imitate: bool,
) -> Play:
    is_live = not spec.startswith(("sim", "replay"))
    clock = time.perf_counter if is_live else ManualClock()
    source = source_for(spec, clock, model, read_options, imitate=imitate)
    if model is None:
        if not isinstance(source, SimulatedSource):
            raise FlexbeatError(
                "Playing needs a recogniser. Give --profile or --model, or try --source sim."
            )
        model = calibrated_on(source)
    if is_live:
        mention_mac_permission()
    # The simulator's seed settles the whole play.
    rng = source.spare_rng if isinstance(source, SimulatedSource) else np.random.default_rng()
    rules = rules_for(level, fit(model.gestures), source, rng)
    asked = {cue.gesture for cue in rules.planned()}
    unknown = sorted(asked - set(model.gestures))
    if unknown:
        warn(f"The model does not know {', '.join(unknown)}, so those notes cannot be hit.")
    link = Link(source, clock)
    link.recognise_with(model, sensitivity)
    return play_headless(rules, link).summary(local_now())
