# python -m tests.support.bmi_sample | Rscript tests/reference/obesity.R > tests/reference/obesity.json
suppressMessages({library(survey); library(MASS)})

people <- transform(
  read.csv(file("stdin")),
  female = as.numeric(sex == "female"), died = died == "True", is_top_coded = is_top_coded == "True"
)
survey_of <- function(rows) {
  svydesign(~psu, strata = ~stratum, weights = ~weight, data = rows, nest = TRUE)
}
estimates <- function(values, covariance) {
  list(coefficients = unname(values), standard_errors = unname(sqrt(diag(covariance))))
}

# Age is in decades here, or optim stops short of the maximum.
moves <- transform(people, now = factor(level_now), decades = (age - 45) / 10)
modifiers <- with(moves, cbind(decades, decades^2, female))
classes <- outer(moves$level_10_years_ago, 1:3, "==") * 1
moves$x <- cbind(modifiers, classes, classes[, 1] * modifiers, classes[, 2] * modifiers,
                 classes[, 3] * modifiers)
colnames(moves$x) <- 1:15
moves$kept <- with(moves, !is.na(level_10_years_ago) & !is_top_coded)
tight <- list(reltol = 1e-16, maxit = 5000)
plain <- polr(now ~ x, moves[moves$kept, ], Hess = TRUE, control = c(tight, list(ndeps = rep(1e-5, 18))))
weighted <- svyolr(now ~ x, subset(survey_of(moves), kept), control = c(tight, list(ndeps = rep(1e-5, 18))))

# One row for each month at risk, which cohortspan never builds.
months <- people[rep(seq_len(nrow(people)), people$months_from_exam + people$died), ]
months$month <- sequence(people$months_from_exam + people$died) - 1
months <- transform(months, dies = as.numeric(died & month == months_from_exam),
                    attained = floor(age + (month + 6) / 12))
months$years <- months$attained - 35
hazard <- svyglm(
  dies ~ female + years + I(level_at_25 == 1) + I(level_at_25 >= 2) +
    I(level_now == 2) + I(level_now == 3) + I((level_now == 2) * years) + I((level_now == 3) * years) +
    factor(race, c("white", "black", "hispanic", "other")) +
    factor(education, c("less_than_high_school", "high_school", "some_college", "college")) +
    factor(smoking_status, c("never", "former", "current")),
  subset(survey_of(months),
         month >= 24 & attained >= 40 & attained <= 84 & !is_top_coded & !is.na(level_at_25)),
  family = quasibinomial(), control = glm.control(1e-14, 100)
)

cat(jsonlite::toJSON(digits = 12, pretty = TRUE, list(
  versions = sapply(c("MASS", "survey"), function(p) paste(p, packageVersion(p))),
  polr = estimates(c(coef(plain), plain$zeta), vcov(plain)),
  svyolr = estimates(c(weighted$coefficients, weighted$zeta), vcov(weighted)),
  svyglm = estimates(coef(hazard), vcov(hazard))
)), "\n", sep = "")
