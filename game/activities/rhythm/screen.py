"""A rhythm level."""

from calibration.procedure.cues import NoteKind
from game.activities.base.play_screen import PlayHost, PlayScreen
from game.activities.base.rules import Grade
from game.activities.rhythm.chart import Note
from game.activities.rhythm.gauge import draw_gauge
from game.activities.rhythm.rules import Judge
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Context
from game.ui.widgets.track import RADIUS, TARGET, Track

_VISIBLE_SECONDS = 12.0
_HINT_SECONDS = 5.5
_GAUGE_SECONDS = 1.5
_BEAT_WIDTH, _LEAST_SPEED = 112, 160
_HINTS = {
    NoteKind.TAP: "Make each gesture as it reaches the ring, then relax.",
    NoteKind.HOLD: "A tail means hold, until it has run out.",
    NoteKind.GENTLE: "A thin tail means gently. Keep the marker in the band.",
    NoteKind.FIRM: "A thick tail means firmly. Keep the marker in the band.",
    NoteKind.RELAX: "At Relax, let the whole arm go loose.",
}


class SongScreen(PlayScreen[Judge]):
    hand_at = (218, 492)

    def __init__(self, context: Context, rules: Judge, host: PlayHost) -> None:
        super().__init__(context, rules, host)
        self._notes = rules.chart.notes
        self._track = Track(60 / rules.tempo, max(_LEAST_SPEED, _BEAT_WIDTH * rules.tempo / 60))
        self._first_of_kind = {note.kind: note for note in reversed(self._notes)}

    def enter(self) -> None:
        self.context.icons.warm_up(self.context.canvas, RADIUS, moving=False)
        super().enter()

    def draw_field(self, canvas: Canvas, position: float) -> None:
        judge = self.rules
        self._track.draw_lane(canvas, position)
        if judge.active_hold and judge.active_hold.right:
            canvas.glow(TARGET, 210, theme.MINT, 0.8)
            canvas.circle(TARGET, RADIUS + 22, theme.MINT, stroke=14)
        near = [
            (i, n) for i, n in enumerate(self._notes) if abs(n.time - position) < _VISIBLE_SECONDS
        ]
        for index, note in reversed(near):
            self._draw_note(canvas, index, note, note.time - position)
        banded = (
            note.band
            for i, note in near
            if note.band and i not in judge.results and note.time - position < _GAUGE_SECONDS
        )
        if band := next(banded, None):
            effort = self.latest.effort
            draw_gauge(canvas, band, effort, holding=judge.active_hold is not None)
        if self.effect is not None:
            self.effect.draw(canvas, self.context.clock(), TARGET, (TARGET[0], TARGET[1] - 130))
        canvas.text(
            self._hint(position),
            (theme.WIDTH - theme.MARGIN, 172),
            27,
            anchor="midright",
            width=740,
        )

    def _draw_note(self, canvas: Canvas, index: int, note: Note, ahead: float) -> None:
        judge = self.rules
        result = judge.results.get(index)
        if result and result.grade is not Grade.MISS:
            return
        is_kept = judge.active_hold is not None and judge.active_hold.index == index
        if judge.waits and not (result or is_kept or note.kind is NoteKind.RELAX):
            ahead = max(0.0, ahead)
        hold = note.end - note.time
        self._track.draw_note(canvas, self.context.icons, note.gesture, ahead, hold, note.kind)

    def _hint(self, position: float) -> str:
        if self.playthrough.waiting:
            return "The note is waiting for you."
        coming = (
            n for n in self._first_of_kind.values() if n.time - _HINT_SECONDS < position < n.end + 1
        )
        note = min(coming, key=lambda each: each.time, default=None)
        return _HINTS[note.kind] if note else ""
