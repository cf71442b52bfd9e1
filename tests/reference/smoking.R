# Reference values for the smoking and quality-adjusted analyses. From the project's root:
#   folder=$(mktemp -d) && python -m tests.support.smoking_samples "$folder" &&
#     Rscript tests/reference/smoking.R "$folder" > tests/reference/smoking.json
suppressMessages({library(MASS); library(survey)})
sample <- function(name) read.csv(file.path(commandArgs(TRUE), paste0(name, ".csv")), na.strings = "")
tight <- glm.control(epsilon = 1e-11, maxit = 100)
estimates <- function(fit, kept = TRUE) {
  list(coefficients = unname(coef(fit)[kept]), errors = unname(sqrt(diag(vcov(fit)))[kept]))
}
negative_binomial <- function(fit) c(estimates(fit), dispersion = 1 / fit$theta)
result <- list()

cells <- aggregate(cbind(deaths, exposure) ~ age + birth_cohort + years_smoked_before_40,
                   subset(sample("lung_cancer_deaths"), age < 85), sum)
by_smoking <- deaths ~ 0 + factor(age) + log(years_smoked_before_40) + offset(log(exposure))
fit <- glm.nb(by_smoking, cells, control = tight)
result$smoking <- negative_binomial(fit)
result$smoking$clustered_errors <- estimates(svyglm(
  by_smoking, svydesign(~birth_cohort, weights = ~1, data = cells),
  family = negative.binomial(fit$theta), start = coef(fit), control = tight
))$errors
most_deaths <- names(which.max(tapply(cells$deaths, cells$birth_cohort, sum)))
cells$cohort <- relevel(factor(cells$birth_cohort), most_deaths)
result$cohorts <- negative_binomial(
  glm.nb(deaths ~ 0 + factor(age) + cohort + offset(log(exposure)), cells, control = tight)
)

panel <- transform(subset(sample("mortality_panel"), sex == "male"),
                   lung = 1000 * lung_cancer_deaths / exposure, trend = year - 2003)
# Noise of 3%, so that there is a dispersion to estimate.
panel$other <- round((panel$all_deaths - panel$lung_cancer_deaths) * (1 + 0.03 * sin(seq_len(nrow(panel)))))
fit <- glm.nb(other ~ factor(age) + factor(year) + area + area:trend + factor(age):lung + lung:trend +
                offset(log(exposure)), panel)
result$factors <- unname(coef(fit)[grep("age.*:lung", names(coef(fit)))])

adults <- sample("nhanes_adults")
groups <- t(outer(c("never", "former_10_years_or_more", "former_under_10_years", "current"),
                  c("normal", "overweight", "obese_1", "obese_2"), paste))
adults <- transform(adults, group = factor(paste(smoking_status, bmi_class), groups),
                    black = race == "black", other = race %in% c("hispanic", "other"),
                    college = has_college_degree == "True", died = died == "True",
                    sixtieth = 12 * (59.5 - age), end = months_from_exam + 0.5,
                    band = cut(age, c(seq(25, 65, 5), 71), right = FALSE))
for (variant in c("main", "education_adjusted", "all_deaths")) for (from_age in c(18, 60)) {
  delay <- if (variant == "all_deaths") 0 else 48
  rows <- if (from_age == 18) {
    transform(adults, start = delay, stop = pmin(end, sixtieth), event = died & end < sixtieth)
  } else {
    transform(adults, start = pmax(delay, sixtieth), stop = end, event = died)
  }
  design <- subset(svydesign(~psu, strata = ~stratum, weights = ~weight, data = rows, nest = TRUE),
                   !is.na(group) & !is.na(band) & stop > start)
  model <- Surv(start, stop, event) ~ group + black + other + strata(band)
  if (variant == "education_adjusted") model <- update(model, ~ . + college)
  result[[paste(variant, from_age)]] <- estimates(svycoxph(model, design), 1:15)
}

design <- svydesign(~psu, strata = ~stratum, weights = ~weight, data = sample("meps_adults"), nest = TRUE)
result$utility <- estimates(svyglm(
  utility ~ is_current_smoker + factor(bmi_class, c("normal", "overweight", "obese_1", "obese_2")) +
    age * is_male + I(age^2) + I(age^3) + race + income,
  subset(design, !is.na(bmi_class))
), 2:5)
cat(jsonlite::toJSON(result, auto_unbox = TRUE, digits = 9, pretty = TRUE), "\n")
