{# The four weight classes of the quality-adjusted analysis. Null where underweight or unknown. #}
{% macro smoking_bmi_class(bmi) -%}
    if(
        round({{ bmi }}, 1) >= 18.5,
        ['normal', 'overweight', 'obese_1', 'obese_2'][{{ bmi_level(bmi) }} + 1],
        null
    )
{%- endmacro %}
