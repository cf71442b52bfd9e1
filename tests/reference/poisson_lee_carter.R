# Fits Poisson Lee-Carter with gnm to a CSV of year, age, deaths and exposure on standard input.
# From the project's root:
#   python -m tests.support.death_counts | Rscript tests/reference/poisson_lee_carter.R \
#     > tests/reference/poisson_lee_carter.json
suppressMessages(library(gnm))
cells <- transform(read.csv(file("stdin")), age = factor(age), year = factor(year))
set.seed(1)
seconds <- system.time(
  fit <- gnm(deaths ~ Mult(age, year), eliminate = age, offset = log(exposure),
             family = poisson, data = cells, verbose = FALSE)
)[["elapsed"]]
stopifnot(fit$converged)
last_year <- cells$year == tail(levels(cells$year), 1)
cat(jsonlite::toJSON(
  list(deviance = deviance(fit), seconds = seconds,
       last_log_rates = unname(log(fitted(fit) / cells$exposure)[last_year])),
  auto_unbox = TRUE, digits = 10
), "\n")
