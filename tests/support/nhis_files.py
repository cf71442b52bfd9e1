"""Simulated people, written in the layouts of NHIS files.

Every writer takes a frame under IPUMS's variable names and codes (see VARIABLES), with real units:
BMI 29.3, not 2930. NaN is written as blanks.
"""

from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd

from cohortspan.readers import nhis_mortality
from cohortspan.readers.nhis_nchs import layouts

_UNKNOWN = {7: "Unknown-refused", 8: "Unknown-not ascertained", 9: "Unknown-don't know"}
# Width, implied decimals and labels. LATOTAL, PROXYSA and RESPOND have NCHS's codes.
VARIABLES = {
    "YEAR": (4, 0, {}),
    "SERIAL": (6, 0, {}),
    "QUARTER": (1, 0, {}),
    "STRATA": (4, 0, {}),
    "PSU": (3, 0, {}),
    "NHISPID": (16, 0, {}),
    "PERWEIGHT": (12, 0, {}),
    "SAMPWEIGHT": (12, 3, {}),
    "PARTWEIGHT": (11, 3, {}),
    "ASTATFLG": (1, 0, {}),
    "AGE": (3, 0, {}),
    "BIRTHYR": (4, 0, {}),
    "SEX": (1, 0, {1: "Male", 2: "Female", **_UNKNOWN}),
    "HEALTH": (1, 0, {1: "Excellent", 2: "Very Good", 3: "Good", 4: "Fair", 5: "Poor", **_UNKNOWN}),
    "LANY": (2, 0, {
        10: "Limited in any way", 20: "Not limited in any way",
        21: "Not limited in any way (includes unknown)", 22: "Unknown if limited",
    }),
    "LATOTAL": (1, 0, {
        1: "Unable to perform major activity", 2: "Limited in kind/amount of major activity",
        3: "Limited in other activities", 4: "Not limited (includes unknowns)",
    }),
    "HEIGHT": (2, 0, {}),
    "WEIGHT": (3, 0, {}),
    "BMI": (4, 2, {}),
    "BMICALC": (4, 1, {}),
    "PROXYSA": (1, 0, {0: "NIU", 1: "Proxy", 2: "Not proxy", 3: "Unknown"}),
    "RESPOND": (2, 0, {1: "Self-entirely", 2: "Self-partly", 3: "Proxy", 4: "Unknown"}),
    "SMOKESTATUS2": (2, 0, {
        0: "NIU", 10: "Current smoker", 11: "Current every day smoker",
        12: "Current some day smoker", 20: "Former smoker", 30: "Never smoked",
        40: "Has smoked, current smoking status unknown", 90: "Unknown if ever smoked",
    }),
    "SMOKESTATUS1": (2, 0, {
        0: "NIU", 10: "Never smoked", 20: "Current smoker", 31: "Former regular smoker",
        92: "Smoked 100 cigarettes, unknown if currently smoke",
    }),
    "SMOKAGEREG": (2, 0, {}),
    "QUITYRS": (2, 0, {}),
    "RACEA": (3, 0, {100: "White", 200: "Black/African-American", 410: "Asian", 900: "Unknown"}),
    "HISPETH": (2, 0, {10: "Not Hispanic/Spanish origin", 20: "Mexican", 90: "Unknown"}),
    "EDUC": (3, 0, {
        0: "NIU", 100: "Grade 12 or less, no high school diploma or equivalent",
        116: "12th grade, no diploma", 200: "High school diploma or GED",
        201: "High school graduate", 300: "Some college, no 4yr degree",
        301: "Some college, no degree", 400: "Bachelor's degree (BA,AB,BS,BBA)",
        501: "Master's degree (MA,MS,Med,MBA)", 999: "Unknown--don't know",
    }),
    "MARSTAT": (2, 0, {
        0: "NIU", 10: "Married", 11: "Married - Spouse present", 20: "Widowed", 30: "Divorced",
        40: "Separated", 50: "Never married", 99: "Unknown marital status",
    }),
    "REGION": (2, 0, {1: "Northeast", 2: "North Central/Midwest", 3: "South", 4: "West"}),
    "POORYN": (1, 0, {1: "At or above poverty threshold", 2: "Below poverty threshold", 9: "Unk"}),
    "INCIMP1": (2, 0, {2: "$5,000-$9,999", 22: "$35,000-$39,999", 51: "$60,000-$64,999"}),
    "MORTELIG": (1, 0, {1: "Eligible", 2: "Under age 18", 3: "Ineligible"}),
    "MORTSTAT": (1, 0, {1: "Assumed deceased", 2: "Assumed alive", 9: "NIU"}),
    "MORTDODQ": (1, 0, {}),
    "MORTDODY": (4, 0, {}),
    "MORTWT": (8, 0, {}),
    "MORTWTSA": (8, 0, {}),
}  # fmt: skip

