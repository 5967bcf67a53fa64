import json
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.ndimage import uniform_filter1d

from benchmarks.desktop import running
from gestures import FlexbeatError, Recording, Span, evaluate
from gestures.evaluation import running as runner
from gestures.evaluation.splits import by_repetition
from gestures.signal.placement import Placement
from tests.support.programs import ROOT, wait_for
from tests.support.simulation import GESTURES, performed


@given(st.lists(st.tuples(st.sampled_from("abc"), st.integers(30, 600)), min_size=2, max_size=25))
def test_no_window_can_reach_from_a_test_span_into_a_training_one(held):
    edges = np.cumsum([0, *(length for _, length in held)]).tolist()
    spans = tuple(Span(a, b, h[0]) for a, b, h in zip(edges, edges[1:], held, strict=False))
    tested = np.zeros(edges[-1], int)
    for fold in by_repetition([Recording(np.zeros((edges[-1], 1)), spans=spans)]):
        reach = np.zeros((2, edges[-1]), bool)
        for side, recordings in enumerate((fold.train, fold.test)):
            for span in (span for recording in recordings for span in recording.spans):
                reach[side, max(0, span.start - 52) : span.stop] = True
                tested[span.start : span.stop] += side
        assert not reach.all(axis=0).any()
    assert (tested == 1).all()


def test_the_figures(rounds):
    default, svm = evaluate(rounds, ["default", "svm"])
    for result in (default, svm):
        confusion = np.array(result.confusion)
        fist = result.classes.index("fist")
        assert 0.9 < result.accuracy == np.trace(confusion) / confusion.sum()
        assert result.precision["fist"] == confusion[fist, fist] / confusion[:, fist].sum()
        assert result.recall["fist"] == confusion[fist, fist] / confusion[fist].sum()
        assert result.balanced_accuracy == pytest.approx(np.mean(list(result.recall.values())))
        assert 100 < result.prediction_ms < 700
    assert np.sum(default.confusion) == np.sum(svm.confusion)


@pytest.mark.slow
def test_labels_that_mean_nothing_score_at_chance():
    """Each repetition has a pattern of its own, so any leak would score far above chance."""
    rng = np.random.default_rng(0)
    holds = [rng.normal(size=(400, 8)) * np.exp(rng.normal(size=8)) for _ in range(40)]
    spans = tuple(Span(400 * i, 400 * (i + 1), "abcd"[i % 4]) for i in range(40))
    (result,) = evaluate([Recording(np.concatenate(holds), spans=spans)], "svm")
    assert result.balanced_accuracy < 0.45


def test_a_day_is_held_out_whole_and_alignment_uses_no_labels():
    days = [performed(GESTURES * 2, seed=i, placement=Placement(3 * i)) for i in range(2)]
    options = {"split": "day", "groups": ["Monday", "Tuesday"]}
    (frozen,), (aligned,) = (evaluate(days, align=align, **options) for align in (False, True))
    assert list(frozen.folds) == options["groups"]
    assert frozen.balanced_accuracy < 0.6 < 0.9 < aligned.balanced_accuracy
    names = dict(zip(GESTURES, GESTURES[::-1], strict=True))
    days[1] = days[1].with_spans(
        replace(s, label=names.get(s.label, s.label)) for s in days[1].spans
    )
    assert evaluate(days, align=True, **options)[0].balanced_accuracy < 0.4


def test_generalisation_and_specialisation():
    people = [performed(GESTURES * 3, seed=i, placement=Placement(3 * i)) for i in range(2)]
    (result,) = evaluate(people, split="person", groups=["Kim", "Lee"])
    assert result.generalisation < 0.6 < 0.9 < result.specialisation


@pytest.mark.slow
def test_a_network_has_curves_and_steps(rounds):
    (result,) = evaluate(rounds[:2], "ffnn:steps=250")
    assert list(result.curves) == list(result.folds)
    assert 0 < result.steps_to_goal < 250


@pytest.mark.slow
def test_a_search_never_sees_the_test_part_and_an_interrupted_one_goes_on(
    rounds, tmp_path, monkeypatch
):
    scored, score = [], runner.score

    def watched(spec, fold, classes, **options):
        if len(scored) == 4 and not resumed:
            raise KeyboardInterrupt
        scored.append((spec, {r.name for r in fold.train + fold.test}, options["brief"]))
        return score(spec, fold, classes, **options)

    monkeypatch.setattr(runner, "score", watched)
    days = [replace(performed(GESTURES * 2, seed=i), name=name) for i, name in enumerate("ab")]
    options = {"split": "day", "groups": "ab", "tune": True, "trials": 3, "folder": tmp_path}
    resumed = False
    with pytest.raises(KeyboardInterrupt):
        evaluate(days, "svm", **options)
    resumed = True
    (result,) = evaluate(days, "svm", **options)
    assert [names for _, names, is_trial in scored if is_trial] == [{"b"}] * 3 + [{"a"}] * 3
    assert len(scored) == 8
    assert set(result.chosen.values()) <= {spec for spec, *_ in scored[:3]}


@pytest.mark.slow
def test_a_cluster_of_two_workers_gives_the_same_as_local_cores(rounds, tmp_path):
    from distributed import Client

    file, dask = tmp_path / "scheduler.json", [sys.executable, "-m", "dask"]
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = [*dask, "worker", "--scheduler-file", file, "--no-nanny", "--nthreads", "1", *loopback]
    worker += ["--local-directory", tmp_path]
    with (
        running([*dask, "scheduler", "--scheduler-file", file, "--port", "0", *loopback]),
        running(worker, cwd=ROOT),
        running(worker, cwd=ROOT),
    ):
        address = json.loads(wait_for(lambda: file.exists() and file.read_text(), 90))["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
            remote = evaluate(rounds, ["default", "svm"], cluster=address)
            done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(done.values()) > 0
    local = evaluate(rounds, ["default", "svm"], jobs=2)
    assert [r.confusion for r in remote] == [r.confusion for r in local]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"split": "day"}, "needs `groups`"),
        ({"split": "shuffle"}, "no split"),
        ({"split": "person", "groups": "aaa"}, "one person"),
        ({"align": True}, "Split by day"),
    ],
)
def test_mistakes_are_explained(rounds, options, message):
    with pytest.raises(FlexbeatError, match=message):
        evaluate(rounds, **options)


def test_a_recording_given_twice_is_refused(rounds):
    with pytest.raises(FlexbeatError, match="same signal"):
        evaluate([*rounds, rounds[0]])


@pytest.mark.parametrize("rate", [50, 100, 200])
def test_an_envelope_is_evaluated_at_any_rate(rate):
    raw, step = performed(GESTURES * 2), 200 // rate
    level = uniform_filter1d(np.abs(raw.samples), 20, axis=0)[::step].clip(0)
    spans = tuple(Span(s.start // step, s.stop // step, s.label) for s in raw.spans)
    (result,) = evaluate([Recording(level, rate, spans)])
    assert result.balanced_accuracy > 0.8 and result.prediction_ms is not None


def test_a_short_piece_is_the_same_kind_of_signal_as_the_whole():
    level = Recording(uniform_filter1d(np.abs(performed().samples), 20, axis=0).clip(0))
    assert level.is_envelope and level.cut(0, 30).is_envelope and level.cut(400, 800).is_envelope
