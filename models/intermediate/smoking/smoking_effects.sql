-- One row per population, scenario, variant, sex, base year and year.
-- change_years is the change in life expectancy at 40 since the base year, and
-- scenario_change_years is how far that exceeds the baseline's, draw by draw.
{{ unpack(ref('project_smoking'), 'effects') }}
