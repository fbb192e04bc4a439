# How often the 95% interval of abundance_trend() holds the true growth, and how wide it is, beside
# lm() on the log estimates.
# Usage: Rscript bench/trend-coverage.R [series of each kind]
library(cetastat)
options(width = 120)
n_series <- as.integer(c(commandArgs(TRUE), 1000)[1])
growth <- 0.98

# `between` is the real SD between years, and `shared` that of an error common to the first half of
# the years, as when they were surveyed from one ship.
kind <- function(year, cv, between = 0, shared = 0) mget(c("year", "cv", "between", "shared"))
kinds <- list(
  "3 years, CV 0.3" = kind(c(0, 5, 10), 0.3),
  "5 years, CV 0.1, SD 0.2 between" = kind(0:4, 0.1, 0.2),
  "8 years, CVs 0.05 and 0.5" = kind(0:7, c(0.05, 0.5)),
  "8 years, CVs 0.05 and 0.5, SD 0.15 between" = kind(0:7, c(0.05, 0.5), 0.15),
  "20 years, CV 0.2, SD 0.1 between" = kind(0:19, 0.2, 0.1),
  "10 years of joint draws, half sharing an error" = kind(0:9, 0.1, 0.05, 0.3)
)

simulate_intervals <- function(year, cv, between, shared) {
  n <- length(year)
  errors <- function(draws) {
    own <- matrix(rnorm(draws * n, 0, sqrt(log1p(cv^2))), draws, n, byrow = TRUE)
    own + outer(rnorm(draws, 0, shared), seq_len(n) <= n / 2)
  }
  estimate <- 1000 * growth^year * exp(rnorm(n, 0, between) + drop(errors(1)))
  series <- if (shared > 0) {
    `colnames<-`(exp(errors(500)) %*% diag(estimate), year)
  } else {
    data.frame(year, estimate, cv)
  }
  trend <- suppressWarnings(abundance_trend(series))
  c(log(c(trend$lcl, trend$ucl)), confint(lm(log(estimate) ~ year), 2))
}

set.seed(1)
results <- t(vapply(kinds, function(kind) {
  limits <- replicate(n_series, do.call(simulate_intervals, kind))
  covers <- function(row) 100 * mean(limits[row, ] < log(growth) & limits[row + 1, ] > log(growth))
  width <- function(row) median(limits[row + 1, ] - limits[row, ])
  c(covered = covers(1), covered_by_lm = covers(3), width_over_lm = width(1) / width(3))
}, numeric(3)))
print(round(results, 2))
stopifnot(results[, "covered"] > 94 - 200 * sqrt(0.05 * 0.95 / n_series))
