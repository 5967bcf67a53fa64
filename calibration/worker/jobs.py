"""The training process: one request on standard input, and its answer on standard output."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict

from calibration.procedure.band_check import check_band, recalibrate
from calibration.procedure.importing import learn_import
from calibration.procedure.learning import learn_from_play
from calibration.procedure.retraining import retrain
from calibration.procedure.verdict import calibrate
from calibration.worker.messages import Message
from gestures.errors import FlexbeatError
from gestures.io.pipes import claim_standard_output
from gestures.recognition.adaptation.ordinary import learn_ordinary
from gestures.signal.filters import load_filters
from gestures.typing.learning import learn_from_practice
from gestures.typing.training import train_typing


def answer(request: Message, progress: Callable[[float], None]) -> Message:
    job, model, recordings = request.fields["job"], request.model, request.recordings
    if job == "calibrate":
        new, verdict = calibrate(recordings, request.fields["gestures"])
        return Message(asdict(verdict), new)
    if job == "import":
        new, verdict, relearnt = learn_import(recordings, model, request.fields["gestures"])
        return Message({"verdict": asdict(verdict), "relearnt": relearnt}, new)
    if job == "retrain":
        count, classes = request.fields["rounds"], tuple(request.fields["classes"])
        rounds, later = recordings[:count], recordings[count:]
        return Message({}, retrain(rounds, later, classes, request.fields["classifier"], progress))
    if job == "typing":
        method, checkpoint = request.fields["method"], request.fields["checkpoint"]
        trained = train_typing(
            recordings,
            method,
            earlier=request.typing_model,
            checkpoint=checkpoint,
            progress=progress,
        )
        return Message({}, typing_model=trained)
    if job == "practice":
        assert request.typing_model is not None
        texts = request.fields["texts"]
        lines, taught = list(zip(texts, recordings, strict=False)), recordings[len(texts) :]
        practised, outcome = learn_from_practice(request.typing_model, lines, taught, progress)
        return Message(asdict(outcome), typing_model=practised)
    assert model is not None
    if job == "check":
        aligned, report = check_band(model, recordings[0])
        return Message(asdict(report), aligned)
    if job == "recalibrate":
        blended, missed = recalibrate(model, recordings[0])
        return Message({"missed": missed}, blended)
    if job == "ordinary":
        return Message({}, learn_ordinary(model, recordings[0]))
    if job == "learn":
        improved, result = learn_from_play(model, recordings)
        return Message(asdict(result), improved)
    raise ValueError(f"unknown job {job!r}")


def main() -> None:
    replies = claim_standard_output()
    load_filters()  # while the person is still recording
    with suppress(EOFError, BrokenPipeError):  # the game has closed
        try:
            request = Message.receive(sys.stdin.buffer)
            reply = answer(request, lambda share: Message({"progress": share}).send(replies))
        except FlexbeatError as error:
            reply = Message({"error": str(error)})
        reply.send(replies)


if __name__ == "__main__":
    main()
