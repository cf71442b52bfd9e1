"""Deaths attributable to obesity, after Masters et al."""
