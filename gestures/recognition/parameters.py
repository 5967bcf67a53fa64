"""The numbers that shape the recogniser. `python -m benchmarks.tune` finds them."""

from typing import NamedTuple


class BackgroundParameters(NamedTuple):
    seconds: float = 5.0
    least_share: float = 0.087
    most_share: float = 0.9
    margin: float = 0.4
    calm_power: float = 2.0
    memory_seconds: float = 2.0
    rise_seconds: float = 0.6
    latest_seconds: float = 1.2
    likeness_power: float = 4.0
    held_effort: float = 0.21
    steepness: float = 10.0
    move_weight: float = 2.0
    hold_spread: float = 6.0
    least_change: float = 0.03
    least_share_changed: float = 0.1
    calmer: float = 0.5
    tenser: float = 1.1


class SpreadParameters(NamedTuple):
    own: float = 0.55
    few_windows: float = 20.0
    population_windows: float = 150.0
    shrinkage: float = 0.06
    electrode: float = 0.055


class NoveltyParameters(NamedTuple):
    turn: float = 0.21
    effort: float = 0.3
    days: float = 0.5
    shrinkage: float = 0.1
    few_windows: float = 40.0
    envelope_room: float = 4.0
    unknown_room: float = 2.5


class EvidenceParameters(NamedTuple):
    gentle: float = 2.1
    faint: float = 8.0
    firm: float = 3.0
    strong: float = 6.0
    weak_start: float = 3.0
    strong_start: float = 3.0
    swell: float = 4.3
    swell_size: float = 1.38
    wobble: float = 0.1
    waver: float = 0.05
    ramp: float = 0.22
    trend_shrinkage: float = 0.2
    own_phase: float = 0.5
    phase_windows: float = 72.0


class DecoderParameters(NamedTuple):
    weight: float = 0.63
    start_cost: float = 12.0
    release_cost: float = 6.3
    unknown_cost: float = 9.6
    start_bias: float = 0.64
    hold_bias: float = 0.49
    start_limit: float = 1.42
    hold_limit: float = 1.23
    novelty_weight: float = 8.2
    leniency: float = 3.6
    over_rest: float = 1.8
    over_others: float = 7.1
    faint: float = 15.0
    faint_steps: float = 43.0
    full_effort: float = 1.17
    release: float = 5.9
    held_switch: float = 11.0
    held_favour: float = 3.4
    held_steps: float = 51.0
    after_hold: float = 9.6
    after_hold_steps: float = 13.0
    fade: float = 2.4
    fade_share: float = 0.18
    peak_steps: float = 42.0
    tone_share: float = 3.1
    loud: float = 4.0
    loud_effort: float = 0.83
    scale_rate: float = 0.48
    scale_power: float = 0.76
    tone_faint: float = 26.0


class GateParameters(NamedTuple):
    limit: float = 0.46
    faint: float = 3.6
    full_effort: float = 1.38
    busy: float = 2.2
    still: float = 0.12
    active: float = 0.42
    busy_seconds: float = 0.5
    rise_seconds: float = 0.35
    aftermath_seconds: float = 0.75
    near_miss: float = 0.5
    relaxed_seconds: float = 0.5
    ordinary: float = 0.15
    ordinary_margin: float = 3.0
    swinging: float = 2.0
    held: float = 1.0


class ContrastParameters(NamedTuple):
    """How many times the evidence counts during a gesture, where classes differ little."""

    usual: float = 12.0  # the contrast of an able arm
    most_gain: float = 4.0
    steepness: float = 1.2
    # The spread of the log amplitude within a gesture. A hold that pulses also has little contrast,
    # but there the decoder's slowness is what bridges the dips.
    steady: float = 0.42
    pulsing: float = 0.55
    # Between two quick moves, one envelope shows only a brief dip. Two need half of this.
    lone_envelope_gain: float = 3.0


class LikenessParameters(NamedTuple):
    """The mismatch by which gesture control tells a gesture from one that was never taught."""

    room: float = 1.1  # so that an ordinary window has a mismatch of about 1
    unknown_room: float = 2.0  # and this much more, with no other people to go by
    shrinkage: float = 0.23
    turn: float = 0.2
    effort: float = 0.55
    between_share: float = 0.4  # of how gestures differ; less weighs the largest differences more
    before_start: float = 1.2  # how far the line from the hold to the start is drawn
    ordinary_own: float = 0.7  # of daily life's own spread, against the gestures'


class AdaptationParameters(NamedTuple):
    """Finding how the band sits on another day, and blending that day in."""

    effort: float = 0.32  # of the log amplitude: trying harder is no sign of a turned band
    shrinkage: float = 0.15
    population_share: float = 0.7
    rest_weight: float = 0.3  # a relaxed arm has a faint pattern, which mostly shows its posture
    # In log squared distance. Most people put the band on much as they did before.
    far_penalty: float = 0.1
    flip_penalty: float = 0.15
    newest_share: float = 0.75  # what a new repetition counts against all earlier days
    guessed_share: float = 0.65  # the same where the label is the model's own guess
    few_windows: float = 5.0  # at which it counts half of that
    common_share: float = 0.6  # how much of the recorded gestures' change the others share
    least_effort: float = 0.25  # less is a restless arm, and no gesture
    tense: float = 0.1  # a rest that is higher by this share of a gesture is tone
    tense_over_rest: float = 0.5  # if it is also higher by this share of itself


class NamingParameters(NamedTuple):
    """Naming the steady stretches of signal without labels."""

    full_windows: float = 60.0  # a stretch of three seconds counts fully
    same_gesture: float = 0.35  # squared distance a feature, under which stretches are one gesture
    variety_bonus: float = 0.7  # unlike stretches are more likely different gestures than one
    rest_guard: float = 0.5  # the share of it that a stretch nearest to rest does not get
    common_share: float = 0.3
    # In log squared distance. A person's own model gives 0.5 or more, and another's under 0.3.
    unsure_margin: float = 0.35
    repeats: float = 3.0  # moves for each gesture, below which clusters say nothing


class DriftParameters(NamedTuple):
    share: float = 0.35
    common_share: float = 0.2
    benefit_of_doubt: float = 1.6
    least_effort: float = 0.3
    move_share: float = 0.4


class Parameters(NamedTuple):
    background: BackgroundParameters = BackgroundParameters()
    spread: SpreadParameters = SpreadParameters()
    novelty: NoveltyParameters = NoveltyParameters()
    evidence: EvidenceParameters = EvidenceParameters()
    decoder: DecoderParameters = DecoderParameters()
    gate: GateParameters = GateParameters()


PARAMETERS = Parameters()
CONTRAST, LIKENESS = ContrastParameters(), LikenessParameters()
ADAPTATION, NAMING, DRIFT = AdaptationParameters(), NamingParameters(), DriftParameters()
