import pytest

from tests.support.tiny import Tiny, install_tiny, write_rates


@pytest.fixture(scope="session")
def first_release(tmp_path_factory):
    """A tiny warehouse built on the folder `data` beside it. Read only."""
    home = tmp_path_factory.mktemp("tiny")
    install_tiny(home / "site")
    write_rates(home / "data/Mx_1x1.txt")
    tiny = Tiny(home / "site", home / "warehouse")
    tiny.run("build", "--data", "data", "--set", "seed=7")
    return tiny


@pytest.fixture
def tiny(first_release, tmp_path):
    """A copy of it, to change."""
    return first_release.copy_to(tmp_path / "warehouse")


@pytest.fixture(scope="session")
def newer_data(tmp_path_factory):
    """A later vintage, which adds 2020 and doubles every rate."""
    folder = tmp_path_factory.mktemp("newer")
    write_rates(folder / "Mx_1x1.txt", last_year=2020, rate=0.025, modified="01 Jan 2022")
    return folder
