"""`flexbeat evaluate`."""

import json
import os
import re
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import get_args

import click

import gestures
from calibration.profiles.store import Store
from calibration.storage.database import StoreError
from calibration.storage.location import data_folder
from game.cli.options import (
    ProgressLine,
    json_option,
    pictures_option,
    read_all,
    reading_options,
    rest_option,
    warn_of_unlabelled,
)
from game.system.folders import make_folder
from gestures.errors import FlexbeatError
from gestures.evaluation.study import GOAL_ACCURACY, Split, comparison
from gestures.recognition.classifiers import CLASSIFIERS, DEFAULT_CLASSIFIER, settings_of
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.recording import Recording

_Grouped = list[tuple[str, Recording]]


@click.command()
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option("--profile", metavar="NAME", help="Use this player's calibrations, not files.")
@click.option("--simulated", is_flag=True, help="With --profile: those made with the simulator.")
@click.option(
    "--classifier",
    "classifiers",
    multiple=True,
    default=(DEFAULT_CLASSIFIER, "svm"),
    metavar="NAME",
    help=f"Repeat it to compare: {', '.join(CLASSIFIERS)}. Default: default and svm.",
)
@click.option(
    "--split",
    type=click.Choice(get_args(Split)),
    default="repetition",
    help="What is held out in turn (default: repetition).",
)
@click.option(
    "--group",
    metavar="REGEX",
    help="Finds the day or person in a file's path. Default: each folder is one.",
)
@click.option("--align", is_flag=True, help="Adapt to each test part first, without its labels.")
@click.option("--tune", is_flag=True, help="Run each paper's search inside every fold.")
@click.option("--trials", type=click.IntRange(1), help="Try only so many of a search's settings.")
@click.option(
    "--goal",
    type=click.FloatRange(0, 100),
    default=100 * GOAL_ACCURACY,
    help="Count the training steps to this accuracy, in percent (default: 90).",
)
@click.option("--jobs", type=click.IntRange(1), help="Processes (default: one a core, up to 4).")
@click.option("--cluster", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
@pictures_option
@reading_options
@rest_option
@json_option
def evaluate(
    files: tuple[str, ...],
    profile: str | None,
    simulated: bool,
    classifiers: tuple[str, ...],
    split: Split,
    group: str | None,
    align: bool,
    tune: bool,
    trials: int | None,
    goal: float,
    jobs: int | None,
    cluster: str | None,
    out: Path | None,
    read_options: ReadOptions,
    as_json: bool,
) -> None:
    """Compare classifiers on labelled recordings. Run it again to go on after an interruption."""
    if bool(files) == (profile is not None):
        raise click.UsageError("Give recordings or --profile, but not both.")
    if profile is not None and split == "person":
        raise click.UsageError("A profile is one person. Split by repetition or day.")
    if trials and not tune:
        raise click.UsageError("--trials limits a search. Add --tune.")
    if group is not None and split == "repetition":
        raise click.UsageError("--group names days or people. Add --split day or --split person.")
    for spec in classifiers:
        settings_of(spec)
    if out is not None:
        make_folder(out)
    if profile is None:
        grouped, folder = _of_files(files, group, read_options), data_folder()
    else:
        grouped, folder = _of_profile(profile, simulated=simulated)
    with ProgressLine("Evaluating") as line:
        results = gestures.evaluate(
            [recording for _, recording in grouped],
            classifiers,
            split=split,
            groups=[name for name, _ in grouped],
            align=align,
            tune=tune,
            trials=trials,
            goal=goal / 100,
            jobs=jobs or min(4, os.cpu_count() or 1),  # TensorFlow takes a gigabyte in each
            cluster=cluster,
            folder=folder / "studies",
            progress=lambda done, total: line.show(f"{done} of {total} trainings"),
        )
    if as_json:
        facts = {"split": split, "simulated": simulated, "results": [asdict(r) for r in results]}
        click.echo(json.dumps(facts, ensure_ascii=False))
    else:
        table = comparison(results, split, goal)
        click.echo(f"Simulated signal. {table}" if simulated else table)
    if out is None:
        click.echo("--out FOLDER saves confusion matrices and learning curves.", err=True)
        return
    from gestures.evaluation.pictures import save_pictures  # matplotlib is slow to load

    for file in save_pictures(results, out, " (simulated)" if simulated else ""):
        click.echo(f"Saved {file}", err=True)


def _of_files(names: Sequence[str], pattern: str | None, read_options: ReadOptions) -> _Grouped:
    recordings = read_all(names, read_options)
    groups = [_group(recording.name, pattern) for recording in recordings]
    warn_of_unlabelled(recordings)
    return list(zip(groups, recordings, strict=True))


def _group(name: str, pattern: str | None) -> str:
    if pattern is None:
        folder = Path(name).resolve().parent
        try:
            return os.path.relpath(folder)
        except ValueError:  # on another drive of Windows
            return str(folder)
    try:
        match = re.search(pattern, Path(name).as_posix())
    except re.error as error:
        raise FlexbeatError(f"--group is no regular expression: {error}. Correct it.") from error
    if match is None:
        raise FlexbeatError(
            f"--group matches nothing in {name}. Correct it, or leave the file out."
        )
    if len(match.groups()) > 1:
        raise FlexbeatError("--group has several pairs of brackets. Keep one, around the name.")
    return match[match.lastindex or 0]


def _of_profile(name: str, *, simulated: bool) -> tuple[_Grouped, Path]:
    """Only the gestures and the kind of armband that the player has now; and their own folder."""
    with Store() as store:
        profile = store.profile_named(name)
        current = store.current_model(profile, simulated=simulated)
        dated = store.recordings(profile, simulated=simulated)
    if current is None or not dated:
        other = "leave out --simulated" if simulated else "add --simulated for the simulator's"
        raise StoreError(f"{profile.name} has no such calibration. Calibrate first, or {other}.")
    classes = current.model.classes
    return [
        (day.isoformat(), each.with_spans(span for span in each.spans if span.label in classes))
        for day, each in dated
        if current.model.suits(each.channels, each.rate) and not current.model.unit_warning(each)
    ], store.work_folder(profile)
