"""A user's own marts and seeds in the dbt project, and a build without the papers' analyses."""

import shutil
from datetime import date
from decimal import Decimal

import psycopg
import pytest
import yaml

from cohortspan import open_warehouse
from cohortspan.config.project import load_yaml
from cohortspan.export.excel import export_excel
from cohortspan.export.postgres import export_postgres
from tests.support.tiny import Tiny

pytestmark = pytest.mark.xdist_group("own_models")

FILES = {
    "own_seeds/ledger.csv": "id,day,code,amount\n9007199254740993,2020-02-29,007,1.10\n",
    "own_seeds/_seeds.yml": """
seeds: [{name: ledger, config: {column_types: {code: varchar, amount: "decimal(4, 2)"}}}]""",
    "models/marts/bare.sql": "select * from {{ ref('ledger') }}, range(2) as twice (copy)",
    "models/marts/keyed.sql": "{{ config(alias='renamed') }} select unnest([2, 1]) as id",
    "models/marts/paper.sql": "select 1 as figure",
    "models/marts/_own.yml": """
models:
  - {name: keyed, columns: [{name: id, data_tests: [unique]}]}
  - {name: paper, config: {group: papers}, columns: [{name: figure, data_type: integer}]}""",
}


@pytest.fixture(scope="module")
def own(first_release, tmp_path_factory):
    """Release 1 is the core alone, and release 2 the whole."""
    home = tmp_path_factory.mktemp("own")
    project = shutil.copytree(first_release.site, home / "site") / "cohortspan/dbt_project"
    for name, text in FILES.items():
        (project / name).parent.mkdir(exist_ok=True)
        (project / name).write_text(text)
    configuration = load_yaml(project / "dbt_project.yml") | {"seed-paths": ["own_seeds"]}
    (project / "dbt_project.yml").write_text(yaml.safe_dump(configuration))
    tiny = Tiny(home / "site", home / "warehouse")
    tiny.run("build", "--data", first_release.root.parent / "data", "--set", "paper_analyses=false")
    tiny.run("build", "--set", "paper_analyses=")
    return tiny.root


def test_marts_with_dbt_s_own_unique_test_or_no_key_are_published(own):
    release = open_warehouse(own)
    assert release.describe("renamed").key == ["id"]
    assert release.rows("from renamed") == [{"id": 1}, {"id": 2}]
    assert release.describe("bare").key == []


def test_a_seed_keeps_its_declared_types_and_every_digit(own):
    assert open_warehouse(own).rows("select * exclude (copy) from bare limit 1") == [
        {"id": 2**53 + 1, "day": date(2020, 2, 29), "code": "007", "amount": Decimal("1.10")}
    ]


def test_a_paper_s_mart_is_empty_until_the_papers_are_built(own):
    assert open_warehouse(own, release=1).rows("select figure from paper") == []
    assert open_warehouse(own, release=2).rows("select figure from paper") == [{"figure": 1}]


def test_such_marts_are_exported(own, tmp_path, postgres_url):
    export_excel(open_warehouse(own), tmp_path / "own.xlsx", ["bare"])
    for _ in range(2):
        export_postgres(open_warehouse(own), postgres_url, "own_models")
    with psycopg.connect(postgres_url) as connection:
        found = connection.execute("select day, amount from own_models.bare").fetchall()
    assert found == [(date(2020, 2, 29), Decimal("1.10"))] * 2
