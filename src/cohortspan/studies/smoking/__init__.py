"""The effect of cohort smoking on mortality, through lung cancer (Preston et al., section D)."""
