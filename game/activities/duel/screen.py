"""Rock, paper, scissors against Pip."""

from game.activities.base.play_screen import PlayScreen
from game.activities.base.rules import Judgement
from game.activities.duel.rules import ROUNDS, THROWS, Duel, DuelPhase
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.widgets.icons import GestureIcons
from gestures.vocabulary import REST, title

_YOURS, _PIPS, _PIP = (330, 300), (790, 300), (1070, 350)


class DuelScreen(PlayScreen[Duel]):
    scenery = "gold"
    spoken_instructions = "duel"
    _throws = GestureIcons(THROWS, left=False)

    def instructions(self) -> str:
        how = (
            "On Go, make the gesture of your throw."
            if self.rules.controls
            else "The throws light up in turn. Make any gesture to pick the lit one."
        )
        return (
            f"Pip the otter is bad at keeping secrets. See what Pip is thinking, and beat it. {how}"
        )

    def effect_of(self, judgement: Judgement) -> tuple[str, theme.Colour, int]:
        return "", theme.AMBER, 14 * judgement.grade.is_hit

    def draw_field(self, canvas: Canvas, position: float) -> None:
        duel = self.rules
        canvas.box((64, 132, 1152, 360), theme.PANEL, 28)
        wins = f"Round {duel.round + 1} of {ROUNDS} · You {duel.hits}, Pip {duel.losses}"
        canvas.text(wins, (560, 164), 23, theme.MUTED)
        words, mood = self._outcome() if duel.phase is DuelPhase.REVEAL else ("", "calm")
        bob = 5 * canvas.sway(position * duel.tempo / 60 * 3.1416)
        canvas.clip((64, 132, 1152, 360))
        canvas.picture(f"pip_{mood}", (_PIP[0], _PIP[1] + 18 + bob), 270)
        canvas.clip(None)
        if duel.phase is DuelPhase.REVEAL:
            # Mirrored, so that the two hands face each other.
            GestureIcons(THROWS, left=True).draw(canvas, duel.thrown or REST, _YOURS, 96)
            self._throws.draw(canvas, duel.pips_throw, _PIPS, 96)
            canvas.title(title(duel.thrown) if duel.thrown else "No throw", (_YOURS[0], 436), 28)
            canvas.title(title(duel.pips_throw), (_PIPS[0], 436), 28)
        else:
            self._draw_thought(canvas)
            canvas.circle(_YOURS, 100, theme.FAINT, stroke=4)
            canvas.title("You", _YOURS, 34, theme.MUTED)
            counted = f"{title(THROWS[duel.count(position)])}…"
            words = "Go!" if duel.phase is DuelPhase.THROW else counted
        canvas.title(words, (560, 300), 44, theme.AMBER, width=220)
        if self.effect is not None:
            self.effect.draw(canvas, self.context.clock(), _YOURS, _YOURS)
        self._draw_throws(canvas, position)

    def _outcome(self) -> tuple[str, str]:
        duel = self.rules
        if duel.results[duel.round].grade.is_hit:
            return "You win!", "amazed"
        if duel.thrown is None:
            return "Next time", "calm"
        return ("A draw", "calm") if duel.thrown == duel.pips_throw else ("Pip wins", "glad")

    def _draw_thought(self, canvas: Canvas) -> None:
        duel = self.rules
        for centre, radius in (((950, 262), 9), ((918, 254), 15), (_PIPS, 100)):
            canvas.circle(centre, radius, theme.CREAM)
        if duel.is_secret:
            canvas.title("?", _PIPS, 120, theme.INK)
        else:
            self._throws.draw(canvas, duel.pips_throw, _PIPS, 76)
        thought = "A secret this time!" if duel.is_secret else f"Pip thinks: {duel.pips_throw}"
        canvas.title(thought, (_PIPS[0], 436), 25, width=330)

    def _draw_throws(self, canvas: Canvas, position: float) -> None:
        duel = self.rules
        lit = duel.lit(position) if duel.phase is DuelPhase.THROW and not duel.controls else None
        canvas.box((520, 508, 570, 158), theme.PANEL, 28)
        for i, throw in enumerate(THROWS):
            x = 620 + 185 * i
            if throw == lit:
                canvas.box((x - 88, 514, 176, 146), theme.AMBER, 22, stroke=6)
            if duel.controls:
                self.context.icons.draw(canvas, duel.controls[throw], (x, 560), 36)
            else:
                self._throws.draw(canvas, throw, (x, 560), 36)
            canvas.title(title(throw), (x, 616), 22, theme.AMBER if throw == lit else theme.CREAM)
            canvas.text(f"beats {THROWS[i - 1]}", (x, 641), 17, theme.MUTED, width=160)
