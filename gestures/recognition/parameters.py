"""The numbers that shape the recogniser.

`python -m benchmarks.tune` finds those of `Parameters`. The other groups were set by hand, on the
same people. The timing of the wake gesture and of a slip stands with their rules, in `commands`.
"""

from typing import NamedTuple


class BackgroundParameters(NamedTuple):
    """Following the arm's tone. Efforts are shares of a calibrated gesture."""

    seconds: float = 5.0  # that are remembered
    least_share: float = 0.087  # of those windows are background, however busy the arm is
    most_share: float = 0.9  # and this many, if it is calm throughout
    margin: float = 0.4  # the effort over the quietest windows within which the arm is calm
    calm_power: float = 2.0  # how quickly the share falls as the arm is less calm
    memory_seconds: float = 2.0  # in which a window's weight falls to a third
    rise_seconds: float = 0.6  # in which a small rise is followed
    latest_seconds: float = 1.2  # a level that has lasted so long may be a hold
    likeness_power: float = 4.0  # how alike a gesture must be to count as that level
    held_effort: float = 0.21  # a rise of this takes twice as long
    steepness: float = 10.0  # and a higher one this power of that
    move_weight: float = 2.0  # how far one move from a steady level shows that it is no hold
    hold_spread: float = 6.0  # how far a hold wavers, in its median over its lowest
    move_age_seconds: float = 0.8  # a later one may be the twitch with which a hold ends
    run_weight: float = 4.0  # how far a run of moves shows it
    run_share: float = 0.2  # a run spends this share of its time
    run_effort: float = 0.7  # so far above its troughs
    least_change: float = 0.03  # of a gesture, before the evidence is worked out again
    least_share_changed: float = 0.1  # and of the background itself
    calmer: float = 0.5  # between these shares of the rest of calibration, that rest is used
    tenser: float = 1.1


class SpreadParameters(NamedTuple):
    """Regularising the covariances."""

    own: float = 0.55  # the most that a class's own counts against the pooled one
    few_windows: float = 20.0  # at which it counts half of that
    population_windows: float = 150.0  # what other people's is worth, in this person's windows
    shrinkage: float = 0.06
    electrode: float = 0.055  # of each log amplitude, with no other people to go by


class NoveltyParameters(NamedTuple):
    """What may change without making it another movement."""

    turn: float = 0.21  # electrodes
    effort: float = 0.3  # of the log amplitude
    days: float = 0.5  # the share of the change between days
    shrinkage: float = 0.1
    few_windows: float = 40.0  # a pattern learnt from this many gets twice the limit
    envelope_tolerance: float = 4.0
    unknown_tolerance: float = 2.5  # for raw signal, with no other people to go by


class EvidenceParameters(NamedTuple):
    """The first seven are costs in log density, of a centre against the usual one."""

    gentle: float = 2.1  # a hold at 60% of its effort
    faint: float = 6.5  # 35%
    firm: float = 3.0  # 160%
    strong: float = 6.0  # 260%
    weak_start: float = 3.0  # a start at 50%
    strong_start: float = 3.0  # 200%
    swell: float = 3.3  # tone that comes and goes
    swell_size: float = 1.7  # up to so many times its mean
    wobble: float = 0.1  # electrodes of turn that are always expected
    waver: float = 0.05  # and log effort
    ramp: float = 0.22  # of the log amplitude, from one move's ramp to another's
    trend_shrinkage: float = 0.2
    own_phase: float = 0.5  # the most that the covariance of a start or a release counts
    phase_windows: float = 72.0  # at which it counts half of that


