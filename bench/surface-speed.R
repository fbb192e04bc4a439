# Density surfaces beside dsm. Usage: Rscript bench/surface-speed.R [dolphins | scale]
#
# Dolphins: elapsed seconds from dsm's tables to a map and a total with all of their uncertainty, at
# a smallest bulk ESS of 400, beside ds(), dsm() and dsm_var_gam(), which give only the total's.
# Scale: 50,000 segments and 100,000 cells, with the default chains on two threads.
library(cetastat)
options(cli.progress_show_after = Inf)
source("bench/helpers/measure.R")
source("tests/testthat/helper-surface.R")
parts <- if (length(commandArgs(TRUE)) > 0) commandArgs(TRUE) else c("dolphins", "scale")
elapsed <- function(code) system.time(code)[["elapsed"]]

if ("scale" %in% parts) {
  set.seed(1)
  survey <- simulate_surface_survey(lines = 100, segments_each = 500, cells_across = 317)
  seconds <- c(
    fit = elapsed({
      detection <- fit_detection(survey$observations, 2, formula = ~beaufort)
      surface <- fit_surface(count ~ s(x, y), detection, survey$segments, survey$observations,
        seed = 1, threads = 2
      )
    }),
    map = elapsed(map <- predict(surface, survey$grid, threads = 2)),
    total = elapsed(total <- surface_abundance(surface, survey$grid, threads = 2))
  )
  print(round(c(seconds, ess = min(summary(surface)$n.eff), peak_mb = peak_mb()), 1))
  print(cbind(as.data.frame(total)[2:5], truth = survey$truth))
}

if ("dolphins" %in% parts) {
  suppressMessages(library(dsm))
  utils::data("mexdolphins", package = "dsm")
  width <- max(distdata$distance)
  theirs <- function() {
    detection <- Distance::ds(distdata, width, key = "hr", adjustment = NULL)
    model <- dsm(count ~ s(x, y) + s(depth), detection, segdata, obsdata, family = tw())
    dsm_var_gam(model, preddata, preddata$area)
  }
  ours <- function(threads) {
    surface <- fit_surface(count ~ s(x, y) + s(depth), fit_detection(distdata, width, "hr", ~1),
      segdata, obsdata,
      n.chains = 2, n.iter = 1500, seed = 1, threads = threads
    )
    predict(surface, preddata, threads = threads)
    surface_abundance(surface, preddata, threads = threads)
    surface
  }
  best <- function(run) min(replicate(3, elapsed(quietly(run()))))
  seconds <- c(dsm = best(theirs), one = best(function() ours(1)), two = best(function() ours(2)))
  cat("Smallest ESS:", min(summary(quietly(ours(2)))$n.eff), "\n")
  print(rbind(seconds, ratio = seconds / seconds[["dsm"]]), digits = 3)
}
