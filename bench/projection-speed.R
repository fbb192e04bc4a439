# project_stock() beside the same projection in vectorised R, and Wade's (1998) base case.
# Usage: Rscript bench/projection-speed.R
library(cetastat)
source("bench/helpers/measure.R")
options(cetastat.threads = 1)
cuts <- c(0, 0.3, 0.6, 0.9)

# As project_stock() does: over the range of depletion, and again at each end of it.
in_plain_r <- function(abundance, runs) {
  start <- abundance * rlnorm(runs, 0, sqrt(log1p(0.2^2)))
  rate <- 0.03 * abundance * rlnorm(runs, 0, sqrt(log1p(0.3^2))) / start
  one <- function(cut, capacity) {
    now <- start
    for (year in 1:50) {
      births <- rpois(runs, now * pmax(0.04 + 0.04 * (1 - now / capacity), 0))
      now <- pmax(now + births - rpois(runs, now * (0.04 + rate * (1 - cut))), 0)
      last <- c(quantile(now, c(0.5, 0.025, 0.975)), mean(now < start), mean(now > capacity / 2))
    }
    last
  }
  shares <- list(runif(runs, 0.2, 0.6), 0.2, 0.6)
  lapply(shares, function(share) sapply(cuts, one, start / share))[[1]]
}

ours <- function(abundance, runs) {
  project_stock(c(estimate = abundance, cv = 0.2), c(estimate = 0.03 * abundance, cv = 0.3), cuts,
    depletion = c(0.2, 0.6), n_draws = runs
  )
}

set.seed(1)
cases <- data.frame(abundance = c(100, 1000, 1e5, 1000), runs = c(1e4, 1e4, 1e4, 1e5))
timed <- t(mapply(cases$abundance, cases$runs, FUN = function(abundance, runs) {
  seconds <- cpu_seconds(found <- ours(abundance, runs))
  plain_seconds <- cpu_seconds(plain <- in_plain_r(abundance, runs))
  gap <- max(abs(t(summary(found)[c("p_decline", "p_recovered")]) - plain[4:5, ]))
  c(seconds = seconds, plain_r = plain_seconds, ratio = plain_seconds / seconds, largest_gap = gap)
}))
cat("Four options for 50 years, in CPU seconds, and the largest gap between their chances\n")
print(cbind(cases, round(timed, 3)))

wade <- expand.grid(cv = c(0.2, 0.8), percentile = c(0.2, 0.5))
wade$recovered <- mapply(wade$cv, wade$percentile, FUN = function(cv, percentile) {
  summary(project_stock(3000,
    capacity = 10000, years = 100, stochastic = FALSE, n_draws = 20000,
    removals = pbr_removals(cv, recovery = 1, percentile = percentile)
  ))$p_recovered
})
cat("\nWade's base case: the share of runs above half of capacity after 100 years\n")
print(wade)
