with models as (
    {{ unpack(ref('project_mortality'), 'selection') }}
)

select
    population,
    model as default_model,
    default_health_model
from models
where is_default_model
