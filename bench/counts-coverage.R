# How often the default 95% posterior intervals of a count model hold fixed true values. Covariates,
# random effects and counts are drawn afresh for each survey. Every fit counts, converged or not.
# The script fails if a parameter's coverage is more than two Monte Carlo errors below 94%.
# Usage: Rscript bench/counts-coverage.R [surveys] [pattern of designs]
library(cetastat)
options(cli.progress_show_after = Inf, cetastat.threads = 1)
source("bench/helpers/count-shapes.R")

arguments <- commandArgs(trailingOnly = TRUE)
n_surveys <- as.integer(c(arguments, 500)[1])

# Effort is in seconds, and depth in metres.
survey_rows <- function(n, n_sites) {
  rows <- simulate_design(n, n_sites)
  rows$season <- rep(c("fall", "spring"), each = n / 2)
  rows$block <- c("C", "N", "S")[1 + rows$site %% 3]
  rows$log_effort <- log(3600 * rows$effort)
  rows
}

one_species <- function(n, rate, size = Inf) {
  beta <- c(log(rate / 3600) + 0.5, 0.5, -0.005)
  list(truth = list(beta_y = beta, phi_y = 0.7), survey = function() {
    rows <- survey_rows(n, n)
    eta <- model.matrix(~ season + depth, rows) %*% beta + rows$log_effort
    rows$y <- draw_counts(eta, 0.7, size)
    list(y ~ season + depth + offset(log_effort), rows, ~1, if (size < Inf) "negbin" else "poisson")
  })
}

logistic <- function(n, n_sites) {
  truth <- list(beta_y = c(-0.2, 0.1), gamma_y = c(1.5, -0.5, -0.008))
  list(truth = truth, survey = function() {
    rows <- survey_rows(n, n_sites)
    eta <- model.matrix(~temperature, rows) %*% truth$beta_y + random_effect(rows$site, 0.5)
    rows$y <- draw_counts(eta, plogis(model.matrix(~ season + depth, rows) %*% truth$gamma_y))
    list(y ~ temperature + (1 | site), rows, ~ season + depth)
  })
}

linked <- function(n, n_sites) {
  truth <- list(
    beta_prey = c(0.5 - log(3600), -0.8, 0.6), alpha_whales = 0.5,
    beta_whales = -0.3 - 0.5 * log(3600), phi_prey = c(0.8, 0.6), phi_whales = c(0.5, 0.7)
  )
  list(truth = truth, survey = function() {
    rows <- survey_rows(n, n_sites)
    season <- 1 + (rows$season == "spring")
    prey <- model.matrix(~block, rows) %*% truth$beta_prey + random_effect(rows$site, 0.8)
    whales <- truth$beta_whales + truth$alpha_whales * prey + random_effect(rows$site, 0.5)
    rows$prey <- draw_counts(prey + rows$log_effort, truth$phi_prey[season])
    rows$whales <- draw_counts(whales + rows$log_effort, truth$phi_whales[season])
    list(list(
      prey ~ block + offset(log_effort) + (1 | site),
      whales ~ latent(prey) + offset(log_effort) + (1 | site)
    ), rows, ~season)
  })
}

designs <- list(
  "One species, 24 rows" = one_species(24, 1.5),
  "A scarce species, 60 rows" = one_species(60, 0.25),
  "Negative binomial, 60 rows" = one_species(60, 1.5, size = 1.5),
  "Logistic availability, 80 rows" = logistic(80, 10),
  "Linked, 9 sites, 54 rows" = linked(54, 9),
  "Linked, 42 sites, 252 rows" = linked(252, 42)
)

covered <- function(design, seed) {
  truth <- design$truth[order(names(design$truth), method = "radix")]
  fit <- do.call(zip_fit, c(design$survey(), list(
    n.chains = 1, n.adapt = 500, n.burnin = 0, n.iter = 3000, variable.names = names(truth),
    check = FALSE, seed = seed
  )))
  limits <- apply(as.matrix(fit), 2, quantile, c(0.025, 0.975))
  limits[1, ] <= unlist(truth) & unlist(truth) <= limits[2, ]
}

least <- 0.94 - 2 * sqrt(0.94 * 0.06 / n_surveys)
short <- character()
for (name in grep(c(arguments[-1], "")[1], names(designs), value = TRUE)) {
  set.seed(1)
  coverage <- rowMeans(sapply(seq_len(n_surveys), covered, design = designs[[name]]))
  cat("\n", name, "\n", sep = "")
  print(round(100 * coverage, 1))
  short <- c(short, sprintf("%s: %s", name, names(coverage)[coverage < least]))
}
if (length(short) > 0) stop("Coverage is too low for ", toString(short))
