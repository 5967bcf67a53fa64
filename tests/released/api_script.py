"""A program written against the first release's docs/api.md. Never adapt it to a later one.

It takes a folder with gestures.csv and taps.csv.
"""

import sys
from pathlib import Path

import gestures

folder = Path(sys.argv[1])
day = gestures.read_recording(
    folder / "gestures.csv", rate=200, channels="1-8", label_column="label"
)
assert (day.channels, day.is_envelope, day.warnings) == (8, False, ())
assert day.seconds > 10 and "fist" in day.label_counts()
spans = tuple(gestures.Span(span.start, span.stop, span.label) for span in day.spans)
gestures.write_recording(gestures.Recording(day.samples, rate=200, spans=spans), folder / "a.edf")

gestures.train([day], classifier="default", progress=lambda share: None).save(folder / "a.model")
model = gestures.Model.load(folder / "a.model")
assert (model.classes, model.channels, model.rate) == (("rest", *model.gestures), 8, 200)
adaptation = gestures.adapt(model, [day.cut(0, 4000)])
assert abs(adaptation.placement.turn) < 0.5 and not adaptation.placement.flipped
assert "fist" in adaptation.relearnt

decisions = list(gestures.predict(adaptation.model, day.cut(0, 1400), sensitivity=0.5))
assert [decision.sample for decision in decisions] == list(range(10, 1401, 10))
held = next(decision for decision in decisions if decision.events)
assert isinstance(held, gestures.Decision) and abs(held.time - held.sample / 200) < 0.01
assert (held.gesture, held.bad_channels, len(held.amplitudes)) == ("fist", (), 8)
assert 0 <= held.confidence <= 1 and 0 < held.effort <= 2
(event,) = held.events
assert isinstance(event, gestures.GestureEvent) and event.edge == "start" == gestures.Edge.START
assert event.sample <= held.sample and event.time <= held.time and event.confidence and event.effort

pushed = gestures.Recogniser(adaptation.model, sensitivity=0.5).push(day.samples[:1400])
assert [decision.gesture for decision in pushed] == [decision.gesture for decision in decisions]
live, fed = gestures.Recogniser(model), []
with gestures.open_source(f"replay:{folder / 'a.edf'}", clock=None, model=model) as source:
    while chunks := source.read():
        fed += [decision for chunk in chunks for decision in live.feed(chunk)]
assert {decision.gesture for decision in fed} == set(model.classes)
heard = list(gestures.listen(model, source=f"replay:{folder / 'a.edf'}", sensitivity=0.5))
assert [each.edge for each in heard] == [gestures.Edge.START, gestures.Edge.END] * 8

options = {"align": False, "tune": False, "trials": None, "goal": 0.9, "jobs": 1, "cluster": None}
(result,) = gestures.evaluate(
    [day], ["default"], split="repetition", groups=(), folder=folder / "study", **options
)
assert isinstance(result, gestures.Evaluation) and result.classifier == "default"
assert result.balanced_accuracy > 0.8 and set(result.recall) == set(result.classes)

taps = gestures.read_typing(folder / "taps.csv", rate=None, channels=None)
typing = gestures.train_typing([taps], method="armin", earlier=None, checkpoint=None)
typing.save(folder / "a.typing")
typing = gestures.TypingModel.load(folder / "a.typing")
assert (typing.channels, typing.rate) == (16, 200) and typing.accuracy in (None, 1)
assert typing.decode(taps, raw=True).startswith("afafaf")

try:
    gestures.read_recording(folder / "missing.csv")
except gestures.FlexbeatError:
    print("It all works.")
