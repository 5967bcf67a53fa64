"""The process that does the jobs on linked folders."""

import faulthandler
from contextlib import suppress

from calibration.link.linking import link_at_clinic, link_at_home, move_link, unlink
from calibration.link.sync import sync_all
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.link.jobs import Answer, Job, LinkAtClinic, LinkAtHome, Move, Ready, Sync, Unlink
from gestures.errors import FlexbeatError
from gestures.io.children import GoneError, Parent, Progress

_LONGEST_SECONDS = 300.0


def do(store: Store, job: Job) -> Answer:
    def player(number: int) -> Profile:
        for profile in store.profiles():
            if profile.id == number:
                return profile
        raise FlexbeatError("That player has been deleted meanwhile.")

    match job:
        case Sync():
            sync_all(store)
        case LinkAtClinic():
            link_at_clinic(store, player(job.player), job.folder, new_code=job.new_code)
        case LinkAtHome():
            arrived = link_at_home(store, job.code, job.folder)
            return Answer(player=arrived.profile.id, is_new=not arrived.merged)
        case Move():
            move_link(store, player(job.player), job.folder)
        case Unlink():
            return Answer(told=unlink(store, player(job.player)))
    return Answer()


def _answer(job: Job, _: Progress) -> Answer:
    # A folder that hangs ends this process, even if the game has closed.
    faulthandler.dump_traceback_later(_LONGEST_SECONDS, exit=True, file=2)
    try:
        store = Store()
        with store.database:  # closing the store would make a backup, which the game does
            return do(store, job)
    except FlexbeatError as error:
        return Answer(problem=str(error).encode(errors="replace").decode())  # it may quote a path
    finally:
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    parent = Parent()
    with suppress(GoneError):  # a game that has closed may have left a last job
        parent.send(Ready())
    parent.serve(Job, _answer)
