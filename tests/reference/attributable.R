# python -m tests.support.linked_nhis | Rscript tests/reference/attributable.R > tests/reference/attributable.json
# The three Cox models of Masters et al., for simulated men of all races.
suppressMessages(library(survey))

people <- read.csv(file("stdin"))
people$died <- people$died == "True"
men <- people$sex == "male"
mean_age <- weighted.mean(people$entry_age[men], people$weight[men])
spells <- survSplit(Surv(entry_age, exit_age, died) ~ ., transform(people, surveyed = entry_age),
                    cut = c(60, 75), episode = "band")
spells <- transform(
  spells,
  s = (surveyed - mean_age) / 10,
  obese_1 = as.numeric(bmi_class == "obese_1"),
  obese_2 = as.numeric(bmi_class == "obese_2"),
  # The youngest cohorts have too few deaths to stand alone.
  cohort = factor(pmin(birth_cohort, 1965))
)
design <- subset(
  svydesign(~psu, strata = ~stratum, weights = ~weight, data = spells, nest = TRUE), sex == "male"
)
base <- Surv(entry_age, exit_age, died) ~ race + education + income_group + marital_status + region
by_age <- update(base, . ~ . + obese_1:factor(band) + obese_2:factor(band))
formulas <- list(
  proportional = update(base, . ~ . + obese_1 + obese_2),
  age_groups = by_age,
  age_at_survey = update(by_age, . ~ . + cohort + s + I(s^2) + obese_1:s + obese_2:s)
)
# Class 2/3 at age 70, for a man surveyed at 62.
ratio <- function(formula) {
  fit <- svycoxph(formula, design)
  terms <- names(coef(fit))
  contrast <- (terms %in% c("obese_2", "factor(band)2:obese_2", "obese_2:factor(band)2")) +
    (terms %in% c("obese_2:s", "s:obese_2")) * (62 - mean_age) / 10
  c(sum(contrast * coef(fit)), sqrt(contrast %*% vcov(fit) %*% contrast))
}
cat(jsonlite::toJSON(digits = 10, pretty = TRUE, c(
  list(versions = sapply(c("survival", "survey"), function(p) paste(p, packageVersion(p)))),
  lapply(formulas, ratio)
)), "\n", sep = "")
