with main_hazards as (
    {{ preferred_attributable('attributable_hazards', 'death_count', ['hazard_model']) }}
),

from_starter as (select * from main_hazards where input_origin = 'starter')

select
    *,
    'main' as variant
from main_hazards
union all by name
select
    *,
    'extracts' as input_origin
from ({{ unpack(ref('fit_attributable'), 'hazards') }}) as variants
-- A variant of a fit that was set aside would pass for a variant of the starter's.
anti join from_starter using (population, survey, sex, race, hazard_model)
where variant != 'main'
