# python -m tests.support.survival_sample | Rscript tests/reference/prevalence.R \
#   > tests/reference/prevalence.json
suppressMessages(library(survey))
options(survey.lonely.psu = "adjust")

people <- read.csv(file("stdin"))
design <- svydesign(~psu, strata = ~stratum, weights = ~weight, data = people, nest = TRUE)
shares <- svyby(~exposed, ~ group + in_domain, design, svymean)
rownames(shares) <- NULL
cat(jsonlite::toJSON(shares, digits = 12, pretty = TRUE), "\n", sep = "")
