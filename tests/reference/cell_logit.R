# python -m tests.support.crossed_sample | Rscript tests/reference/cell_logit.R > tests/reference/cell_logit.json
suppressMessages({
  library(lme4)
  library(survey)
})

people <- read.csv(file("stdin"))
mixed <- glmer(
  outcome ~ decades + I(decades^2) + (1 | period) + (1 | cohort), people, binomial,
  control = glmerControl("bobyqa", tolPwrss = 1e-12, optCtrl = list(rhoend = 1e-9))
)
fixed <- svyglm(
  outcome ~ decades + I(decades^2) + factor(period) + factor(cohort),
  svydesign(~psu, strata = ~stratum, weights = ~weight, data = people, nest = TRUE),
  family = quasibinomial, control = glm.control(epsilon = 1e-12)
)
cat(jsonlite::toJSON(digits = 10, pretty = TRUE, list(
  versions = sapply(c("lme4", "survey"), function(p) paste(p, packageVersion(p))),
  mixed = list(
    coefficients = unname(c(fixef(mixed), ranef(mixed)$period[, 1], ranef(mixed)$cohort[, 1])),
    standard_deviations = unname(getME(mixed, "theta")[paste0(c("period", "cohort"), ".(Intercept)")])
  ),
  fixed = list(coefficients = unname(coef(fixed)), standard_errors = unname(SE(fixed)))
)), "\n", sep = "")
