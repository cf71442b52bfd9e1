name: sources
title: Sources and terms
introduction: >-
  These are the data behind this release, with each producer's terms. Starter tables are
  cohortspan's own estimates from those producers' data, and come with it. Credit the producers when
  you quote a figure.
needs: ""

gist:
  - sql: |
      select
          null as population, count(distinct producer) as producers,
          coalesce(list(distinct producer order by producer) filter (terms ilike '%non-commercial%'), [])
              as restricted
      from marts.sources
      where is_used
    earlier_sql: ""
    text: >-
      This release rests on {{ producers }} sources.
      {% if restricted -%}
      Some allow only non-commercial use: {{ restricted | join("; ") }}.
      {%- endif %}

findings:
  - sql: |
      select
          null as population, producer, terms,
          count(*) filter (sha256 is not null) as file_count,
          bool_or(format = 'Starter table') as is_starter,
          coalesce(list(distinct vintage order by vintage) filter (vintage is not null), []) as vintages,
          coalesce(list(distinct used_for order by used_for) filter (used_for is not null), []) as uses
      from marts.sources
      where is_used
      group by all
      order by producer, terms
    earlier_sql: |
      select
          null as population, producer, terms,
          count(*) filter (sha256 is not null) as file_count,
          bool_or(format = 'Starter table') as is_starter,
          coalesce(list(distinct vintage order by vintage) filter (vintage is not null), []) as vintages,
          [] as uses
      from marts.sources
      where is_used
      group by all
      order by producer, terms
    term: "{{ producer }}"
    text: '{{ terms or "No terms are stated" }}'
    small_print: >-
      {% for use in uses %}{{ use }}. {% endfor -%}
      {% if file_count %}{{ file_count }} loaded file{{ "s" if file_count > 1 }}. {% endif -%}
      {% if is_starter %}In the starter tables. {% endif -%}
      {% if vintages | length > 2 %}Dated {{ vintages[0] }} to {{ vintages[-1] }}.
      {%- elif vintages %}Dated {{ vintages | join(" and ") }}.{% endif %}
  - is_warning: true
    earlier_sql: |
      select distinct null as population from marts.analysis_status where input_origin = 'starter'
    text: >-
      This release does not list all the sources of its starter tables. They include the CISNET Lung
      Working Group and the World Health Organization, whose terms are non-commercial, and the
      National Center for Health Statistics.

figures: []
