name: scenarios
title: What if
introduction: >-
  A scenario changes future smoking, weight or death rates, and is shown as its difference from the
  forecast. It follows an assumption through, and does not estimate what a policy would achieve.
needs: >-
  Scenarios need this population's smoking and weight, and their risks. Define your own in
  cohortspan.toml, under [scenarios.NAME].

# scenario_effects is named without `marts.`, so that the examples can stand in for it.
gist:
  - of_figure: scenario_effects
    sql: |
      select
          population, measure, year,
          list({'scenario': scenario, 'change': change} order by abs(change) desc, scenario) as figures
      from figure
      where age = 65 and sex = 'both'
      group by population, measure, year
      qualify measure = min(measure) over (partition by population)
          and year = arg_min(year, abs(year - 2050)) over (partition by population)
    text: >-
      {{ measure | label("measure") }} at 65 in {{ year }} would change by
      {% for each in figures[:4] -%}
      {{ "and " if loop.last and not loop.first }}{{ each.change | number("+z.2f") }}{{ " years" if loop.first }}
      under “{{ each.scenario | label("scenario") | in_sentence }}”{{ "." if loop.last else ", " }}
      {%- endfor %}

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
    title: What each scenario does to the years left
    caption: A change that reaches only the young does nothing for the old until they have aged.
    kind: dots
    controls: [measure, age, sex, year]
    initial: {age: 65, sex: both, year: 2050}
    along: {column: scenario}
    value: {column: change, title: Years more than in the forecast, format: .2f, reference: 0}
    series: sex
    rests_on: [death_rates, health_survey, surveyed_smoking, surveyed_bmi]
    needs: ""
    sql: |
      select
          population, measure, health_measure, age, sex, year, scenario,
          change, change_lower, change_upper
      from scenario_effects
      left join (
          select distinct population, 'healthy_years' as measure, health_measure
          from marts.healthy_life_expectancy
          where is_headline
      ) using (population, measure)
      where measure != 'death_rate' and age in (0, 40, 65)
      qualify year % 10 = 0 or year = max(year) over (partition by population)
      order by all

  - name: scenario_effects
    title: How the effects build up
    controls: [measure, age, sex, scenario]
    initial: {age: 65, sex: both}
    along: {column: year, title: Year}
    value: {column: change, title: Years more than in the forecast, format: .2f, reference: 0}
    series: scenario
    labels_last_value: true
    rests_on: [death_rates, health_survey, surveyed_smoking, surveyed_bmi]
    sql: |
      select
          population, measure, health_measure, age, sex, scenario, year,
          change, change_lower, change_upper, true as is_projected
      from scenario_effects
      left join (
          select distinct population, 'healthy_years' as measure, health_measure
          from marts.healthy_life_expectancy
          where is_headline
      ) using (population, measure)
      where measure != 'death_rate' and age in (0, 40, 65)
      order by all
