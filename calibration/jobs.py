"""The training process: one request on standard input, one answer on standard output."""

import sys
from dataclasses import asdict

from calibration.band_check import check_band, recalibrate
from calibration.learning import learn_from_play
from calibration.messages import Message
from calibration.verdict import calibrate
from gestures.errors import FlexbeatError
from gestures.signal.filters import load_filters


def answer(request: Message) -> Message:
    job, model, recordings = request.fields["job"], request.model, request.recordings
    if job == "calibrate":
        new, verdict = calibrate(recordings, request.fields["gestures"])
        return Message(asdict(verdict), new)
    assert model is not None
    if job == "check":
        aligned, report = check_band(model, recordings[0])
        return Message(asdict(report), aligned)
    if job == "recalibrate":
        blended, missed = recalibrate(model, recordings[0])
        return Message({"missed": missed}, blended)
    if job == "learn":
        improved, lesson = learn_from_play(model, recordings)
        return Message(asdict(lesson), improved)
    raise ValueError(f"unknown job {job!r}")


def main() -> None:
    load_filters()  # while the person is still recording
    data = sys.stdin.buffer.read()
    if not data:  # the game closed before it had anything to ask
        return
    try:
        reply = answer(Message.from_bytes(data))
    except FlexbeatError as error:
        reply = Message({"error": str(error)})
    sys.stdout.buffer.write(reply.to_bytes())


if __name__ == "__main__":
    main()
