"""Forecasts of life expectancy and healthy years from cohort smoking and obesity."""
