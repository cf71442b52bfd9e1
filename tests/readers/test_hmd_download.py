"""HMD's and the US Mortality DataBase's downloads, as they come."""

from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

from cohortspan.errors import InputError
from cohortspan.readers.hmd_rates import read_death_rates
from cohortspan.readers.hmd_title import read_title
from tests.support.hmd_files import death_rates, hmd_text, life_table_text, state_csv, untitled
from tests.support.reading import read, rows
from tests.support.saved_again import zipped
from tests.support.sql_models import SqlModels
from tests.support.writing import write

STAMP = "\tLast modified: 03 Feb 2025;  Methods Protocol: v6 (2017)\n\n"
TRIANGLES = "Year Age Cohort Female Male Total\n2000 0 2000 1 1 2\n2000 0 1999 1 1 2\n"
RATES = hmd_text("Mx", country="Sweden")
DOWNLOAD = {
    "SWE/STATS/Mx_1x1.txt": RATES,
    "SWE/STATS/Exposures_1x1.txt": hmd_text("Exposures", country="Sweden"),
    "SWE/STATS/Exposures_lexis.txt": f"Sweden, Exposures (Lexis triangle),{STAMP}{TRIANGLES}",
    "SWE/STATS/Deaths_lexis.txt": TRIANGLES,
    "SWE/STATS/Survivors.txt": f"Sweden, Survivors (1-year){STAMP}{untitled(RATES)}",
    "SWE/STATS/E0per.txt": f"Sweden, Life expectancy at birth (period, 1x1){STAMP}Year Total\n",
    "SWE/STATS/mltper_1x1.csv": "2000, 2000, 0, 0.5\n2000, 2000, 1, 0.4\n",
    "SWE/InputDB/SWEtadj.txt": "",
    "SWE/InputDB/SWEcom.html": "<html>Comments</html>",
    "SWE/LexisDB/fSWE.txt": "2000,0,1,2000,100,1\n",
}


def unpacked(folder, members):
    for name, text in members.items():
        write(folder / name, text)
    return folder


def packed(folder, members):
    return write(folder / "SWE.zip", zipped(members)).parent


@pytest.mark.parametrize("place", [packed, unpacked])
def test_only_the_period_tables_of_a_download_are_read(tmp_path, warehouse, place):
    folder = place(tmp_path / "data", DOWNLOAD)
    used = [source.file[-10:] for source in warehouse.land(folder) if not source.unused_because]
    assert sorted(used) == ["Mx_1x1.txt", "es_1x1.txt"]
    rates = read_death_rates(folder).query("sex == 'male' and year == 2001")
    assert set(rates.population) == {"SWE"}
    np.testing.assert_allclose(rates.death_rate, death_rates(2001, "male"), atol=1e-6)
    assert rates.exposure.iloc[0] == 2e6


@pytest.mark.parametrize("place", [packed, unpacked])
@pytest.mark.parametrize(
    "damaged", ["", "\x00" * 99, "Not found", RATES[:3000], RATES[:99]], ids=len
)
def test_a_damaged_table_in_a_download_is_refused(tmp_path, warehouse, place, damaged):
    folder = place(tmp_path / "data", DOWNLOAD | {"SWE/STATS/Mx_1x1.txt": damaged})
    for reading in (warehouse.land, read_death_rates):
        with pytest.raises(InputError, match=r"Mx_1x1\.txt"):
            reading(folder)


def test_a_stranger_that_leaves_hmd_s_folders_is_no_longer_excused(tmp_path, warehouse):
    note = write(tmp_path / "data/InputDB/note.txt", "Provisional.")
    assert warehouse.land(tmp_path / "data")[0].unused_because
    note.rename(tmp_path / "data/note.txt")
    with pytest.raises(InputError, match="not a format"):
        warehouse.land(tmp_path / "data")


def test_a_folder_that_only_shares_a_name_with_hmd_s_excuses_nothing(tmp_path):
    with pytest.raises(InputError, match="a web page"):
        read(write(tmp_path / "DOCS/data/DEMO.xpt", "<html>Sign in</html>"))


