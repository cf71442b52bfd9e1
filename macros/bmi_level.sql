{#
  0 below a BMI of 25, 1 below 30, 2 below 35, else 3. BMI is first rounded to one decimal, as NCHS
  does and as its files are from 2011.
#}
{% macro bmi_level(bmi) -%}
    (
        cast(round({{ bmi }}, 1) >= 25 as integer)
        + cast(round({{ bmi }}, 1) >= 30 as integer)
        + cast(round({{ bmi }}, 1) >= 35 as integer)
    )
{%- endmacro %}
