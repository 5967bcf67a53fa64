"""Saving a report from inside the game."""

import webbrowser
from collections.abc import Sequence
from functools import partial

from game.session.measures import MeasureGroup
from game.session.session import Session
from game.system.folders import new_output_file, unused
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from gestures.errors import FlexbeatError


def save_report(
    context: Context, session: Session, groups: Sequence[MeasureGroup], done: Action
) -> None:
    from game.report.writing import write_csv, write_html  # matplotlib is slow to load

    store, profile, simulated = session.store, session.player.profile, session.link.simulated
    try:
        page = new_output_file(profile.name, store.now().date(), ".html", simulated=simulated)
        table = unused(page.with_suffix(".csv"))
        write_html(store, profile, page, groups, simulated=simulated)
        write_csv(store, profile, table, groups)
    except FlexbeatError as error:
        NoticeScreen(context, "The report is not saved", str(error), [("OK", done)]).show()
        return
    text = f"{page.name}, and a CSV file for spreadsheets, are in {page.parent}"
    open_it: Choice = ("Open it", partial(webbrowser.open, page.resolve().as_uri()))
    NoticeScreen(context, "Report saved", text, [open_it, ("OK", done)]).show()
