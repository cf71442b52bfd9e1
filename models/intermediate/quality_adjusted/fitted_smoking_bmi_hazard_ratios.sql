-- One row per population, variant, age band, smoking status and BMI class.
{{ unpack(ref('fit_quality_adjusted'), 'hazard_ratios') }}
