"""The numbers that shape the recogniser. `python -m benchmarks.tune` finds them."""

from typing import NamedTuple


class BackgroundParameters(NamedTuple):
    seconds: float = 5.0
    least_share: float = 0.06
    most_share: float = 0.9
    margin: float = 0.4
    calm_power: float = 2.0
    memory_seconds: float = 2.0
    rise_seconds: float = 0.6
    held_effort: float = 0.28
    steepness: float = 10.0
    move_weight: float = 2.0
    hold_spread: float = 4.0
    least_change: float = 0.03
    least_share_changed: float = 0.1
    calmer: float = 0.5
    tenser: float = 1.4


class SpreadParameters(NamedTuple):
    own: float = 0.55
    few_windows: float = 20.0
    population_windows: float = 150.0
    shrinkage: float = 0.06
    electrode: float = 0.08


class NoveltyParameters(NamedTuple):
    turn: float = 0.3
    effort: float = 0.3
    days: float = 0.5
    shrinkage: float = 0.1
    few_windows: float = 40.0
    envelope_room: float = 4.0
    unknown_room: float = 2.5


class EvidenceParameters(NamedTuple):
    gentle: float = 3.0
    faint: float = 8.0
    firm: float = 3.0
    strong: float = 6.0
    turn: float = 0.4
    turned: float = 6.0
    turned_rest: float = 6.0
    weak_start: float = 3.0
    strong_start: float = 3.0
    swell: float = 3.0
    swell_size: float = 2.0
    wobble: float = 0.1
    waver: float = 0.05
    ramp: float = 0.22
    trend_shrinkage: float = 0.2
    own_phase: float = 0.5
    phase_windows: float = 50.0


class DecoderParameters(NamedTuple):
    weight: float = 0.67
    start_cost: float = 13.0
    release_cost: float = 6.4
    unknown_cost: float = 11.0
    start_bias: float = 0.89
    hold_bias: float = 0.4
    start_limit: float = 1.6
    hold_limit: float = 1.19
    novelty_weight: float = 4.6
    leniency: float = 3.6
    over_rest: float = 1.7
    over_others: float = 8.6
    faint: float = 13.0
    full_effort: float = 1.13
    release: float = 7.0
    held_switch: float = 13.0
    held_favour: float = 4.0
    held_steps: float = 33.0
    after_hold: float = 9.2
    after_hold_steps: float = 14.0
    fade: float = 3.1
    fade_share: float = 0.28
    peak_steps: float = 40.0
    tone_share: float = 2.5
    loud: float = 3.9
    loud_effort: float = 0.72
    scale_rate: float = 0.49
    scale_power: float = 0.61
    tone_faint: float = 13.0


class DriftParameters(NamedTuple):
    share: float = 0.35
    common_share: float = 0.2
    benefit_of_doubt: float = 1.6
    least_effort: float = 0.3
    move_share: float = 0.4


DRIFT = DriftParameters()


class Parameters(NamedTuple):
    background: BackgroundParameters = BackgroundParameters()
    spread: SpreadParameters = SpreadParameters()
    novelty: NoveltyParameters = NoveltyParameters()
    evidence: EvidenceParameters = EvidenceParameters()
    decoder: DecoderParameters = DecoderParameters()


PARAMETERS = Parameters()
