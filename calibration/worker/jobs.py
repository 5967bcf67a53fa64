"""The training process. It gets a job, and answers with a model and a report."""

from typing import Any

from calibration.procedure.band_check import check_band, recalibrate
from calibration.procedure.importing import learn_import
from calibration.procedure.learning import learn_from_play
from calibration.procedure.verdict import calibrate, retrain
from calibration.worker import messages
from calibration.worker.messages import Job, Packed, pack
from gestures.io.children import Parent, Progress
from gestures.recognition.adaptation.daily_life import learn_daily_life
from gestures.recordings.recording import Recording
from gestures.signal.filters import load_filters
from gestures.typing.learning import learn_from_practice
from gestures.typing.training import train_typing


def answer(request: Packed[Job], progress: Progress) -> Packed[Any]:
    model, typing_model = request.models()
    recordings = [Recording.from_bytes(each) for each in request.recordings]
    match request.content:
        case messages.Calibrate(gestures):
            new, verdict = calibrate(recordings, gestures)
            return pack(verdict, new)
        case messages.LearnImport(gestures):
            new, verdict, relearnt = learn_import(recordings, model, list(gestures))
            return pack(messages.ImportReport(verdict, relearnt), new)
        case messages.Retrain(count, classes, classifier):
            rounds, later = recordings[:count], recordings[count:]
            return pack(None, retrain(rounds, later, classes, classifier, progress))
        case messages.CheckBand() if model:
            aligned, report = check_band(model, recordings[0])
            return pack(report, aligned)
        case messages.Recalibrate() if model:
            blended, missed = recalibrate(model, recordings[0])
            return pack(missed, blended)
        case messages.LearnDailyLife() if model:
            return pack(None, learn_daily_life(model, recordings[0]))
        case messages.LearnFromPlay() if model:
            improved, result = learn_from_play(model, recordings)
            return pack(result, improved)
        case messages.TrainTyping(method, checkpoint):
            trained = train_typing(
                recordings, method, earlier=typing_model, checkpoint=checkpoint, progress=progress
            )
            return pack(None, trained)
        case messages.LearnFromPractice(texts) if typing_model:
            lines, taught = list(zip(texts, recordings, strict=False)), recordings[len(texts) :]
            practised, outcome = learn_from_practice(typing_model, lines, taught, progress)
            return pack(outcome, practised)
    raise ValueError(f"{request.content} needs a model")


def main() -> None:
    parent = Parent()
    load_filters()  # while the person is still recording
    parent.serve(Packed[Job], answer)


if __name__ == "__main__":
    main()
