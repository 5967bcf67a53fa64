"""Making one player of two who were made separately."""

import shutil
from dataclasses import replace
from datetime import datetime

from calibration.profiles import fields, seals
from calibration.profiles.casebook import Joining
from calibration.profiles.edits import Edit, Edits
from calibration.profiles.links import Role
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from calibration.profiles.transfer import read_player, take_in
from calibration.storage.database import StoreError


def join_players(store: Store, kept: Profile, other: Profile) -> Profile:
    """`kept` keeps their name and picture, and gains all of `other`'s records and their link."""
    if kept.id == other.id:
        raise StoreError("Choose two different players.")
    db, ours, theirs = store.database, store.history(kept), store.history(other)
    with db.transaction():
        links = [link for link in (ours.link(), theirs.link()) if link and link.is_live]
        if len(links) > 1:
            raise StoreError(f"{kept.name} and {other.name} are both linked. Unlink one first.")
        content = read_player(store, other)
        for link in links:
            if link.role is Role.HOME:
                linked, unlinked = (ours, theirs) if link == ours.link() else (theirs, ours)
                edits = overruled(unlinked.edits(), linked.edits(), store.now())
                content = replace(content, edits=edits)
            if link != ours.link():
                # Its files are signed with the computer's place, which must go with it.
                db.rows("UPDATE profiles SET place = ? WHERE id = ?", theirs.place(), kept.id)
                ours.set_link(link)
        kept = take_in(store, content, kept).profile
        ours.casebook.add(Joining, identities=(store.identity(kept), content.identity))
        db.rows("DELETE FROM profiles WHERE id = ?", other.id)
        db.rows("REPLACE INTO deletions VALUES (?)", seals.digest(content.identity))
    shutil.rmtree(store.work_folder(other), ignore_errors=True)
    return kept


def overruled(own: list[Edit], prescribed: list[Edit], now: datetime) -> list[Edit]:
    """Both, and further edits by which the plan is the `prescribed` one."""
    known = {edit.id for edit in prescribed}
    own = [edit for edit in own if edit.id not in known]
    wanted, both = Edits(prescribed).values(), Edits(prescribed + own)
    names = sorted({edit.field for edit in own if fields.is_of_plan(edit.field)})
    return prescribed + own + [both.setting(n, wanted.get(n, fields.usual(n)), now) for n in names]
