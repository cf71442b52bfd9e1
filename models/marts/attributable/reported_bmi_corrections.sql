select
    population,
    sex,
    race,
    cast(age as integer) as age,
    cast(intercept as double) as intercept,
    cast(slope as double) as slope,
    weighted_avg(cast(reported_bmi >= 30 as integer), weight) as reported_obesity,
    weighted_avg(
        cast(intercept + slope * ln(reported_bmi) >= ln(30) as integer), weight
    ) as corrected_obesity,
    weighted_avg(cast(measured_bmi >= 30 as integer), weight) as measured_obesity,
    input_origin
from {{ ref('bmi_correction') }}
left join {{ ref('bmi_report_pairs') }} using (sex, race, age)
group by population, sex, race, age, intercept, slope, input_origin
