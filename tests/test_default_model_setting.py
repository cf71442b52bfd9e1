import pytest

from cohortspan.config.settings import MORTALITY_MODELS
from cohortspan.forecast.mortality.models import MODELS


def test_the_setting_knows_every_model():
    assert set(MORTALITY_MODELS) == set(MODELS)


@pytest.mark.parametrize(
    ("name", "hint"), [("Lee-Carter", "nearest is lee_carter."), ("x", "Choose from auto, ")]
)
def test_an_unknown_model_is_refused_before_anything_is_built(command, tmp_path, name, hint):
    printed = command("build", "--warehouse", tmp_path, "--set", f"default_model={name}", status=2)
    assert hint in printed.err
    assert "Building" not in printed.err
