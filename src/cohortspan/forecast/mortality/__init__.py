"""All-cause death rates and life expectancy, observed and projected."""
