"""Simulated NHANES III records, at the columns that NCHS's SAS programs read."""

import numpy as np

from tests.support.writing import record, write_lines


def adult_record(seqn, sex=1, age=50, stratum=1, psu=1, pounds=(180, 170, 150), **changes):
    now, ten_years_ago, at_25 = (f"{weight:03.0f}" for weight in pounds)
    cells = {
        1: f"{seqn:05}{seqn:05}2{changes.get('race', '113')}{sex}06{age:02}1",
        42: f"1{psu}{stratum:02}",
        52: "001000.00001234.56",
        1256: changes.get("schooling", "12"),
        1948: f"070{now}1{ten_years_ago}{at_25}",
        2281: changes.get("smoking", "1   2"),
        2304: f"{age * 0.7:03.0f}",
    }
    return record(3346, cells)


def exam_record(seqn, bmi=27.5, pregnant=" "):
    measured = "8888" if bmi is None else f"{bmi:04.1f}"
    opening = f"{seqn:05}{seqn:05}21131501"
    return record(6233, {1: opening, 50: "001000.00", 1524: measured, 5151: pregnant})


def death_record(seqn, died, months):
    return record(48, {1: f"{seqn:05}", 15: f"1{died:d}", 43: f"{months:<3}{months:<3}"})


def write_survey(folder, size=1500):
    """The three files for people who each gained about a twentieth of their weight in ten years."""
    rng = np.random.default_rng(1988)
    adults, exams, deaths = [], [], []
    for seqn in range(1, size + 1):
        bmi, age = np.clip(rng.lognormal(3.35, 0.2), 17, 60), int(rng.integers(20, 86))
        pounds = bmi * 7 * np.r_[1, rng.lognormal([-0.05, -0.12], 0.12)]
        answers = {
            "race": rng.choice(["113", "223", "311", "433"]),
            "schooling": rng.choice(["08", "12", "14", "17"]),
            "smoking": rng.choice(["2", "1   1", "1   2"]),
        }
        sex, stratum, psu = (int(code) for code in rng.integers(1, [3, 50, 3]))
        adults.append(adult_record(seqn, sex, age, stratum, psu, pounds, **answers))
        exams.append(exam_record(seqn, bmi))
        months = int(rng.exponential(400 * np.exp((50 - age) / 20)))
        deaths.append(death_record(seqn, months < 340, min(months, 340)))
    for name, records in (("adult", adults), ("exam", exams), ("deaths", deaths)):
        write_lines(folder / f"{name}.dat", records)
