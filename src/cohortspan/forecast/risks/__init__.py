"""Each birth cohort's smoking and BMI at every age, and the risks that they carry."""
