"""Healthy life expectancy: surveys, a model of their prevalence, and Sullivan's method."""
