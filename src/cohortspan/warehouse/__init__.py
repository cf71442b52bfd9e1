"""Land extracts, check them, run dbt and publish releases."""