# Each NCHS variable: its IPUMS counterpart, and the codes that differ.
_AS_NCHS = {
    "srvy_yr": ("YEAR", None),
    "intv_qrt": ("QUARTER", None),
    "sex": ("SEX", None),
    "age_p": ("AGE", None),
    "wtfa": ("PERWEIGHT", None),
    "wtfa_sa": ("SAMPWEIGHT", None),
    "phstat": ("HEALTH", None),
    "region": ("REGION", None),
    "aheight": ("HEIGHT", None),
    "aweightp": ("WEIGHT", None),
    "proxysa": ("PROXYSA", {1: 1, 2: 2, 3: 3}),
    "la1ar": ("LANY", {10: 1, 20: 2, 21: 2, 22: 3}),
    "smkstat2": ("SMOKESTATUS2", {10: 1, 11: 1, 12: 2, 20: 3, 30: 4, 40: 5, 90: 9}),
    "smkreg": ("SMOKAGEREG", {code: code for code in range(1, 100)}),
    "smkqty": ("QUITYRS", {code: code for code in range(100) if code != 96}),
    "r_maritl": ("MARSTAT", {10: 1, 11: 1, 20: 4, 30: 5, 40: 6, 50: 7, 99: 9}),
    "racerec": ("RACEA", {100: 1, 200: 2, 410: 3}),
    **dict.fromkeys(["racer_p", "racerp_i", "racerpi2"], ("RACEA", {100: 1, 200: 2, 410: 4})),
    **dict.fromkeys(["origin", "origin_i"], ("HISPETH", {10: 2, 20: 1})),
    **dict.fromkeys(["psu", "psu_p", "ppsu"], ("PSU", None)),
    **dict.fromkeys(
        ["educ", "educ1"],
        ("EDUC", {100: 11, 116: 12, 200: 13, 201: 14, 300: 15, 301: 15, 400: 18, 501: 19, 999: 99}),
    ),
}


def simulated_people(years=(2010,), count=200, seed=0):
    """Adults with unrelated answers to each of the main variables, every other a sample adult."""
    random = np.random.default_rng(seed)
    size = len(years) * count

    def draw(*values):
        return random.choice(values, size)

    year = np.repeat(years, count)
    is_sampled = np.arange(size) % 2 == 0
    died = draw(True, False, False)
    people = {
        "YEAR": year,
        "QUARTER": draw(1, 2, 3, 4),
        "STRATA": draw(*range(6001, 6011)),
        "PSU": draw(1, 2),
        "PERWEIGHT": draw(*range(1000, 9000)),
        "SAMPWEIGHT": draw(*range(2000, 20000)) * is_sampled,
        "AGE": draw(*range(18, 86)),
        "SEX": draw(1, 2),
        "HEALTH": draw(1, 2, 3, 4, 5, 9),
        "LANY": draw(10, 20, 20, 22),
        "RACEA": draw(100, 200, 410),
        "HISPETH": draw(10, 10, 20),
        "EDUC": draw(116, 201, 301, 400, 999),
        "MARSTAT": draw(11, 20, 30, 50),
        "REGION": draw(1, 2, 3, 4),
        "HEIGHT": draw(*range(59, 77), 96) * is_sampled,
        "WEIGHT": draw(*range(100, 300), 996) * is_sampled,
        "BMI": draw(*range(1800, 4500), 9999) / 100 * is_sampled,
        "SMOKESTATUS2": draw(11, 12, 20, 30, 90) * is_sampled,
        "SMOKAGEREG": draw(*range(12, 18), 96, 99) * is_sampled,
        "QUITYRS": np.where(is_sampled, draw(0, 1, 2, 99), 96),
        "MORTSTAT": np.where(died, 1, 2),
        "MORTDODY": np.where(died, random.integers(np.minimum(year + 1, 2019), 2020), 9999),
        "MORTDODQ": np.where(died, draw(1, 2, 3, 4), 9),
        "MORTWT": draw(*range(1000, 9000)),
        "MORTWTSA": draw(*range(2000, 20000)) * is_sampled,
    }
    return with_ids(pd.DataFrame(people))


