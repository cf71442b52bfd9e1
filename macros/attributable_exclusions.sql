{# Who is left out of the attributable deaths sample, in order: a name and a condition. #}
{% macro attributable_exclusions() -%}
    {{ return([
        ('under_25', 'age < 25'),
        ('over_84_or_top_coded', 'age > 84 or is_top_coded'),
        ('not_linked', 'died is null'),
        ('surveyed_after_follow_up', 'years_open <= 0'),
        ('not_in_weighed_sample', 'weight <= 0 or years_followed is null'),
        ('pregnant', 'is_pregnant'),
        ('missing_height_or_weight', 'bmi is null'),
        ('underweight', 'bmi < 18.5'),
        ('missing_education', 'education is null'),
        ('missing_income', 'income_group is null'),
        ('missing_marital_status', 'marital_status is null'),
        ('missing_region', 'region is null'),
    ]) }}
{%- endmacro %}
