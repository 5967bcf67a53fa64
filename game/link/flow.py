"""Linking a player, seeing how the link is doing, and ending it. It needs no sensor or session."""

import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from calibration.link.code import code_of, secret_in
from calibration.link.folder import subfolder_name
from calibration.profiles.links import Link, Role
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.link.jobs import Answer, Job, LinkAtClinic, LinkAtHome, Move, Unlink
from game.link.join_flow import JoinFlow
from game.link.screens import CodeScreen, FolderScreen, LinkScreen, WaitingScreen, end_of
from game.link.sheet import own_sheet, write_sheet
from game.link.state import folder_of, reminder, state_of, summary, where_data_goes
from game.link.syncer import Syncer
from game.system.folders import file_name, make_folder, starting_places
from game.ui.choices_screen import MOST_ENTRIES, ChoicesScreen, Entry
from game.ui.file_chooser_screen import Choosing, FileChooserScreen
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.sentences_screen import SentencesScreen
from game.ui.text_screen import TextScreen
from game.ui.widgets.button import by_gesture
from gestures.errors import FlexbeatError
from gestures.io.files import unused

_LAST_FOLDER, _TOLD_OF_END = "link_folder", "link_end_told_{}"
_LONGEST_CODE = 69  # with room for stray spaces
_UNLINKING_SECONDS = 15.0


