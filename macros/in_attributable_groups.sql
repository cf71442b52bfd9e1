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
