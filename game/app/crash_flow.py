"""After a fault of Flexbeat's own: what to do, and a report to save."""

from pathlib import Path

from game.system.crashes import REPORT_NAME
from game.system.folders import unused
from game.ui.file_chooser_screen import choose_where_to_save
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.widgets.button import by_gesture
from gestures.errors import FlexbeatError
from gestures.io.files import write_atomically

WENT_WRONG = (
    "This is a fault in Flexbeat, and nothing that you did. What was finished is saved. If it "
    "comes back, save a report and send it to whoever gave you Flexbeat. It holds nothing personal."
)
ENDED_SUDDENLY = (
    "Flexbeat closed by itself last time. What was finished is saved. If it happens again, save a "
    "report and send it to whoever gave you Flexbeat. It holds nothing personal."
)


def save_crash_report(folder: Path, report: str) -> tuple[str, str]:
    """Returns a heading and a text that say how it went."""
    try:
        write_atomically(file := unused(folder / REPORT_NAME), report.encode())
    except FlexbeatError as error:
        return "The report is not saved", str(error)
    return "Report saved", f"{file.name} is in {folder}. Nothing has been sent."


def crash_screen(
    context: Context, text: str, report: str, carry_on: Action, quit: Action
) -> NoticeScreen:
    def save(folder: Path) -> None:
        NoticeScreen(context, *save_crash_report(folder, report), [("OK", screen.show)]).show()

    def choose() -> None:
        choose_where_to_save(context, "Save a report", REPORT_NAME, save, screen.show)

    choices: list[Choice] = [
        ("Carry on", by_gesture(carry_on)),
        ("Save a report", choose),
        ("Quit", by_gesture(quit)),
    ]
    screen = NoticeScreen(context, "Something went wrong", text, choices, 0)
    return screen
