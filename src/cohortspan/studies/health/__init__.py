"""Healthy life expectancy, after Cao (2016)."""