class DecoderParameters(NamedTuple):
    """Costs, biases and margins are log odds. A step is about 25 ms."""

    weight: float = 0.53  # windows overlap and share their errors, so only part of a misfit counts
    start_cost: float = 10.0
    release_cost: float = 8.1
    unknown_cost: float = 16.0
    start_bias: float = 0.62  # taken off at every step, so that a tie goes to rest
    hold_bias: float = 0.95
    start_limit: float = 1.24  # the novelty at which a gesture and an unknown movement tie
    hold_limit: float = 0.98
    novelty_weight: float = 11.0
    leniency: float = 4.8  # times those limits during a gesture, and until rest has been seen
    over_rest: float = 1.41  # the margins that a start needs
    over_others: float = 7.3
    faint: float = 16.0  # more for a faint move, which may be a restless arm or a run-up
    faint_steps: float = 36.0  # after which that has halved
    full_effort: float = 1.41  # at which a move is no longer faint
    release: float = 6.1  # the margin that an end needs
    held_bonus: float = 3.8  # at every step of a settled hold, so that a wobble does not end it
    held_steps: float = 61.0  # until a hold has settled
    after_hold: float = 17.0  # more for a start just after one, as letting go stirs the arm
    after_hold_steps: float = 17.0
    fade: float = 2.9  # at every step, against a gesture whose effort is below the sum of
    fade_share: float = 0.26  # this share of its peak
    peak_steps: float = 45.0  # (which is forgotten in so many steps)
    tone_share: float = 3.7  # and so many times the tone
    loud: float = 5.0  # at every step, against rest, for each unit of effort over
    loud_effort: float = 0.98
    usual_effort: float = 1.42  # the mean over an ordinary move
    scale_rate: float = 0.28  # how far one move sets how strong its gesture is expected to be
    scale_power: float = 0.66
    tone_faint: float = 33.0  # more for a faint move, for each unit of tone


class GateParameters(NamedTuple):
    """A gesture passes at the first window whose doubt is under the `limit`. Doubt is the
    logarithm of its mismatch, and what the other terms add."""

    limit: float = 0.37
    faint: float = 3.6  # for a move below
    full_effort: float = 1.15
    busy: float = 2.6  # a command comes out of a still arm, and daily life out of more daily life
    still: float = 0.12  # the activities of a still arm and of a busy one
    active: float = 0.42
    busy_seconds: float = 0.5
    rise_seconds: float = 0.35  # before a gesture is recognised, the activity is its own
    aftermath_seconds: float = 0.75  # and so it is after a command
    near_miss: float = 0.5  # and after one within this, or one refusal would stop a whole run
    relaxed_seconds: float = 0.5  # if the arm had relaxed so shortly before
    daily_life: float = 0.15  # for each unit of log odds of taught daily life
    daily_life_margin: float = 3.0
    swinging: float = 2.0  # bounded, so that an arm that cannot keep still can give commands
    held: float = 1.2  # taken off for holding on, which is what people do when nothing happens


class ContrastParameters(NamedTuple):
    """How many times the evidence counts during a gesture, where classes differ little."""

    usual: float = 12.0  # the contrast of an able arm
    most_gain: float = 4.0
    steepness: float = 1.2
    # The spread of the log amplitude within a gesture. A hold that pulses also has little contrast,
    # but there the decoder's slowness is what bridges the dips.
    steady: float = 0.42
    pulsing: float = 0.55
    # Between two quick moves, one envelope shows only a brief dip.
    lone_envelope_gain: float = 1.9


class LikenessParameters(NamedTuple):
    """The mismatch by which gesture control tells a gesture from one that was never taught."""

    tolerance: float = 1.1  # so that an ordinary window has a mismatch of about 1
    unknown_tolerance: float = 2.0  # and this much more, with no other people to go by
    shrinkage: float = 0.23
    turn: float = 0.2
    effort: float = 0.55
    between_share: float = 0.4  # of how gestures differ; less weighs the largest differences more
    before_start: float = 1.2  # how far the line from the hold to the start is drawn
    tone: float = 1.4  # in log mismatch for each unit, as over tone all movements look more alike
    daily_life_own: float = 0.7  # of daily life's own spread, against the gestures'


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
    """Keeping up within a play."""

    share: float = 0.35  # of one move's difference, by which its gesture is shifted
    common_share: float = 0.2  # of that, by which the others are
    benefit_of_doubt: float = 1.6  # another gesture may be this much nearer, in squared distance
    least_effort: float = 0.3  # less is a restless arm
    move_share: float = 0.4  # of its peak, above which a window is part of the move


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
