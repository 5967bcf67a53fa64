"""`flexbeat record`."""

import time
from contextlib import closing, suppress
from pathlib import Path

import click

from calibration.profiles.records import MAX_GESTURES
from calibration.profiles.store import Store, local_now
from game.cli.launch import ending_on_signals, mention_mac_permission, spec_or_usual
from game.cli.options import ProgressLine, path_option, source_option, warn
from game.record.file_recorder import FileRecorder
from game.session.live_stream import LiveStream
from gestures.errors import FlexbeatError, RecordingError, SourceError
from gestures.io.files import unused
from gestures.listening import POLL_SECONDS
from gestures.recordings.collection import read_recording
from gestures.recordings.compatibility import require_known_rate
from gestures.recordings.formats.motion import motion_path
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.write import remove_motion, require_new_file, write_recording
from gestures.sources.probing import await_signal, raise_if_unreachable
from gestures.sources.spec import open_source
from gestures.vocabulary import counted


@click.command()
@path_option("--out", help="The .csv or .edf file to write. Default: a new one in this folder.")
@source_option
@click.option(
    "--seconds", type=click.FloatRange(0, 10**7, min_open=True), help="Stop after so long."
)
@click.option(
    "--label",
    "labels",
    multiple=True,
    metavar="NAME",
    help="Repeat it. Hold key 1, 2... to label the signal; the remainder is rest. "
    "With --headless, one label for all of it.",
)
@click.option("--rate", type=float, metavar="HZ", help="The samples a second of a replayed file.")
@click.option("--headless", is_flag=True, help="No window. Stop with Ctrl-C.")
def record(
    out: Path | None,
    source: str | None,
    seconds: float | None,
    labels: tuple[str, ...],
    rate: float | None,
    headless: bool,
) -> None:
    """Record signal to a CSV or EDF file, with live traces. It is written as it arrives."""
    if len(labels) > (1 if headless else MAX_GESTURES):
        raise click.UsageError(f"Give at most {MAX_GESTURES} labels, and one with --headless.")
    if rate is not None and not (source or "").startswith("replay:"):
        raise click.UsageError("--rate is for a replay. A sensor has a rate of its own.")
    path = out or unused(Path(f"recording-{local_now():%Y-%m-%d-%H%M}.csv"))
    require_new_file(path)
    # EDF is written whole at the end, so until then a CSV file keeps the signal safe.
    is_edf = path.suffix.lower() == ".edf"
    csv_path = unused(path.with_suffix(".csv")) if is_edf else path
    mention_mac_permission()
    opened = open_source(spec_or_usual(source), time.perf_counter, read_options=ReadOptions(rate))
    if opened.recording is not None:
        require_known_rate([opened.recording])
    stream = LiveStream(opened, time.perf_counter)
    with closing(FileRecorder(csv_path, stream, seconds)) as recorder:
        try:
            with ending_on_signals(), suppress(KeyboardInterrupt):
                if headless:
                    _without_window(recorder, stream, "".join(labels))
                else:
                    _in_window(recorder, stream, labels)
        finally:
            for warning in recorder.warnings:
                warn(warning)
    if not recorder.seconds:
        raise click.ClickException("No signal came, so nothing was saved. Try `flexbeat doctor`.")
    if is_edf:
        try:
            write_recording(read_recording(csv_path, recorder.writer.rate), path)
        except FlexbeatError as error:
            raise RecordingError(f"{error} All of it is kept in {csv_path}.") from error
        csv_path.unlink()
        remove_motion(csv_path)
    simulated = " of simulated signal" if stream.simulated else ""
    channels = counted(stream.source.channels, "channel")
    click.echo(f"Saved {path}: {recorder.seconds:.1f} s{simulated}, {channels}")
    if stream.source.motion_rate and motion_path(path).exists():
        click.echo(f"Its motion is in {motion_path(path).name}. Keep the two together.", err=True)


def _without_window(recorder: FileRecorder, stream: LiveStream, label: str) -> None:
    with stream.source, ProgressLine("Recording") as line:
        await_signal(stream.source)
        heard_at = stream.clock()
        while not recorder.is_done:
            heard_at = stream.clock() if stream.flowing else heard_at
            try:
                raise_if_unreachable(stream.source, stream.clock() - heard_at)
            except SourceError as error:
                kept = f"The first {recorder.seconds:.1f} s are in {recorder.writer.path}."
                raise SourceError(f"{error} {kept}") from error
            time.sleep(POLL_SECONDS)
            recorder.take(stream.poll(), label)
            line.show(stream.source.status.advice or f"{recorder.seconds:.0f} s")


def _in_window(recorder: FileRecorder, stream: LiveStream, labels: tuple[str, ...]) -> None:
    # Imported here, so that commands without a window start quickly.
    from game.app.app import App
    from game.record.screen import RecordScreen
    from game.ui.window import open_window

    with Store() as store, open_window(), App(store, source=stream.source) as app:
        assert app.connection.stream is not None
        RecordScreen(app.context, app.connection.stream, recorder, labels, app.quit).show()
        app.run()
