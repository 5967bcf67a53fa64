"""What the caseload and a player's page both draw."""

from game.caseload.alerts import LABELS, Kind
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Box, Point

TAG_WIDTH = 108
_COLOURS = {Kind.PAIN: theme.CORAL, Kind.NOT_SYNCED: theme.MUTED}


def draw_tag(canvas: Canvas, kind: Kind, left: Point, width: float = TAG_WIDTH) -> None:
    x, y = left
    canvas.box((x, y - 12, width, 24), _COLOURS.get(kind, theme.AMBER), 12)
    canvas.title(LABELS[kind], (x + width / 2, y), 16, theme.INK, width=width - 12)


def draw_share(canvas: Canvas, box: Box, share: float | None) -> None:
    """A bar that is full at the plan's dose. Where nothing is known, there is not even a track."""
    x, y, width, height = box
    if share is None:
        canvas.box((x + width / 2 - 1, y + height - 2, 2, 2), theme.MUTED, 0)
        return
    canvas.box(box, theme.FAINT, 2, stroke=2)  # filled, it would pass for a full bar
    if share > 0:
        full = max(2, round(height * min(1.0, share)))
        canvas.box((x, y + height - full, width, full), theme.MINT, 2)