class LinkFlow:
    """`release` lets go of the player once a code has brought one. That ends at `players`."""

    def __init__(
        self, context: Context, store: Store, syncer: Syncer, release: Action, players: Action
    ) -> None:
        self._context, self._store, self._syncer = context, store, syncer
        self._release, self._players = release, players
        self.joining = JoinFlow(context, store, release)

    def reminder(self, profiles: Sequence[Profile]) -> str:
        """A quiet word, if the folder of one of them has not been reached for days."""
        return max((reminder(self._link(each), self._store.now()) for each in profiles), default="")

    def where_data_goes(self) -> tuple[str, str]:
        """For the first screen: a sentence, and any reminder."""
        profiles = self._store.profiles()
        roles = {link.role for link in map(self._link, profiles) if link and link.is_live}
        return where_data_goes(roles), self.reminder(profiles)

    def tell_of_end(self, profiles: Sequence[Profile], then: Action) -> None:
        """Once, if the clinic has ended the link of one of them."""
        for profile in profiles:
            if (link := self._link(profile)) is None or link.is_live:
                continue
            key, which = _TOLD_OF_END.format(profile.id), link.began.isoformat()
            if self._store.setting(key) != which:
                self._store.set_setting(key, which)
                text = (
                    f"{profile.name}'s results no longer go to the clinic. They are all kept, and "
                    "play goes on as before. If you have a new sheet, choose Link with a clinic on "
                    "the first screen."
                )
                self._tell(state_of(link).headline, text, then)
                return

    def open(self, profile: Profile, back: Action) -> None:
        """One player's link, at the clinic or at home."""
        history, here = self._store.history(profile), partial(self.open, profile, back)
        if history.link() is not None:
            heading, entries = f"{profile.name}'s link", partial(self._entries, profile, here)
            LinkScreen(
                self._context, heading, history, self._store.now, self._syncer, entries, back
            ).show()
            return
        link = partial(self._link_at_clinic, profile, back, here)
        choose = FolderScreen(self._context, "Open a folder to share with the family", link, here)
        places: list[Entry] = [
            ("This is the clinic", "Choose a folder, and print a sheet with a code", choose.show)
        ]
        if last := self._store.setting(_LAST_FOLDER):
            places = [
                ("Use the same folder", end_of(last, 50), partial(link, Path(last))),
                ("Use another folder", "Such as this family's USB stick", choose.show),
            ]
        at_home = partial(self.ask_code, here)
        places.append(("This is home", "Type the code from the clinic's sheet", at_home))
        text = "Results and plans then travel through a synced folder, a network share or a stick."
        self._choices(f"Link {profile.name}", text, places, back)

    def at_home(self) -> None:
        """The way in from the first screen."""
        entries: list[Entry] = [
            (profile.name, summary(link), partial(self.open, profile, self.at_home))
            for profile in self._store.profiles()
            if (link := self._link(profile)) and link.role is Role.HOME
        ]
        del entries[MOST_ENTRIES - 1 :]  # any others are under Edit
        if not entries:
            self.ask_code(self._players)
            return
        entries.append(("Type a code", "From a new sheet", partial(self.ask_code, self.at_home)))
        text = "Choose a player to see how their link is doing, or to end it."
        self._choices("Link with a clinic", text, entries, self._players)

    def ask_code(self, back: Action) -> None:
        def accept(code: str) -> None:
            name = subfolder_name(secret_in(code))  # a mistyped code is told here

            def link(folder: Path) -> None:
                job = LinkAtHome(code, folder)
                self._run(job, "Linking", "Not linked", self._arrived, chooser.show)

            chooser = FolderScreen(self._context, f"Open the folder {name}", link, screen.show)
            chooser.show()

        words = (
            "Type or paste the code from the clinic's sheet. Capitals, spaces and dashes do not "
            "matter. The player's results, answers and calibration will then go to that clinic, "
            "encrypted, until you unlink. If you are the clinic, go back and choose Caseload."
        )
        screen = TextScreen(
            self._context, "Link with a clinic", words, "", _LONGEST_CODE, accept, back, "Continue"
        )
        screen.show()

    def unlink(self, profile: Profile, then: Callable[[bool], None]) -> None:
        """Whatever the folder does. `then` learns whether the other side could be told."""

        def ended(answer: Answer) -> None:
            self._syncer.cancel()
            self._store.history(profile).set_link(None)
            self._forget_sheet(profile)
            then(answer.told)

        self._syncer.run(Unlink(profile.id), ended)
        give_up = ("Do not wait", partial(ended, Answer()))
        WaitingScreen(self._context, "Unlinking", give_up, _UNLINKING_SECONDS).show()

    def _entries(self, profile: Profile, here: Action, link: Link) -> list[Entry]:
        ask_to_unlink = partial(self._ask_to_unlink, profile, link, here)
        unlink: Entry = ("Unlink", "Stop sending and receiving", ask_to_unlink)
        if not link.is_live:
            return [("Type a new code", "From a new sheet", partial(self.ask_code, here)), unlink]
        entries: list[Entry] = [
            ("Sync now", "It also happens by itself", self._syncer.ask),
            ("Change the folder", "If it has moved", partial(self._move, profile, here)),
        ]
        if link.role is Role.CLINIC:
            new_code = partial(self._ask_for_new_code, profile, link, here)
            entries += [
                ("Code and sheet", "For the family", partial(self._show_code, profile, here)),
                ("New code", "If the sheet was lost", new_code),
            ]
        return [*entries, unlink]

    def _link_at_clinic(self, profile: Profile, done: Action, back: Action, folder: Path) -> None:
        def linked(_: Answer) -> None:
            self._remember_folder(profile)
            self._show_code(profile, done)

        self._run(LinkAtClinic(profile.id, folder), "Linking", "Not linked", linked, back)

    def _arrived(self, answer: Answer) -> None:
        self._release()
        (profile,) = (each for each in self._store.profiles() if each.id == answer.player)
        self._store.set_setting("last_profile", str(profile.id))
        said = [
            f"{profile.name} is on this computer, with the clinic's plan.",
            "Results now go to the clinic by themselves, when Flexbeat opens and after each play.",
            "This is no channel for emergencies. If something is urgent, phone the clinic.",
            "To see the link or to end it, choose Link with a clinic on the first screen.",
        ]
        offer = partial(self.joining.offer, profile, self._players)
        then = offer if answer.is_new else self._players
        SentencesScreen(self._context, "Linked with the clinic", said, then).show()

    def _move(self, profile: Profile, here: Action) -> None:
        def move(folder: Path) -> None:
            def moved(_: Answer) -> None:
                self._remember_folder(profile)
                here()

            job, failed = Move(profile.id, folder), "The folder is unchanged"
            self._run(job, "Changing the folder", failed, moved, chooser.show)

        chooser = FolderScreen(self._context, "Open the folder in its new place", move, here)
        chooser.show()

    def _ask_for_new_code(self, profile: Profile, link: Link, here: Action) -> None:
        def issue() -> None:
            self._forget_sheet(profile)
            job = LinkAtClinic(profile.id, Path(link.folder), new_code=True)
            self._run(job, "Making a new code", "No new code", show, here)

        def show(_: Answer) -> None:
            self._show_code(profile, here)

        text = (
            "The old code will stop working. The family needs the new sheet, and the new folder "
            "that it names. No result is lost."
        )
        choices: list[Choice] = [("Keep the old", by_gesture(here)), ("New code", issue)]
        NoticeScreen(self._context, "Issue a new code?", text, choices, escape=0).show()

    def _ask_to_unlink(self, profile: Profile, link: Link, here: Action) -> None:
        def tell(told: bool) -> None:
            text = "Nothing more is sent or received."
            if link.is_live and not told:
                text = (
                    "The folder was not reached, so please tell the other side yourself. The "
                    "link's encrypted files are still in it, and can be deleted."
                )
            NoticeScreen(self._context, "Unlinked", text, [("OK", here)]).show()

        text = "Nothing more will be sent or received. Home and clinic each keep what they have."
        unlink = partial(self.unlink, profile, tell)
        choices: list[Choice] = [("Keep the link", by_gesture(here)), ("Unlink", unlink)]
        NoticeScreen(self._context, f"Unlink {profile.name}?", text, choices, escape=0).show()

    def _show_code(self, profile: Profile, done: Action) -> None:
        def write(file: Path, text: str = "") -> None:
            try:
                make_folder(file.parent)
                write_sheet(self._store, profile, file)
            except FlexbeatError as error:
                self._tell("The sheet is not saved", str(error), screen.show)
                return
            has_opened = webbrowser.open(file.absolute().as_uri())
            if text:
                self._tell("The sheet is saved", text, screen.show)
            elif not has_opened:
                advice = "Choose Save the sheet, and then open that file to print it."
                self._tell("No web browser opened", advice, screen.show)

        def save(folder: Path) -> None:
            file = unused(folder / name)
            write(file, f"{file.name} is in {folder}. Delete it once it is printed.")

        link, name = (
            self._link(profile),
            f"{file_name(profile.name, self._store.now().date())} link.html",
        )
        assert link is not None
        choosing = Choosing(
            "Save the sheet where it is not shared", folder_label="Save here", saving=name
        )
        # Documents and the desktop are often synced.
        places = starting_places()
        start = places.get("Downloads", places.get("Home"))
        chooser = FileChooserScreen(self._context, choosing, save, lambda: screen.show(), start)
        print_it = partial(write, own_sheet(self._store, profile))
        code, folder = code_of(link.secret), folder_of(link)
        screen = CodeScreen(self._context, profile.name, code, folder, print_it, chooser.show, done)
        screen.show()

    def _remember_folder(self, profile: Profile) -> None:
        """For the clinic's next link: the one around this player's own."""
        if (link := self._link(profile)) and link.role is Role.CLINIC:
            self._store.set_setting(_LAST_FOLDER, str(folder_of(link).parent))

    def _forget_sheet(self, profile: Profile) -> None:
        with suppress(OSError):
            own_sheet(self._store, profile).unlink()

    def _run(
        self, job: Job, doing: str, failed: str, done: Callable[[Answer], None], back: Action
    ) -> None:
        def answered(answer: Answer) -> None:
            self._tell(failed, answer.problem, back) if answer.problem else done(answer)

        def cancel() -> None:
            self._syncer.cancel()
            back()

        self._syncer.run(job, answered)
        WaitingScreen(self._context, doing, ("Cancel", cancel)).show()

    def _tell(self, heading: str, text: str, then: Action) -> None:
        NoticeScreen(self._context, heading, text, [("OK", then)]).show()

    def _choices(self, heading: str, text: str, entries: list[Entry], back: Action) -> None:
        ChoicesScreen(self._context, heading, text, entries, back).show()

    def _link(self, profile: Profile) -> Link | None:
        return self._store.history(profile).link()
