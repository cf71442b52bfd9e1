-- One row per population and count of what cohort histories left out or filled in.
{{ unpack(ref('fit_cohort_histories'), 'quality') }}
union all
select
    'USA',
    'smoking_history_incomplete',
    count(*) - (select coalesce(sum(people), 0) from {{ ref('recalled_smoking') }}),
    'Adults who gave a smoking status but no history, or whose age is top-coded. Where the ages '
    || 'were asked for, similar smokers take their weight.'
from {{ ref('cohort_respondents') }}
where smoking_weight > 0 and smoking_status is not null
