def model(dbt, session):
    dbt.config(materialized="reusable_table")
    return dbt.ref("observed_death_rates").aggregate("max(death_rate) as level")
