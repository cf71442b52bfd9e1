"""What Python dbt models run on: typed tables, worker processes and kept results."""
