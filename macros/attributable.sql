{# The rows of `people` once for each group that they count in, named by group_sex and group_race. #}
{% macro in_attributable_groups(people) -%}
    select person.*, groups.group_sex, groups.group_race
    from {{ people }} as person
    inner join (
        values
        ('female', 'black'), ('female', 'white'), ('female', 'all'),
        ('male', 'black'), ('male', 'white'), ('male', 'all'),
        ('both', 'all')
    ) as groups (group_sex, group_race)
        on groups.group_sex in (person.sex, 'both') and groups.group_race in (person.race, 'all')
{%- endmacro %}

{# The race and the first age of the group whose correction applies to a reported BMI. #}
{% macro bmi_correction_race(race) -%}
    if({{ race }} in ('black', 'white'), {{ race }}, 'other')
{%- endmacro %}

{% macro bmi_correction_age(age) -%}
    cast(25 + ({{ age }} - 25) // 15 * 15 as integer)
{%- endmacro %}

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
