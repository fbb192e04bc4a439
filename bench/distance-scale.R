# Time and memory of the detection fit and the bootstrap at 1,000, 10,000 and 100,000 sightings,
# with ten sightings a transect and a thousand a stratum; then two threads against one.
#
# Each size and model runs in a fresh R process. Memory is the rise in its peak resident size over
# the fit and the bootstrap (Linux only). Time is CPU time, except for the threads.
library(cetastat)
options(width = 120)

simulate_sightings <- function(n) {
  set.seed(1)
  transect <- sample.int(n / 10, n, replace = TRUE)
  beaufort <- transect %% 4
  glare <- stats::runif(n)
  sigma <- exp(-0.4 - 0.1 * beaufort - 0.2 * glare)
  data.frame(
    Region.Label = (transect - 1) %/% 100, Area = 5000, Sample.Label = transect,
    Effort = 20 + transect %% 7, beaufort = beaufort, glare = glare,
    size = 1 + stats::rpois(n, 0.5),
    distance = sigma * stats::qnorm(stats::runif(n, 0.5, stats::pnorm(1.5 / sigma)))
  )
}

measure <- function(data, model, n_boot) {
  source("bench/helpers/measure.R")
  fit <- function(data) do.call(cetastat::fit_detection, c(list(data, 1.5), model))
  cetastat::bootstrap_abundance(fit(data[1:500, ]), n_boot = 2, threads = 1)
  before <- peak_mb()
  repeats <- max(1, 1e4 / nrow(data))
  fitting <- cpu_seconds(for (i in seq_len(repeats)) detection <- fit(data)) / repeats
  resampling <- cpu_seconds(cetastat::bootstrap_abundance(detection, n_boot = n_boot, threads = 1))
  memory <- peak_mb() - before
  c(fit_ms = 1e3 * fitting, replicate_ms = 1e3 * resampling / n_boot, memory_mb = memory)
}

models <- list(
  "half-normal" = list(),
  "half-normal ~ factor" = list(formula = ~ factor(beaufort)),
  "half-normal ~ factor + continuous" = list(formula = ~ factor(beaufort) + glare),
  "hazard-rate" = list(key = "hr"),
  "hazard-rate ~ factor + continuous" = list(key = "hr", formula = ~ factor(beaufort) + glare)
)
n_boot <- c(1000, 1000, 100, 100, 10)
steps <- expand.grid(sightings = c(1e3, 1e4, 1e5), model = seq_along(models))
results <- t(mapply(function(n, i) {
  callr::r(measure, list(simulate_sightings(n), models[[i]], n_boot[i]))
}, steps$sightings, steps$model))
print(row.names = FALSE, data.frame(
  model = names(models)[steps$model], sightings = as.integer(steps$sightings),
  n_boot = n_boot[steps$model], signif(results, 3)
))

detection <- fit_detection(simulate_sightings(1000), 1.5, key = "hr")
elapsed <- vapply(1:2, function(threads) {
  min(replicate(3, system.time(
    bootstrap_abundance(detection, n_boot = 10000, seed = 1, threads = threads)
  )[["elapsed"]]))
}, 0)
cat(sprintf(
  "\n10,000 hazard-rate replicates: %.2f s on one thread, %.2f s on two; ratio %.2f (target 1.7)\n",
  elapsed[1], elapsed[2], elapsed[1] / elapsed[2]
))
