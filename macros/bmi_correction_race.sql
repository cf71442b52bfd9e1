{# The race whose correction applies to a reported BMI. #}
{% macro bmi_correction_race(race) -%}
    if({{ race }} in ('black', 'white'), {{ race }}, 'other')
{%- endmacro %}
