"""Made-up history for tests."""

from datetime import UTC, datetime, timedelta

import numpy as np

from calibration.profiles.links import SECRET_BYTES, Link
from calibration.profiles.plays import Play, Tally

NOON = datetime(2026, 3, 29, 12, tzinfo=UTC)  # a Sunday


def play(days_ago=0, *, now=NOON, **fields):
    usual = {"activity": "rhythm", "level": "1", "title": "First Light", "source": "myo"}
    usual |= {"seconds": 60.0, "score": 900, "stars": 2, "notes": 10, "hits": 8, "strays": 1}
    return Play(finished=now - timedelta(days=days_ago), **{"repetitions": 9, **usual, **fields})


def weeks_of_play(history, gestures, days=28, *, now=NOON, source="myo"):
    """Someone who plays on most days, is tested weekly, and slowly improves."""
    rng = np.random.default_rng(0)
    for ago in reversed(range(days)):
        skill = 1 - ago / days + 0.08 * rng.normal()
        common = {"now": now, "source": source}
        for _ in range(rng.choice([0, 2, 4, 4, 5, 5])):
            tallies = {
                name: Tally(7, int(rng.binomial(7, 0.8)), 28 // len(gestures)) for name in gestures
            }
            song = {
                "notes": 7 * len(gestures),
                "hits": sum(tally.hits for tally in tallies.values()),
                "repetitions": sum(tally.repetitions for tally in tallies.values()),
                "difficulty": round(float(3 + 3 * skill), 1),
                "gestures": tallies,
            }
            measures = {"lateness": 0.4 - 0.2 * skill, "device_delay": 0.2 + 0.01 * rng.normal()}
            measures |= {"hold_waver": 0.25 - 0.08 * skill, "co_contraction": 0.5 - 0.1 * skill}
            measures["extra_moves"] = 0.2 - 0.1 * skill
            measures |= {"resting_tone": 0.35 - 0.3 * skill, "let_go_time": 1.4 - 0.7 * skill}
            history.add(play(ago, measures=_floats(measures), **song, **common))
        if ago % 7 == 0:
            typing = {"words_a_minute": 8 + 6 * skill, "typing_accuracy": 0.7 + 0.1 * skill}
            typed = {
                "activity": "typing",
                "repetitions": 0,
                "keys": {"a": Tally(4, 3), "s": Tally(6, 6)},
            }
            history.add(
                play(ago, title="Typing: Words", measures=_floats(typing), **typed, **common)
            )
            motion = {"reaction_time": 0.8 - 0.3 * skill, "selection_time": 0.4 - 0.1 * skill}
            motion |= {"completion_time": 1.9 - 0.5 * skill, "completion_rate": 0.7 + 0.2 * skill}
            target = {"throughput": 0.4 + 0.3 * skill, "path_efficiency": 0.6 + 0.2 * skill}
            target |= {"overshoots": 1.5 - skill, "completion_rate": 0.75 + 0.15 * skill}
            for name, measures in (("motion", motion), ("target", target)):
                names = {"activity": f"{name}-test", "title": f"{name.title()} Test", "level": ""}
                history.add(play(ago, measures=_floats(measures), stars=0, **names, **common))


def _floats(measures):
    return {name: float(value) for name, value in measures.items()}


def link_as(role, history):
    """With no folder behind it."""
    history.set_link(Link(role, bytes(SECRET_BYTES), "nowhere", NOON))


def recordings_of(store, profile, *, simulated):
    return [each for _, each in store.recordings(profile, simulated=simulated)]
