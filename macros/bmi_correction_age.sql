{# The first age of the group whose correction applies to a reported BMI. #}
{% macro bmi_correction_age(age) -%}
    cast(25 + ({{ age }} - 25) // 15 * 15 as integer)
{%- endmacro %}
