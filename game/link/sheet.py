"""The page that the clinic prints for a family. It holds the code, and so the key."""

from pathlib import Path

from calibration.link.code import code_of
from calibration.profiles.links import Role
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.link.state import folder_of
from game.system.assets import ASSETS
from gestures.errors import FlexbeatError
from gestures.io.files import require_replaceable, write_atomically
from gestures.vocabulary import day_words


def own_sheet(store: Store, profile: Profile) -> Path:
    """In the data folder, which is not synced as Documents often is. It goes with its player."""
    return store.work_folder(profile) / "link-sheet.html"


def require_place_for_sheet(store: Store, profile: Profile, file: Path, *shared: Path) -> None:
    """Never where a link's files are, nor over anything but this player's earlier sheet."""
    if file != own_sheet(store, profile):
        links = filter(None, (store.history(each).link() for each in store.profiles()))
        for folder in {*shared, *(Path(link.folder) for link in links)}:
            if file.resolve().is_relative_to(folder.resolve()):
                raise FlexbeatError(
                    f"The sheet holds the code, so it must stay out of the linked folder {folder}. "
                    "Choose a folder that is not shared."
                )
    own = f'<meta name="link-sheet" content="{store.identity(profile)}">'
    require_replaceable(file, f"sheet of {profile.name}'s", own.encode())


def write_sheet(store: Store, profile: Profile, file: Path) -> None:
    import jinja2  # loaded late, for a quick start

    link = store.history(profile).link()
    if link is None or link.role is not Role.CLINIC:
        raise FlexbeatError(f"Only the clinic's computer has a sheet for {profile.name}.")
    require_place_for_sheet(store, profile, file)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    page = environment.from_string((ASSETS / "link_sheet.html").read_text("utf-8")).render(
        name=profile.name,
        identity=store.identity(profile),
        groups=code_of(link.secret).split("-"),
        folder=folder_of(link).name,
        day=day_words(store.now().date()),
    )
    write_atomically(file, page.encode(errors="replace"))
