# How often the 95% interval of a surface's total holds the truth, beside dsm's. Groups are a
# Poisson process with one peak, and detection narrows with the sea state.
# Usage: Rscript bench/surface-coverage.R [surveys]
library(cetastat)
suppressMessages(library(dsm))
options(cli.progress_show_after = Inf, cetastat.threads = 1)
source("bench/helpers/measure.R")
source("tests/testthat/helper-surface.R")

one_survey <- function(seed) {
  set.seed(seed)
  survey <- simulate_surface_survey()
  grid <- survey$grid
  detection <- fit_detection(survey$observations, 2, formula = ~beaufort)
  surface <- fit_surface(count ~ s(x, y), detection, survey$segments, survey$observations,
    n.chains = 1, n.iter = 1500, check = FALSE
  )
  ours <- surface_abundance(surface, grid)
  detection <- mrds::ddf(
    dsmodel = ~ mcds(key = "hn", formula = ~beaufort), data = survey$observations,
    meta.data = list(width = 2)
  )
  model <- dsm(count ~ s(x, y), detection, survey$segments, survey$observations, family = tw())
  theirs <- summary(dsm_var_gam(model, grid, grid$area))
  spread <- exp(qnorm(0.975) * sqrt(log1p(theirs$cv^2)))
  rbind(
    cetastat = unlist(as.data.frame(ours)[c("abundance", "lcl", "ucl")]),
    dsm = theirs$pred.est * c(1, 1 / spread, spread)
  ) / survey$truth
}

n <- as.integer(c(commandArgs(TRUE), 500)[1])
runs <- simplify2array(lapply(seq_len(n), function(seed) quietly(one_survey(seed))))
cat(n, "surveys\n")
print(digits = 3, cbind(
  covers = rowMeans(runs[, 2, ] <= 1 & 1 <= runs[, 3, ]), too_high = rowMeans(runs[, 2, ] > 1),
  estimate_over_truth = rowMeans(runs[, 1, ]), width = rowMeans(runs[, 3, ] - runs[, 2, ])
))
