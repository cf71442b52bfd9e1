"""The one forecast: life tables, mortality, health, risks, scenarios and backtests. No I/O."""
