{# The first birth year of the five-year cohort: 1935 for 1935-39. #}
{% macro five_year_cohort(birth_year) -%}
    cast(floor(({{ birth_year }}) / 5) * 5 as integer)
{%- endmacro %}
