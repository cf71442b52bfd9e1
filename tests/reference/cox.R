# python -m tests.support.survival_sample | Rscript tests/reference/cox.R > tests/reference/cox.json
suppressMessages(library(survey))
options(survey.lonely.psu = "adjust")

people <- read.csv(file("stdin"))
design <- svydesign(~psu, strata = ~stratum, weights = ~weight, data = people, nest = TRUE)
domain <- subset(design, in_domain == 1)
late <- Surv(entry, exit, died) ~ exposed + score
stratified <- update(late, . ~ . + strata(group))
estimates <- function(fit) list(coefficients = unname(coef(fit)), covariance = unname(vcov(fit)))

baselines <- basehaz(
  coxph(stratified, people, weights = weight, robust = FALSE),
  centered = FALSE
)
cat(jsonlite::toJSON(digits = 12, pretty = TRUE, list(
  versions = sapply(c("survival", "survey"), function(p) paste(p, packageVersion(p))),
  from_zero = estimates(coxph(Surv(exit - entry, died) ~ exposed + score, people)),
  late_entry = estimates(coxph(late, people)),
  weighted = estimates(coxph(late, people, weights = weight, robust = FALSE)),
  stratified = estimates(coxph(stratified, people, weights = weight, robust = FALSE)),
  survey = estimates(svycoxph(late, design)),
  survey_stratified = estimates(svycoxph(stratified, design)),
  survey_domain = estimates(svycoxph(late, domain)),
  total = estimates(svytotal(~ exposed + score, design)),
  domain_total = estimates(svytotal(~ exposed + score, domain)),
  baselines = as.vector(tapply(baselines$hazard, baselines$strata, max))
)), "\n", sep = "")
