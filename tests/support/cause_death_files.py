"""Simulated deaths by cause, in the layouts of WHO and CDC WONDER."""

import numpy as np

from cohortspan.forecast.base import SEXES, grid_frame

PORTAL_PREAMBLE = [
    "Indicator Code: CG0670",
    "Indicator Name: Trachea, bronchus, lung cancers",
    "Export date: 1/2/2024 10:00:00 AM",
    "Source location: WHO Mortality Database",
    "Last update: 2023-02-27",
    "",
]
PORTAL_HEADER = (
    "Region Code,Region Name,Country Code,Country Name,Year,Sex,Age group code,Age Group,Number,"
    "Percentage of cause-specific deaths out of total deaths,"
    "Age-standardized death rate per 100 000 standard population,Death rate per 100 000 population"
)
RAW_DEATHS_HEADER = "Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,IM_Frmat," + ",".join(
    f"Deaths{column}" for column in range(1, 27)
)
RAW_POPULATION_HEADER = "Country,Admin1,SubDiv,Year,Sex,Frmat," + ",".join(
    f"Pop{column}" for column in range(1, 27)
)
LUNG_CANCER_ONLY = (
    "ICD-10 Codes: C33 (Malignant neoplasm of trachea); C34 (Malignant neoplasm of bronchus and",
    "lung)",
)
TRUE_FACTORS = np.array([0.30, 0.20, 0.12, 0.08, 0.06, 0.05, 0.04])


def portal_row(area, year, age, deaths, percent=5.0, rate=100.0):
    cells = f"{area},A country,{year},Male,Age{age}_{age + 4},[{age}-{age + 4}]"
    return f"EU,Europe,{cells},{deaths},{percent},,{rate},"


def raw_row(year, cause_list, cause, count, country=2450, admin="", age_format=1):
    """Men's deaths, with `count` at each age from 40-44 to 95 and over."""
    keys = f"{country},{admin},,{year},{cause_list},{cause},1,{age_format:02},01"
    return ",".join([keys, *["0"] * 13, *[str(count)] * 12, "0"])


def raw_population_row(year, count, country=2450):
    return ",".join([f"{country},,,{year},1,01", *["0"] * 13, *[str(count)] * 12, "0"])


def wonder_lines(groups, rows, parameters=LUNG_CANCER_ONLY):
    """Each row holds a label for each of `groups`, then the deaths and the population."""
    names = ["Notes", *(name for group in groups for name in (group, f"{group} Code"))]
    lines = ["\t".join([*(f'"{name}"' for name in names), "Deaths", "Population", "Crude Rate"])]
    for *labels, deaths, population in rows:
        cells = (f'"{label}"' for label in labels for _ in range(2))
        lines.append("\t".join(["", *cells, str(deaths), str(population), "Unreliable"]))
    lines.append("\t".join(['"Total"', *[""] * 2 * len(groups), "999999", "9999999", "1.0"]))
    footer = [
        *("---", "Dataset: Underlying Cause of Death, 1999-2020", "Query Parameters:"),
        *(*parameters, f"Group By: {'; '.join(groups)}", "Show Suppressed: True", "---"),
    ]
    return lines + [f'"{note}"' for note in footer]


def mortality_panel(areas=12, years=range(2000, 2007), exposure=2e7):
    """Other causes follow lung cancer by TRUE_FACTORS, on top of area and year effects."""
    rng = np.random.RandomState(1950)
    axes = {"area": [f"State {n}" for n in range(areas)], "sex": SEXES, "year": years}
    panel = grid_frame(axes | {"age": range(50, 85, 5)}, exposure=exposure)
    step, area = (panel.age - 50) // 5, panel.area.factorize()[0]
    lung = 1e-3 * (1 + 0.5 * step) * rng.uniform(0.5, 1.5, len(panel))
    level = -5.2 + 0.4 * step + rng.normal(0, 0.1, areas)[area] - 0.02 * (panel.year - 2003)
    other = np.exp(level + 1000 * lung * TRUE_FACTORS[step])
    lung_deaths = (lung * exposure).round().astype(int)
    return panel.assign(
        lung_cancer_deaths=lung_deaths, all_deaths=lung_deaths + rng.poisson(other * exposure)
    )
