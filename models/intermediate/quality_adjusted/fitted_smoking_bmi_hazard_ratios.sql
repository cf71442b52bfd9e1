select
    *,
    (
        select count(*) from {{ ref('smoking_bmi_people') }}
        where died and is_survey_usable and smoking_status || bmi_class is not null
    ) as death_count
from ({{ unpack(ref('fit_smoking_bmi_hazards'), 'hazard_ratios') }}) as ratios
