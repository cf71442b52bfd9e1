with starters_model as (
    select distinct population from ({{ fitted_or_starter('lung_cancer_coefficients') }})
    where input_origin = 'starter'
)

-- A model's rates come from the model that is in use.
select
    rates.* replace (
        if(
            rates.input_origin = 'extracts' and population in (from starters_model),
            starter.model_rate, rates.model_rate
        ) as model_rate
    )
from ({{ preferred_estimates('lung_cancer_rates', ['population', 'year']) }}) as rates
left join {{ starter_rows('starter_lung_cancer_rates') }} as starter
    using (population, sex, year, age)
