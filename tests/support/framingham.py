"""The Framingham teaching set as a long panel."""

import pandas as pd

from tests.support.shared import SHARED_DATA


def framingham_panel():
    exams = pd.read_csv(SHARED_DATA / "panels/framingham.csv.gz")
    # Only current smoking was asked, so "never" means not at this exam or an earlier one.
    has_smoked = exams.groupby("RANDID").CURSMOKE.cummax()
    return pd.DataFrame(
        {
            "panel": "framingham",
            "person_id": exams.RANDID,
            "wave": exams.PERIOD,
            "interview_time": exams.TIME / 365.25,
            "exit_time": exams.TIMEDTH / 365.25,
            "died": exams.DEATH,
            "bmi": exams.BMI,
            "age": exams.AGE,
            "sex": exams.SEX.map({1: "male", 2: "female"}),
            "education": exams.educ,
            "smoking_status": (has_smoked + exams.CURSMOKE).map(
                {0: "never", 1: "former", 2: "current"}
            ),
            "diabetes": exams.DIABETES,
            "heart_disease": exams.PREVCHD,
            "stroke": exams.PREVSTRK,
        }
    )