@pytest.mark.parametrize(
    ("month", "stamps"),
    [
        (2, ["09 févr. 2026", "09-Feb-2026", "February 9, 2026", "2026-02-09"]),
        (3, ["09 Mär 2026", "9. März 2026", "09 mars 2026", "09 mrt 2026"]),
        (5, ["09 Mai 2026", "09 mag 2026", "09 maj 2026", "09 мая 2026"]),
        (6, ["09 juin 2026", "09 giu 2026", "09 6月 2026"]),
        (7, ["09 juil. 2026", "9 de julio de 2026"]),
        (8, ["09 août 2026", "09 ago 2026"]),
        (12, ["09 déc. 2026", "09 Dez 2026", "09 dic. 2026"]),
    ],
)
def test_a_title_is_dated_in_any_of_hmd_s_languages(month, stamps):
    for stamp in stamps:
        title = read_title(hmd_text("Mx", [], modified=stamp).splitlines())
        assert title.modified == date(2026, month, 9), stamp


def test_a_path_makes_up_for_what_a_title_leaves_unclear(tmp_path):
    path = write(tmp_path / "SWE/STATS/Mx_1x1.txt", hmd_text("Mx", [2000], "Sverige"))
    assert read(path).covers == {"SWE mortality in 2000"}
    sexless = life_table_text("male").replace("Males", "")
    assert rows(write(tmp_path / "mltper_1x1.txt", sexless), "hmd")[0]["sex"] == "male"
    with pytest.raises(InputError, match="whose life table it is"):
        read(write(tmp_path / "table.txt", sexless))


def test_a_text_file_that_excel_left_in_one_column(tmp_path):
    book = openpyxl.Workbook()
    for line in RATES.splitlines():
        book.active.append(line.split("\t"))
    book.save(tmp_path / "rates.xlsx")
    assert rows(tmp_path / "rates.xlsx", "hmd") == rows(write(tmp_path / "Mx.txt", RATES), "hmd")


def test_both_layouts_of_a_state_s_life_table_have_their_own_producer(tmp_path, warehouse):
    title = "GA: Georgia, Lifetables (period 1x1), Males Last modified: 3 Dec 2019, MPv5 (May07)"
    files = {
        "GA_mltper_1x1.txt": f"{title}\n\n{untitled(life_table_text('male'))}",
        "GA_fltper_1x1.csv": state_csv("GA", "female"),
        "GA_bltper_1x1.csv": state_csv("GA", "female").replace(",f,", ",b,"),
        "GA_fltper_5x1.csv": state_csv("GA", "female").replace(",2000,1,", ",2000,1-4,"),
    }
    models = SqlModels(warehouse, unpacked(tmp_path / "data", files))
    assert models.refusals("hmd") == ""
    assert all(s.producer.startswith("United States Mortality DataBase") for s in models.sources)
    assert sum(not source.unused_because for source in models.sources) == 2
    rates = models["hmd_death_rates"].query("year == 2001 and population == 'GA'")
    expected = np.concatenate([death_rates(2001, sex) for sex in ("female", "male")])
    np.testing.assert_allclose(rates.death_rate, expected, atol=6e-6)
    assert read(tmp_path / "data/GA_mltper_1x1.txt").vintage == "2019-12-03"


def test_the_python_call_and_the_warehouse_choose_the_same_rates(tmp_path, warehouse):
    newer = {"years": (2001, 2002), "modified": "15 juin 2023", "scale": 1.01}
    files = {
        "old_rates": hmd_text("Mx"),
        "old_exposures": hmd_text("Exposures"),
        "old_deaths": untitled(hmd_text("Deaths")),
        "new_deaths": hmd_text("Deaths", **newer),
        "new_exposures": hmd_text("Exposures", **newer),
        "table": untitled(life_table_text("male")),
    }
    for area in ("USA", "VT"):
        files |= {area + sex: state_csv(area, sex, [1999]) for sex in ("female", "male")}
    folder = unpacked(tmp_path / "data", files)
    rates = read_death_rates(folder)
    assert rates.groupby("population").year.min().to_dict() == {"USA": 2000, "VT": 1999}
    in_warehouse = SqlModels(warehouse, folder)["hmd_death_rates"][rates.columns]
    pd.testing.assert_frame_equal(rates, in_warehouse, check_dtype=False)


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([RATES, hmd_text("Mx", country="Sweden", scale=1.01)], "which is newer"),
        ([untitled(RATES)], "it has no title line"),
        ([hmd_text("Deaths")], "nothing there gives death rates"),
        (["a,b\n1,2\n"], "nothing there gives death rates"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_python_call_refuses_what_gives_no_rates(tmp_path, texts, message):
    with pytest.raises(InputError, match=message):
        read_death_rates(unpacked(tmp_path, {str(n): text for n, text in enumerate(texts)}))
