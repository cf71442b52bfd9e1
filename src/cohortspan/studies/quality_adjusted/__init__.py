"""Quality-adjusted life expectancy at 18 by smoking and BMI (Stewart, Cutler and Rosen, 2009)."""
