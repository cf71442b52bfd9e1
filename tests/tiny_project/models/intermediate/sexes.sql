select distinct sex from {{ ref('observed_death_rates') }}
