# How often an assessment says "within" when true deaths equal the PBR that it computed, which is
# the hardest case, for every kind of abundance crossed with every kind of entanglement input.
# Usage: Rscript bench/assessment-calibration.R [surveys of each kind]
library(cetastat)
options(width = 120, cetastat.threads = 1)
`%||%` <- rlang::`%||%`
source("tests/testthat/helper-calibration.R")
n_surveys <- as.integer(c(commandArgs(TRUE), 150)[1])

set.seed(1)
surveys <- rep(names(abundance_kinds), n_surveys)
stocks <- lapply(surveys, function(kind) {
  suppressMessages(suppressWarnings(abundance_kinds[[kind]]()))
})
runs <- do.call(rbind, lapply(names(entanglement_kinds), function(kind) {
  data.frame(kind, surveys, t(vapply(stocks, assess_simulated, logical(3), kind)))
}))
# A rule that never cleared a stock would pass, so show too how often a safe one is cleared.
cleared <- vapply(names(entanglement_kinds), function(kind) {
  mean(vapply(head(stocks, 105), assess_simulated, logical(3), kind, ratio = 0.25)["within", ])
}, 0)

percent_by <- function(group) {
  group <- factor(group, unique(group))
  round(100 * rowsum(runs[-(1:2)] + 0, group) / tabulate(group), 1)
}
cat(sprintf("Percent of %d runs:\n", length(stocks)))
print(cbind(percent_by(runs$kind), within_at_a_quarter = round(100 * cleared)))
print(percent_by(runs$surveys))
cells <- percent_by(paste(runs$kind, "with", runs$surveys))
cat(sprintf("\nThe worst of %d pairs, of %d runs each:\n", nrow(cells), n_surveys))
print(cells[which.max(cells$within), ])

two_errors <- 200 * sqrt(0.05 * 0.95 / length(stocks))
by_kind <- percent_by(runs$kind)
stopifnot(by_kind$within <= 5 + two_errors, by_kind$covered >= 94 - two_errors)
