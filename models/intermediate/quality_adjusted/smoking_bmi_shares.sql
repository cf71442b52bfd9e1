-- Extracts join the starter cycle by cycle, but a user's own series stands alone.
select *
from (
    {{ preferred_estimates(
        'smoking_bmi_shares', ['population', 'first_year'], 'effective_sample_size'
    ) }}
) as preferred
where
    input_origin = 'user_table'
    or population not in (select population from {{ source('user', 'user_smoking_bmi_shares') }})
