"""Simulated NHANES participants, as XPT and linked mortality files."""

import pandas as pd
import pyreadstat


def demographics(cycle, first_seqn, count=4, **columns):
    """Women of 50, with interview weight 100 and exam weight 110."""
    weights = ("WTINTPRP", "WTMECPRP") if cycle == 66 else ("WTINT2YR", "WTMEC2YR")
    usual = {"SDDSRVYR": cycle, "RIAGENDR": 2, "RIDAGEYR": 50, "SDMVSTRA": cycle, "SDMVPSU": 1}
    seqn = range(first_seqn, first_seqn + count)
    return pd.DataFrame({"SEQN": seqn, **usual, weights[0]: 100, weights[1]: 110, **columns})


def write_xpt(path, columns):
    path.parent.mkdir(parents=True, exist_ok=True)
    pyreadstat.write_xport(pd.DataFrame(columns).astype(float), str(path), file_format_version=5)
    return path


def linked_deaths(months_by_seqn):
    """The text of a file in which everyone died of cancer, that many months after the interview."""
    return "".join(
        f"{seqn:05}{'':9}1100200{'':21}{months:<3}{months - 1}\n"
        for seqn, months in months_by_seqn.items()
    )
