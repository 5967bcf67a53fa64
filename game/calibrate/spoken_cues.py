"""What to say during a round of cued moves, for players who do not read."""

from calibration.procedure.rounds import RhythmicRound, Round, RoundStage, SelfPacedRound
from game.audio.prompts import move_prompt
from gestures.vocabulary import REST

# A move is named so that the words end about as it is due, and nobody is drawn to start early.
_NAMED_AHEAD_SECONDS = 1.2
_NAME_ENDS_SECONDS = 0.4  # after its cue, at the latest
_RELAX_SECONDS = 0.6  # to say it


def spoken_cue(recording: Round, now: float) -> tuple[int, str] | None:
    """The number of the move in hand, and the prompt that goes with this moment of it."""
    if isinstance(recording, SelfPacedRound):
        move, phase = recording.move, recording.phase
        if phase is RoundStage.HOLD:
            return None if move.is_tap else (recording.position, "keep_holding")
        return recording.position, move_prompt(
            move.gesture
        ) if phase is RoundStage.WAIT else "relax"
    assert isinstance(recording, RhythmicRound)
    moment: tuple[int, str] | None = None
    free_from = 0.0
    for number, cue in enumerate(each for each in recording.cues if each.gesture != REST):
        steps = [(max(free_from, cue.start - _NAMED_AHEAD_SECONDS), move_prompt(cue.gesture))]
        if not cue.move.is_tap:
            steps += [(cue.start + _NAME_ENDS_SECONDS, "keep_holding"), (cue.stop, "relax")]
            free_from = cue.stop + _RELAX_SECONDS
        moment = next(((number, said) for time, said in reversed(steps) if time <= now), moment)
    return moment
