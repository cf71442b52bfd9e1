# python -m tests.support.panel_models | Rscript tests/reference/weight_change.R > tests/reference/weight_change.json
suppressMessages({library(nnet); library(survey)})

rows <- read.csv(file("stdin"), na.strings = "")
for (name in c("died", "is_followed", "is_traced", "could_return", "has_returned")) {
  rows[[name]] <- rows[[name]] == "True"
}
changes <- c("stable", "large_loss", "small_loss", "small_gain", "large_gain")
classes <- c("normal", "underweight", "overweight", "obese_1", "obese_2")
rows <- transform(rows,
  weight_change = factor(weight_change, changes),
  previous_weight_change = factor(previous_weight_change, changes),
  baseline_class = factor(baseline_class, classes),
  interval = factor(interval_number)
)
prior_change <- multinom(weight_change ~ interval + baseline_class + previous_weight_change,
  droplevels(subset(rows, interval_number > 1)), trace = FALSE, reltol = 1e-14, maxit = 2000)
no_history <- update(prior_change, . ~ interval)
rows <- droplevels(subset(rows, is_followed))

varying <- c("marital_status", "log_income", "log_wealth", "smoking_status", "is_active",
             "has_disease", "new_diagnosis", "poor_health")
# Everyone simulated is married at entry, when a diagnosis and a new one are the same thing.
baseline <- c("sex", "baseline_age", "race", "education",
              paste0("baseline_", setdiff(varying, "new_diagnosis")))
baseline <- Filter(function(name) length(unique(rows[[name]])) > 1, baseline)
history <- c("interval", baseline, "baseline_class", "previous_weight_change")
lagged <- paste0("prior_", varying)

chance_of_change <- function(terms) {
  fit <- multinom(reformulate(terms, "weight_change"), rows,
                  trace = FALSE, reltol = 1e-14, maxit = 5000)
  fitted(fit)[cbind(seq_len(nrow(rows)), as.integer(rows$weight_change))]
}
staying <- function(outcome, at_risk) {
  chance <- function(terms) {
    fitted(glm(reformulate(c(terms, "weight_change"), outcome), binomial, rows[at_risk, ]))
  }
  replace(rep(1, nrow(rows)), at_risk, chance(history) / chance(c(history, varying)))
}
so_far <- function(x) ave(x, rows$person, FUN = cumprod)
treatment <- so_far(chance_of_change(history) / chance_of_change(c(history, lagged)))
returned <- ave(staying("has_returned", rows$could_return), rows$person,
                FUN = function(x) c(1, head(x, -1)))
censoring <- so_far(staying("is_traced", rep(TRUE, nrow(rows))) * returned)
rows <- transform(rows, treatment = treatment, censoring = censoring)[rows$is_traced, ]

# One row per person-month. A part of a month weighs that much less.
months <- pmax(round((rows$stop_years - rows$start_years) * 12, 6), 1)
alive <- months - rows$died
index <- rep(seq_len(nrow(rows)), ceiling(alive))
survived <- transform(rows[index, ], died = FALSE,
                      part = pmin(alive[index] - sequence(ceiling(alive)) + 1, 1))
pooled <- rbind(survived, transform(subset(rows, died), part = 1))
design <- svydesign(~person, weights = ~ I(part * treatment * censoring), data = pooled)
structural <- svyglm(reformulate(c(history, "weight_change"), "died"), design,
                     family = quasibinomial, epsilon = 1e-12)
cox <- coxph(reformulate(c("strata(interval)", history[-1], lagged, "weight_change"),
                         "Surv(start_years, stop_years, died)"), rows, cluster = person)

exposures <- function(fit) {
  kept <- grep("baseline_class|weight_change", names(coef(fit)))
  list(coefficients = unname(coef(fit)[kept]), standard_errors = unname(sqrt(diag(vcov(fit)))[kept]))
}
cat(jsonlite::toJSON(digits = 8, pretty = TRUE, auto_unbox = TRUE, list(
  versions = sapply(c("nnet", "survey", "survival"), function(p) paste(p, packageVersion(p))),
  weight_deviations = sapply(rows[c("treatment", "censoring")], sd),
  marginal_structural = exposures(structural),
  cox = exposures(cox),
  prior_change = list(
    coefficients = as.vector(t(coef(prior_change)[, -seq_len(ncol(coef(no_history)))])),
    likelihood_ratio = deviance(no_history) - deviance(prior_change)
  )
)), "\n", sep = "")
