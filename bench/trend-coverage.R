# How often the 95% interval of abundance_trend() holds the true growth, and how wide it is, beside
# lm() on the log estimates. Then how often that of project_stock() holds the stock's true future.
# Usage: Rscript bench/trend-coverage.R [series of each kind] [stocks of each kind]
library(cetastat)
options(width = 120)
n_series <- as.integer(c(commandArgs(TRUE), 1000)[1])
n_stocks <- as.integer(c(commandArgs(TRUE)[-1], 1000)[1])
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

# Each stock has chance births and deaths, and good and bad years whose effects last, with the SD
# `step`. The `scatter` is of animals that come and go, which passes. The `lag` is the
# correlation of one year's luck with the last's.
stock <- function(year, cv, step, scatter = 0, lag = 0) mget(names(formals()))
stocks <- list(
  "10 years, CV 0.02, no good or bad years" = stock(1:10, 0.02, 0),
  "10 years, CV 0.02, steps of 0.04" = stock(1:10, 0.02, 0.04),
  "30 years, CV 0.02, steps of 0.04" = stock(1:30, 0.02, 0.04),
  "30 years, CV 0.02, steps of 0.04 in runs" = stock(1:30, 0.02, 0.04, lag = 0.5),
  "5 surveys in 21 years, CV 0.2, steps of 0.06" = stock(0:4 * 5 + 1, 0.2, 0.06),
  "15 years, CV 0.05, scatter of 0.1" = stock(1:15, 0.05, 0, 0.1)
)
ahead <- c(5, 30)

simulate_future <- function(year, cv, step, scatter, lag) {
  n <- max(year) + max(ahead)
  luck <- stats::filter(rnorm(n, 0, step * sqrt(1 - lag^2)), lag, "recursive")
  size <- Reduce(function(now, luck) {
    change <- growth * exp(luck) - 1
    deaths <- max(0.04, -change)
    now + rpois(1, now * (deaths + change)) - rpois(1, now * deaths)
  }, luck, 1000, accumulate = TRUE)[-1]
  estimate <- size[year] * rlnorm(length(year), 0, sqrt(log1p(cv^2) + scatter^2))
  series <- data.frame(year, estimate, cv)
  truth <- size[max(year) + ahead]
  vapply(list(steady = 0, default = NULL), function(sd_growth) {
    future <- suppressMessages(suppressWarnings(project_stock(series, 0,
      years = max(ahead), n_draws = 500, threads = 1, sd_growth = sd_growth
    )))[ahead + 1, ]
    c(future$lcl <= truth & truth <= future$ucl, truth[2] < future$lcl[2])
  }, logical(3))
}

futures <- t(vapply(stocks, function(stock) {
  100 * c(rowMeans(replicate(n_stocks, do.call(simulate_future, stock)), dims = 2))
}, numeric(6)))
colnames(futures) <- outer(c(ahead, "below"), c("steady", "default"), paste, sep = "_")
cat("\nThe percentage of stocks inside the 95% interval after 5 and 30 years, and then below it\n")
print(round(futures, 1))
stopifnot(futures[, "30_default"] > 85 - 200 * sqrt(0.15 * 0.85 / n_stocks))
