-- One row per subject and check on the smoking analysis.
{{ config(materialized='ephemeral') }}

{{ unpack(ref('project_smoking'), 'quality') }}
union all
select
    'cause_deaths',
    'counts_differ_between_files',
    count(*) filter (quantity != 'population' and abs(value - used_value) > 0.5),
    'Counts of deaths that gave way to a different one: WONDER''s, or else WHO''s raw files''.'
from {{ ref('cause_death_versions') }}
union all
{{ counted_rows(ref('cause_deaths'), "'cause_deaths'", [
    ('exposures_from_hmd', 'has_hmd_exposure', "Cells with no population, given HMD's exposure."),
    (
        'cells_unknown',
        'lung_cancer_deaths + exposure is null',
        'Cells left out: their count is suppressed or absent, or nothing gives their population.'
    ),
    (
        'panel_cells_without_all_deaths',
        '(is_state or is_in_panel and year <= 2006) and age between 50 and 80'
        ~ ' and lung_cancer_deaths + exposure is not null and all_deaths is null',
        'Other cells left out of the panels, for want of deaths from all causes.'
    ),
]) }}
union all
select
    'cause_deaths',
    'other_countries_dropped',
    count(distinct who_code),
    'Countries in WHO''s raw files that seeds/codes/who_countries.csv does not list.'
from {{ source('who', 'who_raw') }}
anti join {{ ref('who_countries') }} using (who_code)
union all
select
    'cause_deaths',
    'wide_age_groups_dropped',
    count(*) filter (value is not null and (age_format > 4 or (age_format > 2 and age >= 75))),
    'Cells of WHO''s raw files in age formats that close early or have ten-year groups.'
from {{ source('who', 'who_raw') }}
union all
select
    'cause_deaths',
    'panel_areas_dropped',
    count(distinct [variant, area]),
    'Areas left out of a panel because they have fewer than three years for a sex.'
from (
    select
        variant,
        area
    from {{ ref('mortality_panels') }}
    group by variant, area, sex
    having count(distinct year) < 3
) as brief
union all
select
    population,
    'lung_cancer_cells_without_smoking',
    count(*) filter (age < 85 and (is_placeholder or coalesce(years_smoked_before_40, 0) = 0)),
    'Cells left out of the main fit: their cohort''s smoking is absent, or a repeated placeholder.'
from {{ ref('lung_cancer_deaths') }}
group by population
union all
select
    population,
    'lung_cancer_open_group_filled',
    count(*) filter (is_filled),
    'Lung cancer rates at 85 and over that are unknown, and take that of 80-84.'
from ({{ unpack(ref('fit_lung_cancer'), 'rates') }}) as rates
group by population