def write_ipums(people, folder, name="nhis_00001", labels=None):
    """An extract and its codebook; returns the .dat. `labels` replaces some variables' labels."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    columns, variables, start = [], [], 1
    for variable in people:
        width, decimals, usual = VARIABLES[variable]
        values = people[variable]
        columns.append((start, width, values * 10**decimals if decimals else values))
        categories = "".join(
            f"<catgry><catValu>{code:0{width}}</catValu><labl>{escape(label)}</labl></catgry>"
            for code, label in (labels or {}).get(variable, usual).items()
        )
        variables.append(
            f'<var ID="{variable}" name="{variable}" dcml="{decimals}"><location '
            f'StartPos="{start}" EndPos="{start + width - 1}" width="{width}"/>{categories}</var>\n'
        )
        start += width
    years = sorted(people["YEAR"].unique()) if "YEAR" in people else []
    periods = "".join(f'<sumDscr><timePrd date="{year}"/></sumDscr>' for year in years)
    (folder / f"{name}.xml").write_text(
        '<?xml version="1.0" encoding="UTF-8"?>\n<codeBook xmlns="ddi:codebook:2_5">\n'
        "<stdyDscr><citation><serStmt><serName>IPUMS NHIS</serName></serStmt></citation>"
        f"<stdyInfo>{periods}</stdyInfo><notes>Simulated people.</notes></stdyDscr>\n"
        f"<fileDscr><fileTxt><fileName>{name}.dat</fileName>"
        '<fileStrc type="rectangular"/></fileTxt></fileDscr>\n'
        f"<dataDscr>\n{''.join(variables)}</dataDscr>\n</codeBook>\n"
    )
    return _write_records(folder / f"{name}.dat", columns, start - 1)


def with_ids(people):
    """The people with an NHISPID, by which NCHS's files and the linked deaths find them."""
    if "NHISPID" in people:
        return people
    household = people.groupby("YEAR").cumcount() + 1
    return people.assign(NHISPID=people["YEAR"].astype("int64") * 10**10 + household * 10**4 + 101)


def write_nchs(people, folder, as_csv=False):
    """Each year's person and sample adult files (1997-2018). Sample adults have a SAMPWEIGHT.

    A year without a known layout is written as CSV.
    """
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for year, everyone in with_ids(people).groupby("YEAR"):
        files = {"person": (20, "personsx", everyone)}
        if "SAMPWEIGHT" in everyone:
            files["sample_adult"] = (30, "samadult", everyone[everyone["SAMPWEIGHT"] > 0])
        for file, (record_type, name, rows) in files.items():
            values = _nchs_values(rows)
            fields = layouts().get((year, file)) or layouts()[2016, file]
            if as_csv or (year, file) not in layouts():
                names = [field.name for field in fields] + ["phstat"] * (file == "person")
                table = values.filter(list(dict.fromkeys(names))).round().astype("Int64")
                paths.append(folder / f"{name}_{year}.csv")
                table.rename(columns=str.upper).to_csv(paths[-1], index=False)
                continue
            columns = [
                (f.start, f.end - f.start + 1, values[f.name]) for f in fields if f.name in values
            ]
            columns.append((1, 2, pd.Series(record_type, rows.index)))
            length = max(field.end for field in fields)
            paths.append(_write_records(folder / f"{name}_{year}.dat", columns, length))
    return paths


