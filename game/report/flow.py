"""Saving a report from inside the game, and writing for it."""

import webbrowser
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from calibration.profiles.records import Reach
from game.report.notes_screen import NotesScreen
from game.session.measures import MeasureGroup
from game.session.mix import Part
from game.session.session import Session
from game.system.folders import file_name
from game.ui.file_chooser_screen import choose_where_to_save
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.widgets.button import by_gesture
from gestures.errors import FlexbeatError
from gestures.io.files import unused


def shows_simulated(session: Session) -> bool:
    """A person's own results come first, whatever is connected."""
    history = session.player.history
    is_simulating = session.stream.simulated or history.days(simulated=True)
    return bool(is_simulating) and not history.days(simulated=False)


def edit_notes(context: Context, session: Session, done: Action) -> None:
    player = session.player
    NotesScreen(
        context, player.profile.name, player.history.casebook, player.now().date(), done
    ).show()


def save_report(
    context: Context,
    session: Session,
    groups: Sequence[MeasureGroup],
    done: Action,
    mix: Callable[[], list[Part]],
) -> None:
    store, profile, simulated = session.store, session.player.profile, shows_simulated(session)
    stem = file_name(profile.name, store.now().date())
    name = f"{stem} simulated.html" if simulated else f"{stem}.html"

    def save(folder: Path) -> None:
        from game.report.writing import write_csv, write_html  # matplotlib is slow to load

        try:
            page = unused(folder / name)
            write_html(store, profile, page, groups, simulated=simulated, mix=mix())
            write_csv(store, profile, unused(page.with_suffix(".csv")), groups)
        except FlexbeatError as error:
            choices: list[Choice] = [
                ("Choose a folder", by_gesture(choose, Reach.PLAN)),
                ("Back", by_gesture(done)),
            ]
            NoticeScreen(context, "The report is not saved", str(error), choices).show()
            return
        text = f"{page.name}, and a CSV file for spreadsheets, are in {folder}"
        open_it: Choice = ("Open it", partial(webbrowser.open, page.absolute().as_uri()))
        NoticeScreen(context, "Report saved", text, [open_it, ("OK", by_gesture(done))]).show()

    choose = partial(choose_where_to_save, context, "Save a report", name, save, done)
    choose()
