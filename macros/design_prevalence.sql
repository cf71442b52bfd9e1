{#
  Survey-weighted shares by `cells`, with Taylor-linearised standard errors.

  `people` has weight, stratum and psu, and must hold everyone in each `sample`, in a cell or not:
  a sampling unit with nobody in a cell still counts towards its stratum's variance. `outcome` is
  a boolean, null where unknown. A stratum's only unit is measured against zero, the mean of the
  residuals, as with R's survey.lonely.psu = "adjust".
#}
{% macro design_prevalence(people, outcome, sample, cells) -%}
    {%- set by_sample = sample | join(', ') -%}
    {%- set by_cell = (sample + cells) | join(', ') -%}
    with design as (
        select {{ by_sample }}, stratum, count(distinct psu) as unit_count
        from {{ people }}
        where weight > 0
        group by all
    ),

    units as (
        select
            {{ by_cell }}, stratum, psu,
            count(*) as people,
            sum(weight) as total,
            sum(weight * weight) as squares,
            sum(weight * cast({{ outcome }} as integer)) as cases
        from {{ people }}
        where weight > 0 and ({{ outcome }}) is not null
        {% for column in cells %} and {{ column }} is not null{% endfor %}
        group by all
    ),

    residuals as (
        select
            *,
            (cases - total * sum(cases) over cell / sum(total) over cell)
            / sum(total) over cell as residual
        from units
        window cell as (partition by {{ by_cell }})
    ),

    strata as (
        select
            {{ by_cell }}, stratum,
            sum(people) as people,
            sum(total) as total,
            sum(squares) as squares,
            sum(cases) as cases,
            case
                when unit_count = 1 then sum(residual * residual)
                else (unit_count * sum(residual * residual) - pow(sum(residual), 2))
                    / (unit_count - 1)
            end as variance
        from residuals
        inner join design using ({{ by_sample }}, stratum)
        group by {{ by_cell }}, stratum, unit_count
    )

    select
        {{ by_cell }},
        sum(cases) / sum(total) as prevalence,
        sqrt(greatest(sum(variance), 0)) as standard_error,
        cast(sum(people) as integer) as sample_size,
        pow(sum(total), 2) / sum(squares) as effective_sample_size
    from strata
    group by all
{%- endmacro %}
