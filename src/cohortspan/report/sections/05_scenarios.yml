name: scenarios
title: What if
introduction: >-
  A scenario changes future smoking, weight or death rates, and is shown as its difference from the
  forecast. It follows an assumption through, and does not estimate what a policy would achieve.
needs: >-
  Scenarios need this population's smoking and weight, and their risks. Define your own in
  cohortspan.toml, under [scenarios.NAME].

# The mart is named without `marts.`, so that the examples can stand in for it.
gist:
  - of_figure: scenario_effects
    sql: |
      select
          population, measure, year,
          list({'scenario': scenario, 'change': [change, change_lower, change_upper]}
              order by abs(change) desc, scenario) as figures
      from figure
      where age = 65 and sex = 'both'
      group by population, measure, year
      qualify measure = min(measure) over (partition by population)
          and year = arg_min(year, abs(year - 2050)) over (partition by population)
    text: >-
      The change in {{ measure | label("measure") | lower }} at 65, in {{ year }}.
      {% for each in figures[:5] -%}
      {{ each.scenario | label("scenario") }}: {{ estimate(each.change, "+z.2f", "years" if loop.first else "") }}.
      {% endfor %}

findings:
  - of_figure: scenario_effects
    sql: select distinct population, scenario from figure order by all
    term: '{{ scenario | label("scenario") }}'
    text: '{{ scenario | label("scenario_description") }}'
  - is_warning: true
    sql: |
      select population, part, note
      from marts.analysis_status
      where analysis = 'scenarios' and status = 'not_run'
      order by all
    text: '“{{ part | label("scenario") }}” did not run. {{ note }}'

figures:
  - name: scenario_effects_in_a_year
    title: Years gained or lost in each scenario
    kind: dots
    controls: [measure, age, sex, year]
    initial: {age: 65, sex: both, year: 2050}
    along: {column: scenario}
    value: {column: change, title: Years more than in the forecast, format: .2f, reference: 0}
    series: sex
    rests_on: [death_rates, surveyed_smoking, surveyed_bmi]
    needs: ""
    sql: |
      select population, measure, age, sex, year, scenario, change, change_lower, change_upper
      from scenario_effects
      where measure != 'death_rate' and age in (0, 40, 65)
      qualify year % 10 = 0 or year = max(year) over (partition by population)
      order by all

  - name: scenario_effects
    title: How each scenario's effect builds up
    controls: [measure, age, sex, scenario]
    initial: {age: 65, sex: both}
    along: {column: year, title: Year}
    value: {column: change, title: Years more than in the forecast, format: .2f, reference: 0}
    series: scenario
    labels_last_value: true
    rests_on: [death_rates, surveyed_smoking, surveyed_bmi]
    sql: |
      select
          population, measure, age, sex, scenario, year, change, change_lower, change_upper,
          true as is_projected
      from scenario_effects
      where measure != 'death_rate' and age in (0, 40, 65)
      order by all
