-- A panel's factors serve every population.
select
    populations.population,
    factors.*
from ({{ unpack(ref('fit_translation_factors'), 'factors') }}) as factors
cross join {{ ref('populations') }} as populations
