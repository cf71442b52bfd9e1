"""A small, sound, simulated file in each format and container that is read."""

import gzip

import pandas as pd
import pyreadstat

from tests.support import nhanes_iii, nhis_files
from tests.support.acs_files import acs_text
from tests.support.hmd_files import hmd_text, life_table_text, state_csv
from tests.support.nhanes_files import demographics, linked_deaths, write_xpt
from tests.support.saved_again import delimited, workbook, zipped
from tests.support.simulated_hrs import simulated_hrs
from tests.support.ssa_files import TITLE, ssa_lines
from tests.support.writing import record, write

_RATES = hmd_text("Mx", years=[2000])
_OWN = [
    ["sex", "birth_cohort", "years_smoked_before_40", "obesity_at_40"],
    *([sex, str(year), "12.5", "0.25"] for sex in ("male", "female") for year in (1950, 1955)),
]
_WHO_PORTAL = [
    ["Indicator Name: Trachea, bronchus, lung cancers"],
    [
        *("Country Code", "Year", "Sex", "Age group code", "Number"),
        "Percentage of cause-specific deaths out of total deaths",
        "Death rate per 100 000 population",
    ],
    *(["USA", 2000, sex, "Age50_54", 100, 5.5, 40.5, ""] for sex in ("Male", "Female")),
]
_WHO_RAW = [
    ["Country", "Admin1", "SubDiv", "Year", "List", "Cause", "Sex", "Frmat"]
    + [f"Deaths{column}" for column in range(1, 27)],
    *([2450, "", "", 2000, 104, cause, 1, 0, *[50] * 26] for cause in ("AAA", "C349")),
]
_WONDER = [
    [
        *("Notes", "Year", "Year Code", "Sex", "Sex Code"),
        *("Five-Year Age Groups", "Five-Year Age Groups Code", "Deaths", "Population"),
    ],
    ["", 2000, 2000, "Male", "M", "50-54 years", "50-54", 100, 90000],
    ["", 2000, 2000, "Female", "F", "50-54 years", "50-54", "Suppressed", 90000],
    *(["---"], ["Dataset: Simulated"], ["Query Parameters:"], ["ICD-10 Codes: C34"], ["---"]),
]
_CISNET = [
    ["RACE", "SEX", "AGE", 1950, 1951],
    *([0, sex, age, *[0.1 if age < 25 else 0.001] * 2] for sex in (0, 1) for age in range(100)),
]
_MEPS = {202: "501", 214: "11", 373: "3", 805: " 27.5", 914: " 2", 970: " 80"}
_MEPS |= {4448: " 1234.500000", 4472: "  11"}
_CONTENTS = {
    "hmd.txt": _RATES,
    "hmd_life_table.txt": life_table_text("male", years=[2000]),
    "state.csv": state_csv("VT", "male", [2000]),
    "hmd_bulk.txt": hmd_text("Deaths", years=[2000], pooled=["SWE"]),
    "hmd.gz": gzip.compress(_RATES.encode(), mtime=0),
    "hmd.zip": zipped({"Mx_1x1.txt": _RATES}),
    "own.csv": delimited(_OWN),
    "own_utf16.txt": delimited(_OWN, "\t").encode("utf-16"),
    "own.xlsx": workbook(cohorts=_OWN),
    "acs_2018.csv": acs_text(),
    "ssa.csv": "\n".join(TITLE + ssa_lines([2022, 2023])) + "\n",
    "cisnet.csv": delimited(_CISNET),
    "who_portal.csv": delimited(_WHO_PORTAL),
    "who_raw.csv": delimited(_WHO_RAW),
    "wonder.txt": delimited(_WONDER, "\t"),
    "meps.dat": "".join(
        record(4475, {1: f"2000{n} 102000{n}010", **_MEPS}) + "\n" for n in range(2)
    ),
    "nhanes.csv": demographics(3, 1).to_csv(index=False),
    "nhanes_deaths.dat": linked_deaths({1: 10, 2: 200}),
    "nhanes_iii_adult.dat": "".join(nhanes_iii.adult_record(n) + "\n" for n in (3, 4)),
    "nhanes_iii_exam.dat": "".join(nhanes_iii.exam_record(n) + "\n" for n in (3, 4)),
}
# A codebook or program shares its folder with the file that it describes.
SAMPLES = [
    *(f"{name}/{name}" for name in _CONTENTS),
    *("ipums/nhis_00001.dat", "ipums/nhis_00001.xml", "ipums_csv/nhis.csv"),
    *("nchs/personsx_2010.dat", "nchs_csv/personsx_2010.csv"),
    *("adult/adult22.dat", "adult/adult22.sas", "linked/NHIS_2010_MORT_2019_PUBLIC.dat"),
    *("xpt/DEMO.xpt", "hrs/hrs.dta", "hrs_csv/hrs.csv"),
]


def write_samples(root):
    for name, content in _CONTENTS.items():
        write(root / name / name, content)
    people = nhis_files.simulated_people(count=6)
    nhis_files.write_ipums(people, root / "ipums")
    write(root / "ipums_csv/nhis.csv", people.to_csv(index=False))
    nhis_files.write_nchs(people.drop(columns="SAMPWEIGHT"), root / "nchs")
    nhis_files.write_nchs(people.drop(columns="SAMPWEIGHT"), root / "nchs_csv", as_csv=True)
    nhis_files.write_linked_mortality(people, root / "linked")
    adults = {"HHX": ["H000001", "H000002"], "WTFA_A": "5423.324", "AGEP_A": "61", "SEX_A": "2"}
    adults = pd.DataFrame(adults | {"OTHER": "0" * 20})
    nhis_files.write_nchs_with_program(adults, root / "adult/adult22.dat", 2022, 10)
    write_xpt(root / "xpt/DEMO.xpt", demographics(3, 1))
    panel = simulated_hrs(size=8, waves=4)
    write(root / "hrs_csv/hrs.csv", panel.to_csv(index=False))
    pyreadstat.write_dta(panel, str(write(root / "hrs/hrs.dta", "")))
