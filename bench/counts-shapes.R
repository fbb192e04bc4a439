# Smallest bulk ESS per CPU second, warm-up included, for cetastat, JAGS and Stan on models of many
# shapes; and cetastat's largest R-hat with its default settings. One thread throughout.
# Usage: Rscript bench/counts-shapes.R [pattern of shape names]
library(cetastat)
options(cli.progress_show_after = Inf, cetastat.threads = 1)
source("bench/helpers/count-shapes.R")
source("bench/helpers/stan-data.R")

# `draws` is evaluated here, to an array of iterations, chains and parameters.
ess_per_second <- function(draws) {
  seconds <- cpu_seconds(draws)
  ess <- apply(draws, 3, function(x) suppressWarnings(posterior::ess_bulk(x)))
  min(replace(ess, is.na(ess), 1)) / seconds
}

as_draws <- function(chains) unclass(posterior::as_draws_array(chains))

# JAGS starts where cetastat's adaptation ended, which spares it a burn-in.
jags_draws <- function(jags, nodes) {
  twin <- rjags::jags.model(
    textConnection(jags$code), jags$data, jags$inits, n.adapt = 500, quiet = TRUE
  )
  as_draws(rjags::coda.samples(twin, nodes, n.iter = 4000, progress.bar = "none"))
}

stan_draws <- function(program, data) {
  fit <- suppressWarnings(
    rstan::sampling(program, data, chains = 1, warmup = 500, iter = 1750, seed = 1, refresh = 0)
  )
  draws <- as.array(fit)
  draws[, , !grepl("^(standard|lp__)", dimnames(draws)[[3]]), drop = FALSE]
}

program <- rstan::stan_model(
  "bench/helpers/counts.stan", boost_lib = if (dir.exists("/usr/include/boost")) "/usr/include"
)
cat(sprintf("%-32s %9s %8s %8s %7s %6s\n", "ESS/s", "cetastat", "JAGS", "Stan", "ratio", "R-hat"))
for (name in grep(c(commandArgs(TRUE), "")[1], names(count_shapes), value = TRUE)) {
  shape <- make_shape(name)
  seconds <- cpu_seconds(fit <- do.call(zip_fit, c(shape, seed = 1, check = FALSE)))
  draws <- as_draws(fit)
  ours <- min(apply(draws, 3, posterior::ess_bulk)) / seconds

  model <- do.call(zip_model, c(shape, n.chains = 1, seed = 1))
  jags <- as_jags(model)
  data <- stan_data(model)
  peers <- c(
    ess_per_second(jags_draws(jags, unique(model$spec$parameters$stem))),
    ess_per_second(stan_draws(program, data))
  )
  cat(sprintf(
    "%-32s %9.0f %8.2f %8.2f %7.0f %6.3f\n",
    name, ours, peers[1], peers[2], ours / max(peers), max(apply(draws, 3, posterior::rhat))
  ))
}
