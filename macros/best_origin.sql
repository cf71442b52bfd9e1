{#
  From rows labelled with `input_origin`, those of the best origin for each value of `by`. A user's
  table always wins. Between extracts and starter, the larger sum of `sized_by` wins. Sums within 1%
  are a tie, which the extracts win: new death rates alone move a smoker's weight a little.
  `keeps_fit` is a condition under which the extracts win at any size.
#}
{% macro best_origin(candidates, by, sized_by='0', keeps_fit='false') -%}
    select * exclude (claim) from (
        select
            *,
            case
                when input_origin = 'user_table' then [2, 0]
                when input_origin = 'starter' then [0, coalesce(sum({{ sized_by }}) over origin, 0)]
                when {{ keeps_fit }} then [1, 0]
                else [0, 1.01 * coalesce(sum({{ sized_by }}) over origin, 0)]
            end as claim
        from ({{ candidates }}) as candidates
        window origin as (partition by {{ by | join(', ') }}, input_origin)
    ) as claims
    qualify input_origin = first(input_origin) over (
        partition by {{ by | join(', ') }} order by claim desc, input_origin = 'starter'
    )
{%- endmacro %}
