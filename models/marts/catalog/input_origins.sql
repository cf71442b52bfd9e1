{#
  Each table of estimates: the rows in use, the rows fitted to extracts (if they can lose to the
  starter's), the column that names a series, and the columns that name a part of it.
#}
{% set group = ['survey', 'sex', 'race'] %}
{% set adult_health = '(from ' ~ ref('health_prevalence') ~ ' where coalesce(age_end, 18) >= 18)' %}
{% set estimates = [
    ('death_rates', ref('supplied_death_rates'), none, none, ['year']),
    ('health_prevalence', adult_health, true, 'health_measure', ['first_year']),
    ('cohort_observations', ref('cohort_observations'), true, 'series', ['source', 'survey_year']),
    ('smoking_rates', ref('smoking_rates'), none, none, ['birth_cohort']),
    ('bmi_distributions', ref('surveyed_bmi'), true, 'measure', ['first_year']),
    ('smoking_prevalence', ref('surveyed_smoking'), true, 'source', ['first_year']),
    ('relative_risks', ref('relative_risks'), true, 'risk', ['outcome', 'sex']),
    ('official_forecasts', ref('official_forecasts'), none, 'source', ['vintage']),
] %}
{% if var('paper_analyses', true) %}
    {% set estimates = estimates + [
        ('bmi_coefficients', ref('bmi_coefficients'), true, none, ['model']),
        ('smoking_bmi_shares', ref('smoking_bmi_shares'), true, none, ['first_year']),
        ('smoking_bmi_hazard_ratios', ref('smoking_bmi_hazard_ratios'), true, none, ['variant']),
        ('lung_cancer_coefficients', ref('lung_cancer_elasticities'), true, none, ['variant']),
        ('lung_cancer_rates', ref('lung_cancer_rates'), none, none, ['year']),
        ('translation_factors', ref('translation_factors'), none, none, ['variant']),
        ('attributable_hazards', ref('attributable_hazards'), true, none, group),
        ('attributable_prevalence', ref('attributable_prevalence'), true, none, group),
        ('death_distribution', ref('death_distribution'), true, none, group),
    ] %}
{% endif %}
with parts as (
    {% for name, in_use, can_lose, series, part in estimates %}
        {% set key = (['population'] + ([series] if series else []) + part) | join(', ') %}
        select
            population,
            '{{ name }}' as estimate,
            {{ series or 'null' }} as series,
            input_origin,
            {% if can_lose -%}
                input_origin = 'starter'
                and list_contains(
                    (select list(distinct row({{ key }})) from {{ ref('fitted_' ~ name) }}),
                    row({{ key }})
                ) as is_richer
            {%- else -%}
                false as is_richer
            {%- endif %}
        from (select distinct {{ key }}, input_origin from {{ in_use }}) as in_use
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
)

select
    population,
    estimate,
    series,
    input_origin,
    count(*) as part_count,
    count(*) filter (is_richer) as set_aside_count
from parts
group by all
