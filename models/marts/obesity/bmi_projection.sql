select
    population,
    scenario,
    measure,
    sex,
    base_year,
    year,
    age,
    bmi_class,
    share,
    share_lower,
    share_upper
from ({{ unpack(ref('project_obesity'), 'classes') }}) as classes
