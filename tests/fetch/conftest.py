import pytest


@pytest.fixture(autouse=True)
def _no_real_producers(site):
    pass


@pytest.fixture
def fetch(command, tmp_path):
    """Run `cohortspan fetch` into the folder `data`."""
    places = ("--data", tmp_path / "data", "--warehouse", tmp_path / "warehouse")
    return lambda *arguments, **options: command("fetch", *places, *arguments, **options)
