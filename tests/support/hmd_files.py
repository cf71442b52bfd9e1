"""Simulated Gompertz populations, written as HMD files."""

import numpy as np

from tests.support.writing import write

USA = "The United States of America"
_TITLES = {"Deaths": "Deaths", "Exposures": "Exposure to risk", "Mx": "Death rates"}
AGES = np.arange(111)


def death_rates(year, sex):
    level = {"female": 3e-5, "male": 5e-5}[sex] * 0.99 ** (year - 2000)
    odds = 4e-4 + level * np.exp(0.095 * AGES)
    return odds / (1 + odds)


def hmd_text(kind, years=(2000, 2001), country=USA, modified="17 Mar 2021", scale=1, pooled=()):
    """Deaths, Exposures or Mx. `scale` revises the exposures, and `pooled` lists PopName codes."""
    name = "" if pooled else f"{country}, "
    lines = [
        f"{name}{_TITLES[kind]} (period 1x1), \tLast modified: {modified};  Methods Protocol: v6",
        "",
        "PopName" * bool(pooled) + "  Year      Age      Female      Male      Total",
    ]
    for code in pooled or [""]:
        for year in years:
            people = 2e6 * np.exp(-((AGES / 75) ** 5))
            deaths = np.array([death_rates(year, sex) * people for sex in ("female", "male")])
            deaths = np.vstack([deaths, deaths.sum(axis=0)])
            exposures = np.outer([1, 1, 2], people) * scale
            values = {"Deaths": deaths, "Exposures": exposures, "Mx": deaths / exposures}[kind]
            for age in AGES:
                cells = "".join(f"{v:16.{6 if kind == 'Mx' else 2}f}" for v in values[:, age])
                lines.append(f"{code}  {year}  {age:>6}{'+' if age == 110 else ' '}{cells}")
    return "\n".join(lines) + "\n"


def life_table_text(sex, years=(2000, 2001), modified="17 Mar 2021"):
    """Only mx is real; the reader takes no other column but ex."""
    title = f"{USA}, Life tables (period 1x1), {sex.title()}s\tLast modified: {modified}; MPv6"
    lines = [title, "", "  Year   Age   mx   qx   ax   lx   dx   Lx   Tx   ex"]
    for year in years:
        for age, rate in enumerate(death_rates(year, sex)):
            lines.append(f"  {year}  {age}  {rate:.5f}  0.1  0.50  9  9  9  9  {111 - age}.00")
    return "\n".join(lines) + "\n"


def state_csv(area, sex, years=(2000, 2001)):
    """A life table in the US Mortality DataBase's CSV layout."""
    names, *rows = (",".join(row.split()) for row in life_table_text(sex, years).splitlines()[2:])
    return f"PopName,Sex,{names}\n" + "".join(f"{area},{sex[0]},{row}\n" for row in rows)


def untitled(text):
    return text.split("\n", 2)[2]


def write_hmd(folder, kinds=tuple(_TITLES), **options):
    for kind in kinds:
        write(folder / f"{kind}_1x1.txt", hmd_text(kind, **options))
    return folder
