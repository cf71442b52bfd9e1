def model(dbt, session):
    """Downstream of the rates, but its input is the same whatever they are."""
    dbt.config(materialized="reusable_table")
    return dbt.ref("sexes").aggregate("count(*) as sex_count")
