{# The four weight classes of the quality-adjusted analysis. Null where underweight or unknown. #}
{% macro smoking_bmi_class(bmi) -%}
    case
        when round({{ bmi }}, 1) >= 35 then 'obese_2'
        when round({{ bmi }}, 1) >= 30 then 'obese_1'
        when round({{ bmi }}, 1) >= 25 then 'overweight'
        when round({{ bmi }}, 1) >= 18.5 then 'normal'
    end
{%- endmacro %}