def _nchs_values(people):
    values = {
        name: people[source].map(codes) if codes else people[source]
        for name, (source, codes) in _AS_NCHS.items()
        if source in people
    }
    if "STRATA" in people:
        values |= dict.fromkeys(["stratum", "strat_p", "pstrat"], people["STRATA"] % 1000)
    if "BMI" in people:
        values["bmi"] = people["BMI"] * 100
    identity = people["NHISPID"].astype("int64")
    values |= {"hhx": identity // 10**4 % 10**6, "fmx": identity // 100 % 100}
    return pd.DataFrame(values | dict.fromkeys(["px", "fpx"], identity % 100))


def write_nchs_with_program(rows, path, year, record_type, language="sas"):
    """Text under NCHS's names as a fixed-width file, with its program; returns both paths."""
    rows = rows.assign(RECTYPE=str(record_type), SRVY_YR=str(year))
    rows = rows[list(dict.fromkeys(["RECTYPE", "SRVY_YR", "HHX", *rows]))]
    lines, positions, start = "", [], 1
    for name in rows:
        width = max(rows[name].str.len().max(), 1)
        lines += rows[name].str.rjust(width)
        place = f"{start:4} - {start + width - 1:4}"
        if language == "sas":
            place = place if width > 1 else start
            positions.append(f"{name} {'$' * (name == 'HHX')} {place}")
        else:
            positions.append(f"{'str' * (name == 'HHX')} {name.lower()} {place}")
        start += width
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")
    program = path.with_suffix(f".{language}")
    program.write_text(
        f"* JUNE {year + 1}. Reads simulated people in the manner of the {year} NHIS;\n"
        "LENGTH RECTYPE 3 SRVY_YR 4;\n"
        f"{'INPUT' if language == 'sas' else 'infix'}\n/* IDN LOCATIONS */\n"
        + "\n".join(positions)
        + ';\nLABEL AGE_P = "AGE_P 1 - 4";\n'
    )
    return path, program


def write_linked_mortality(people, folder):
    """One linked mortality file a year, from MORTSTAT, MORTDODY, MORTDODQ, MORTWT and MORTWTSA."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for year, rows in with_ids(people).groupby("YEAR"):
        died = rows["MORTSTAT"] == 1
        values = {
            "publicid": rows["NHISPID"],
            "eligstat": rows["MORTSTAT"].map({1: 1, 2: 1}).fillna(3),
            "mortstat": rows["MORTSTAT"].map({1: 1, 2: 0}),
            "dodqtr": rows["MORTDODQ"].where(died),
            "dodyear": rows["MORTDODY"].where(died),
            "wgt_new": rows.get("MORTWT"),
            "sa_wgt_new": rows.get("MORTWTSA"),
        }
        columns = [
            (field.start, field.end - field.start + 1, values[field.name])
            for field in nhis_mortality.FIELDS
            if values[field.name] is not None
        ]
        paths.append(_write_records(folder / f"NHIS_{year}_MORT_2019_PUBLIC.dat", columns, 48))
    return paths


def _write_records(path, columns, length):
    """Columns of (start, width, values) as zero-padded digits."""
    by_position = np.full((length + 1, len(columns[0][2])), ord(" "), np.uint8)
    by_position[-1] = ord("\n")
    for start, width, values in columns:
        is_blank = values.isna().to_numpy()
        rest = pd.to_numeric(values).fillna(0).round().to_numpy(np.int64)
        assert ((rest >= 0) & (rest < 10**width)).all(), (
            f"{values.name} does not fit {width} digits"
        )
        rest = rest.astype(np.uint32 if width < 10 else np.uint64)
        for position in range(start + width - 2, start - 2, -1):
            rest, digit = np.divmod(rest, 10)
            by_position[position] = np.where(is_blank, ord(" "), digit + ord("0"))
    with path.open("wb") as file:
        for first in range(0, by_position.shape[1], 4096):
            file.write(by_position[:, first : first + 4096].T.tobytes())
    return path
