# The coverage of every default 95% interval, in simulated surveys of known abundance. The target is
# 94% or more, within two Monte Carlo errors. Arguments: the number of surveys of each design, and a
# pattern for the designs to run.
library(cetastat)
source("data-raw/distance-simulate.R")
source("tests/testthat/helper-distance-coverage.R")

arguments <- commandArgs(trailingOnly = TRUE)
n_surveys <- as.integer(c(arguments, 1000)[1])

# Line transects, strips and an estimated g(0), with the effort of Zerbini et al.
porpoise_design <- function() {
  data <- simulate_porpoise()
  truth <- c(
    North = sum(porpoise_truth[c("MWB_North", "Inlets_North")]),
    South = porpoise_truth[["MWB_South"]], Total = sum(porpoise_truth)
  )
  abundance_coverage(
    truth, fit_detection(data$survey, truncation = 1.5, formula = ~beaufort), data$strips,
    estimate_g0(data$historic, data$survey, truncation = 1.5),
    regions = data$regions
  )
}

# `strata` of `k` transects, on which `n` sightings are expected in all.
line_design <- function(k, n, strata = 1, key = "hn", g0 = NULL) {
  function() {
    fit <- fit_detection(clumped_survey(k, n / strata, strata, key), 1, key)
    truth <- c(Total = 1000 * strata / if (is.null(g0)) 1 else g0[["estimate"]])
    if (!is.null(g0)) g0[["estimate"]] <- min(rlnorm(1, log(g0[[1]]), g0[[2]] / g0[[1]]), 1)
    c(abundance_coverage(truth, fit, g0 = g0), detection_coverage(fit))
  }
}

strip_design <- function(k) {
  function() {
    strips <- data.frame(
      Region.Label = "Inlets", Area = 10 * k, Sample.Label = seq_len(k), Covered = 1,
      count = rnbinom(k, mu = 10, size = 3)
    )
    abundance_coverage(c(Inlets = 100 * k), fit_detection(clumped_survey(12, 40), 1), strips)
  }
}

# A historic survey of `k` transects in each of two states, the second with a g(0) of 0.4.
historic_design <- function(k) {
  function() {
    historic <- rbind(
      cbind(clumped_survey(k, 60), beaufort = 0), cbind(clumped_survey(k, 24), beaufort = 1)
    )
    historic$Sample.Label <- paste(historic$beaufort, historic$Sample.Label)
    historic$Effort <- ave(historic$Effort, historic$beaufort, FUN = function(x) {
      x / sum(unique(x))
    })
    g0 <- estimate_g0(historic, c(`0` = 1, `1` = 3), truncation = 1)
    c(
      if (g0$estimate <= 1) {
        fit <- fit_detection(clumped_survey(30, 100), 1)
        abundance_coverage(c(Total = 1000 / 0.55), fit, g0 = g0)
      },
      g0 = covers(as.data.frame(g0)[3, ], 0.55)
    )
  }
}

designs <- list(
  "porpoises" = porpoise_design,
  "1 stratum of 2, 60 sightings" = line_design(2, 60),
  "1 stratum of 3, 60 sightings" = line_design(3, 60),
  "1 stratum of 5, 60 sightings" = line_design(5, 60),
  "1 stratum of 12, 60 sightings" = line_design(12, 60),
  "3 strata of 2, 90 sightings" = line_design(2, 90, 3),
  "3 strata of 3, 90 sightings" = line_design(3, 90, 3),
  "3 strata of 5, 90 sightings" = line_design(5, 90, 3),
  "1 stratum of 3, 12 sightings" = line_design(3, 12),
  "1 stratum of 20, 12 sightings" = line_design(20, 12),
  "hazard-rate, 20 transects, 25 sightings" = line_design(20, 25, key = "hr"),
  "hazard-rate, 20 transects, 80 sightings" = line_design(20, 80, key = "hr"),
  "g(0) of 0.9, SE 0.1" = line_design(30, 200, g0 = c(estimate = 0.9, se = 0.1)),
  "2 strips" = strip_design(2), "5 strips" = strip_design(5),
  "historic, 3 transects a state" = historic_design(3),
  "historic, 15 transects a state" = historic_design(15)
)

cat("Percent covered in", n_surveys, "surveys, with its Monte Carlo standard error\n")
for (name in grep(c(arguments[-1], "")[1], names(designs), value = TRUE)) {
  set.seed(1)
  # A survey too poor to analyse is refused, and gives no interval.
  covered <- unlist(replicate(n_surveys, simplify = FALSE, tryCatch(
    suppressMessages(suppressWarnings(designs[[name]]())),
    cetastat_error = function(error) NULL
  )))
  cat("\n", name, "\n", sep = "")
  print(noquote(tapply(100 * covered, names(covered), function(x) {
    sprintf("%.1f (%.1f)", mean(x), sd(x) / sqrt(length(x)))
  })))
}
