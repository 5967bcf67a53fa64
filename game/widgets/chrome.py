"""What many screens share: a heading, stars, a dialogue box, and the armband's status line."""

from game.art import theme
from game.art.canvas import Canvas
from game.art.theme import Box, Point
from game.link import Link
from gestures.sources.base import State
from gestures.vocabulary import join_words

FOOTER_Y = 596
BACK_BOX: Box = (theme.MARGIN, FOOTER_Y, 180, 64)
NEXT_BOX: Box = (theme.WIDTH - theme.MARGIN - 300, FOOTER_Y, 300, 64)
DIALOGUE: Box = (290, 170, 700, 360)
LOW_BATTERY = 15


def draw_heading(canvas: Canvas, heading: str, explanation: str = "", step: str = "") -> None:
    canvas.title(heading, (theme.MARGIN, 62), 42, anchor="midleft", width=900)
    canvas.text(explanation, (theme.MARGIN, 110), 23, theme.MUTED, anchor="midleft", width=1152)
    canvas.title(step, (theme.WIDTH - theme.MARGIN, 64), 24, theme.AMBER, anchor="midright")


def draw_stars(canvas: Canvas, earned: int, centre: Point, size: float) -> None:
    for i in range(3):
        colour = theme.AMBER if i < earned else theme.RAISED
        place = (centre[0] + (i - 1) * size * 1.08, centre[1])
        canvas.icon("star", place, size if i < earned else 0.7 * size, colour)


def draw_dialogue(canvas: Canvas, heading: str, text: str) -> None:
    x, y, width, _ = DIALOGUE
    canvas.veil(theme.SHADE)
    canvas.box(DIALOGUE, (48, 38, 84), 28)
    canvas.title(heading, (x + width / 2, y + 60), 38, width=width - 60)
    size = 24 if len(text) < 200 else 19
    canvas.paragraph(text, (x + width / 2, y + 104), width - 90, size, theme.MUTED, "midtop")


def dialogue_boxes(count: int) -> list[Box]:
    """Places for a dialogue's buttons."""
    x, y, width, height = DIALOGUE
    each = min(280, (width - 60 - 20 * (count - 1)) / count)
    left = x + (width - each * count - 20 * (count - 1)) / 2
    return [(left + i * (each + 20), y + height - 98, each, 64) for i in range(count)]


def draw_status(canvas: Canvas, link: Link | None, key_count: int, *, sound: bool) -> None:
    y = theme.HEIGHT - 26
    if not sound:
        canvas.text(
            "No sound device", (theme.WIDTH - theme.MARGIN, y), 18, theme.MUTED, anchor="midright"
        )
    if link is not None:
        words, well = _status_words(link, key_count)
        canvas.circle((theme.MARGIN + 10, y), 10, theme.MINT if well else theme.CORAL)
        canvas.icon("tick" if well else "warning", (theme.MARGIN + 10, y), 14, theme.INK)
        colour = theme.MUTED if well else theme.CORAL
        canvas.text(words, (theme.MARGIN + 30, y), 18, colour, anchor="midleft", width=980)


def _status_words(link: Link, key_count: int) -> tuple[str, bool]:
    status = link.source.status
    if link.source.kind == "replay":
        return "Replay of a recording", True
    if status.state is not State.STREAMING:
        return f"Looking for the armband. {status.advice}", False
    if link.latest.bad_channels:
        pods = join_words([str(channel + 1) for channel in link.latest.bad_channels])
        if 2 * len(link.latest.bad_channels) > link.source.channels:
            return "The band is not touching the skin. Put it back on.", False
        prefix = "Simulated. " if link.simulated else ""
        return (
            f"{prefix}Pod {pods}: bad signal. Press it onto the skin; the others carry on.",
            False,
        )
    if link.simulated:
        if not key_count:
            return "Simulated armband", True
        keys = f"keys 1 to {min(key_count, 8)}" if key_count > 1 else "key 1"
        if link.autoplay:
            return f"Simulated armband and player. Hold {keys} to take over.", True
        return f"Simulated armband. Hold {keys} for gestures, or press A to watch it play.", True
    if status.battery is None:
        return "Armband connected", True
    if status.battery <= LOW_BATTERY:
        return f"Armband battery {status.battery}%. Charge it after playing.", False
    return f"Armband connected, battery {status.battery}%", True
