"""`flexbeat play`."""

import json
import time

import click

from calibration.records import Play
from calibration.store import Store, local_now
from game.cli.launch import launch, mention_mac_permission, source_for
from game.cli.options import SOURCE_HELP, json_option, warn
from game.headless import calibrated_on, play_headless
from game.link import Link
from game.rules.levels import choose_chart, load_level
from gestures.clock import ManualClock
from gestures.decoder import DEFAULT_SENSITIVITY
from gestures.errors import FlexbeatError
from gestures.model import Model
from gestures.sources.simulator.source import SimulatedSource


@click.command()
@click.option("--profile", metavar="NAME", help="Play as this player, and save the result.")
@click.option("--model", "model_file", metavar="MODEL", help="Play as a guest with this model.")
@click.option("--level", metavar="ID", help="From 1. Default: 1, or a labelled replay's own cues.")
@click.option("--source", metavar="SOURCE", help=SOURCE_HELP)
@click.option("--headless", is_flag=True, help="No screen or sound, and faster than real time.")
@json_option
def play(
    profile: str | None,
    model_file: str | None,
    level: str | None,
    source: str | None,
    headless: bool,
    as_json: bool,
) -> None:
    """Play a rhythm level."""
    if profile is not None and model_file is not None:
        raise click.UsageError("Give --profile or --model, not both.")
    if level is not None:
        load_level(level)
    model = Model.load(model_file) if model_file is not None else None
    if not headless:
        result = launch(source, "play", profile, model, level)
    elif profile is not None:
        result = _headless_as(profile, source, level)
    else:
        result = _headless(source or "myo", level, model, imitate=True)
    if result is not None:
        click.echo(json.dumps(result.facts()) if as_json else result.sentence())


def _headless_as(name: str, spec: str | None, level: str | None) -> Play:
    with Store() as store:
        profile = store.profile_named(name)
        spec = spec or f"myo:{store.setting('armband') or ''}"
        real, simulated = (store.current_model(profile, simulated=s) for s in (False, True))
        stored = simulated or real if spec.startswith("sim") else real
        if stored is None:
            raise FlexbeatError(
                f"{profile.name} is not calibrated for this source. "
                "Run `flexbeat calibrate` first, or give --model."
            )
        result = _headless(spec, level, stored.model, profile.sensitivity, imitate=stored is real)
        store.add_play(profile, result)
        return result


def _headless(
    spec: str,
    level: str | None,
    model: Model | None,
    sensitivity: float = DEFAULT_SENSITIVITY,
    *,
    imitate: bool,
) -> Play:
    is_live = not spec.startswith(("sim", "replay"))
    clock = time.perf_counter if is_live else ManualClock()
    source = source_for(spec, clock, model, imitate=imitate)
    if model is None:
        if not isinstance(source, SimulatedSource):
            raise FlexbeatError(
                "Playing needs a recogniser. Give --profile or --model, or try --source sim."
            )
        model = calibrated_on(source)
    if is_live:
        mention_mac_permission()
    chart = choose_chart(level, source, model.gestures)
    unknown = sorted({note.gesture for note in chart.notes} - set(model.gestures))
    if unknown:
        warn(f"The model does not know {', '.join(unknown)}, so those notes cannot be hit.")
    link = Link(source, clock)
    link.recognise_with(model, sensitivity)
    return play_headless(chart, link).summary(local_now())
