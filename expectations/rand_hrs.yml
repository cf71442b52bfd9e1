- query: |
    select
        variable,
        wave,
        value,
        case variable
            when 'iwstat' then value in (0, 1, 4, 5, 6, 7, 9)
            when 'ragender' then value in (1, 2)
            when 'bmi' then value between 5 and 200
            when 'rabyear' then value between 1880 and 2030
            when 'radyear' then value between 1900 and 2100
            when 'iwendy' then value between 1992 and 2100
            when 'radmonth' then value between 1 and 12
            when 'iwendm' then value between 1 and 12
            when 'agey_e' then value between 10 and 120
            when 'agey_b' then value between 10 and 120
            else true
        end as is_possible
    from (select distinct variable, wave, value from extract where variable not in ('itot', 'atotb'))
    order by all
  place: [variable, wave, value]
  expectations:
    - name: possible_values
      type: expect_column_values_to_be_in_set
      kwargs: {column: is_possible, value_set: [true]}
      problem: a variable has a value that RAND does not give it
      remedy: Use RAND's own codes, and leave missing values empty

# Warnings reach the release, so they name no respondent.
- query: |
    select
        variable,
        wave,
        value,
        case
            when variable = 'raracem' then value in (1, 2, 3)
            when variable in ('raeduc', 'shlt', 'vgactx') then value in (1, 2, 3, 4, 5)
            when variable = 'mstat' then value in (1, 2, 3, 4, 5, 6, 7, 8)
            when variable in (
                'rahispan', 'smokev', 'smoken', 'vigact', 'diabe', 'cancre', 'lunge', 'hearte', 'stroke'
            ) then value in (0, 1)
            else true
        end as is_known
    from (select distinct variable, wave, value from extract where variable not in ('itot', 'atotb', 'bmi'))
    order by all
  place: [variable, wave, value]
  expectations:
    - name: known_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: is_known, value_set: [true]}
      problem: a covariate has an unknown code, which is read as missing
      severity: warning
