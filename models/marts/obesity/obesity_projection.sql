select
    population,
    scenario,
    sex,
    base_year,
    year,
    obese_share,
    obese_share_lower,
    obese_share_upper,
    obese_2_share,
    obese_2_share_lower,
    obese_2_share_upper
from ({{ unpack(ref('project_obesity'), 'prevalence') }}) as prevalence
