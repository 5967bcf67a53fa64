"""A round of cued moves as it is shown and spoken: what is asked for, and whether it was felt."""

from calibration.procedure.cues import BEAT, Move, NoteKind
from calibration.procedure.rounds import RhythmicRound, Round, RoundPhase, SelfPacedRound
from game.audio.prompts import move_prompt
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.hands import draw_hand
from game.ui.art.theme import Point
from game.ui.widgets.icons import GestureIcons
from game.ui.widgets.track import RADIUS, TARGET, Track
from gestures.signal.sensor import Sensor
from gestures.vocabulary import REST, title

LONG_WAIT_SECONDS = 15.0
_ASKING = {
    NoteKind.TAP: "Quick",
    NoteKind.HOLD: "Hold",
    NoteKind.GENTLE: "Hold gently",
    NoteKind.FIRM: "Hold firmly",
}
_DEMONSTRATION_SECONDS = 3.0
_TAP_SHOWN_SECONDS = 0.3  # before its cue, because it is over so soon
# A move is named so that the words end about as it is due, and nobody is drawn to start early.
_NAMED_AHEAD_SECONDS = 1.2
_NAME_ENDS_SECONDS = 0.4  # after its cue, at the latest
_RELAX_SECONDS = 0.6  # to say it


def draw_rhythmic(
    canvas: Canvas, icons: GestureIcons, recording: RhythmicRound, now: float
) -> None:
    track, felt = Track(BEAT), recording.responses.felt
    track.draw_lane(canvas, now - recording.start)
    words, answer = "Relax", None
    for number, cue in reversed(list(enumerate(recording.cues))):
        kind = _kind(cue.move)
        hold = 0.0 if kind is NoteKind.TAP else cue.stop - cue.start
        track.draw_note(canvas, icons, cue.gesture, cue.start - now, hold, kind)
        begins = cue.start - _TAP_SHOWN_SECONDS * (kind is NoteKind.TAP)
        if cue.gesture != REST and begins <= now < cue.stop:
            words, answer = f"{_ASKING[kind]}: {title(cue.gesture)}", felt.get(number)
    if answer:
        canvas.circle(TARGET, RADIUS + 14, theme.MINT, stroke=8)
    canvas.box((390, 470, 500, 68), theme.PANEL, 34)
    canvas.title(words, (640, 504), 36, theme.CREAM if words == "Relax" else theme.AMBER, width=460)
    asked = [i for i, cue in enumerate(recording.cues) if cue.gesture != REST]
    _draw_answers(canvas, [felt.get(i) for i in asked], (640, 566))
    if felt:
        was_felt = felt[max(felt)]
        words = "Last move: felt" if was_felt else "Last move: not felt"
        canvas.text(words, (640, 628), 26, theme.MINT if was_felt else theme.CORAL)
    progress = (now - recording.start) / (recording.end - recording.start)
    canvas.bar((theme.MARGIN, 112, 1152, 12), progress, theme.AMBER, theme.FAINT)


def draw_demonstration(canvas: Canvas, icons: GestureIcons, now: float) -> None:
    """Without words: a hand rides to the ring, and the player's hand copies it there."""
    turn, share = divmod(now / _DEMONSTRATION_SECONDS, 1)
    if canvas.settings.reduced_motion:
        turn, share = 0, 0.9
    gesture, way = icons.gestures[int(turn) % len(icons.gestures)], min(1.0, share / 0.6)
    canvas.box((350, 34, 580, 116), theme.DIALOGUE, 58)
    draw_hand(canvas, gesture, (420, 92), 104, left=icons.left, share=float(way == 1))
    canvas.icon("left", (494, 92), 30, theme.MUTED)
    canvas.circle((574, 92), 50, theme.MINT if way == 1 else theme.AMBER, stroke=4)
    icons.draw(canvas, gesture, (868 - 294 * way, 92), 40)
    if way == 1:
        canvas.icon("tick", (664, 92), 52, theme.MINT)


def draw_self_paced(
    canvas: Canvas, icons: GestureIcons, recording: SelfPacedRound, sensor: Sensor
) -> None:
    asking, move = recording.phase in (RoundPhase.WAIT, RoundPhase.HOLD), recording.move
    canvas.box((240, 150, 800, 400), theme.PANEL, 28)
    icons.draw(canvas, move.gesture if asking else REST, (430, 350), 140)
    if asking:
        canvas.title(_ASKING[_kind(move)], (810, 222), 30, theme.AMBER)
    canvas.title(title(move.gesture) if asking else "Relax", (810, 280), 48, width=400)
    hints = {
        RoundPhase.WAIT: "Whenever you are ready",
        RoundPhase.HOLD: "Felt it!" if move.is_tap else "Felt it! Keep holding",
    }
    colour = theme.MINT if recording.phase is RoundPhase.HOLD else theme.CREAM
    canvas.text(hints.get(recording.phase, "Let the arm go loose"), (810, 340), 26, colour)
    canvas.bar((630, 384, 360, 26), recording.hold_progress, theme.MINT, theme.FAINT)
    count = len(recording.order)
    canvas.text(
        f"Move {min(recording.position + 1, count)} of {count}", (810, 450), 22, theme.MUTED
    )
    if recording.waited > LONG_WAIT_SECONDS:
        worn = "the band is snug" if sensor.is_ring else "the pads are stuck on"
        advice = f"No movement seen yet. Try a little harder, and check that {worn}."
        canvas.text(advice, (640, 522), 21, theme.CREAM, width=740)
    canvas.bar((theme.MARGIN, 112, 1152, 12), recording.position / count, theme.AMBER, theme.FAINT)


def _draw_answers(canvas: Canvas, responses: list[bool | None], centre: Point) -> None:
    """A mark for each cue: felt, not felt, or still to come."""
    for i, felt in enumerate(responses):
        place = (centre[0] + 40 * (i - (len(responses) - 1) / 2), centre[1])
        if felt is None:
            canvas.circle(place, 8, theme.faded(theme.CREAM, 0.4))
        else:
            canvas.circle(place, 16, theme.MINT if felt else theme.CORAL)
            canvas.icon("tick" if felt else "cross", place, 20, theme.INK)


def _kind(move: Move) -> NoteKind:
    if move.is_tap:
        return NoteKind.TAP
    return (
        NoteKind.HOLD if move.effort == 1 else NoteKind.GENTLE if move.effort < 1 else NoteKind.FIRM
    )


def spoken_cue(recording: Round, now: float) -> tuple[int, str] | None:
    """The number of the move in hand, and the prompt that goes with this moment of it."""
    if isinstance(recording, SelfPacedRound):
        move, phase = recording.move, recording.phase
        if phase is RoundPhase.HOLD:
            return None if move.is_tap else (recording.position, "keep_holding")
        return recording.position, move_prompt(
            move.gesture
        ) if phase is RoundPhase.WAIT else "relax"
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
