from contextlib import ExitStack

import pytest

from calibration.link.linking import link_at_clinic, link_at_home
from tests.support.computers import MONDAY, Computer


@pytest.fixture
def shared(tmp_path):
    (folder := tmp_path / "shared").mkdir()
    return folder


@pytest.fixture
def computer(tmp_path):
    with ExitStack() as stack:

        def make(name, now=MONDAY):
            made = Computer(tmp_path / name, now)
            stack.enter_context(made.store.database).rows("PRAGMA synchronous = OFF")
            return made

        yield make


@pytest.fixture
def clinic(computer):
    clinic = computer("clinic")
    clinic.store.create_profile("Kim")
    clinic.change(amount=60)
    return clinic


@pytest.fixture
def code(clinic, shared):
    return link_at_clinic(clinic.store, clinic.kim, shared)


@pytest.fixture
def home(computer, code, shared):
    home = computer("home")
    link_at_home(home.store, code, shared)
    return home
