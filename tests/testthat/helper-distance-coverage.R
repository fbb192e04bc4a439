# Surveys of known abundance, for the tests and for bench/distance-coverage.R.

true_curves <- list(
  hn = list(coefficients = log(0.45), g = function(x) exp(-x^2 / (2 * 0.45^2))),
  hr = list(coefficients = log(c(3, 0.45)), g = function(x) -expm1(-(x / 0.45)^-3))
)

# Each stratum holds 1,000 animals, and has `k` transects of unequal length on which `n` sightings
# are expected within a distance of 1. Density varies between transects with a CV of 0.58.
clumped_survey <- function(k, n, strata = 1, key = "hn") {
  g <- true_curves[[key]]$g
  stratum <- rep(seq_len(strata), each = k)
  share <- rgamma(k * strata, 6)
  effort <- share / ave(share, stratum, FUN = sum) * n / (2 * integrate(g, 0, 1)$value)
  on <- rep(seq_along(effort), rnbinom(length(effort), mu = 2 * effort, size = 3))
  distance <- runif(length(on))
  seen <- runif(length(on)) < g(distance)
  rows <- c(on[seen], setdiff(seq_along(effort), on[seen]))
  data.frame(
    Region.Label = stratum[rows], Area = 1000, Sample.Label = rows, Effort = effort[rows],
    distance = distance[seen][seq_along(rows)]
  )
}

covers <- function(table, truth) {
  (table$lcl <= truth & truth <= table$ucl) %in% TRUE
}

# Whether each interval covers the `truth`, which is named by label.
abundance_coverage <- function(truth, ..., n_boot = 400) {
  analytic <- as.data.frame(estimate_abundance(...))
  rows <- match(names(truth), analytic$label)
  boot <- cetastat:::bootstrap_intervals(bootstrap_abundance(..., n_boot = n_boot, threads = 1))
  c(
    analytic = setNames(covers(analytic[rows, ], truth), names(truth)),
    bootstrap = setNames(covers(boot[rows, ], truth), names(truth))
  )
}

detection_coverage <- function(fit) {
  truth <- true_curves[[fit$model$key]]
  terms <- as.data.frame(fit)
  c(
    setNames(covers(terms, truth$coefficients), sub(":.*", "", terms$term)),
    p = covers(predict(fit)[1, ], integrate(truth$g, 0, 1)$value)
  )
}
