"""What every model of the dbt project must declare."""

import re

import pytest

from cohortspan.config.project import PROJECT_DIR, load_yaml
from tests.support.sql_models import declarations

MODELS = {
    path.stem: path
    for pattern in ("models/**/*.sql", "python_models/**/*.py")
    for path in PROJECT_DIR.glob(pattern)
}
DESCRIBED = {
    model["name"]: model
    for folder in ("models", "python_models")
    for path in PROJECT_DIR.glob(f"{folder}/**/*.yml")
    for model in load_yaml(path).get("models", [])
}
MARTS = {name for name, path in MODELS.items() if PROJECT_DIR / "models/marts" in path.parents}


def has_key(name):
    return any("unique_key" in test for test in DESCRIBED[name].get("data_tests", []))


def test_every_model_has_a_description_and_a_grain():
    """A mart's grain is its tested key. Any other model states its own."""
    assert set(DESCRIBED) == set(MODELS)
    texts = {name: " ".join(DESCRIBED[name].get("description", "").split()) for name in MODELS}
    assert [name for name, text in texts.items() if not text] == []
    assert [name for name in MARTS if not has_key(name)] == []
    assert [name for name in set(MODELS) - MARTS if "One row" not in texts[name]] == []


def test_every_folder_of_marts_has_a_contract():
    folders = load_yaml(PROJECT_DIR / "dbt_project.yml")["models"]["cohortspan"]["marts"]
    for name in MARTS:
        assert folders[MODELS[name].parent.name]["+contract"] == {"enforced": True}


@pytest.mark.parametrize("mart", ["analysis_status", "data_quality", "published_comparison"])
def test_the_catalog_s_lineage_is_what_its_declarations_read(mart):
    listed = {
        topic: set(re.findall(r"'([\w.]+)'", names))
        for topic, names in re.findall(r"'(\w+)': \[(.*?)\]", MODELS[mart].read_text(), re.S)
    }
    for topic, entries in declarations(mart).items():
        text = repr(entries).replace("\\'", "'")
        read = {*re.findall(r"ref\('(\w+)", text)}
        read |= {".".join(names) for names in re.findall(r"source\('(\w+)', '(\w+)'", text)}
        assert listed.pop(topic) - {"populations"} == read - {"populations"}, topic
    assert not listed
