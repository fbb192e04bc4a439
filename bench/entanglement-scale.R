# Time and memory of incident matching and of the interview bootstrap, in tenfold steps.
# Usage: Rscript bench/entanglement-scale.R
library(cetastat)
source("bench/helpers/measure.R")

sizes <- c(1000L, 10000L, 100000L)

# The growth of a fresh process's peak resident memory, which counts what C++ holds too (Linux).
peak_megabytes <- function(reports, interviews) {
  callr::r(args = list(reports, interviews), function(reports, interviews) {
    source("bench/helpers/measure.R")
    cetastat::match_incidents(reports[1, ], interviews[1, ])
    before <- peak_mb()
    cetastat::match_incidents(reports, interviews)
    round(peak_mb() - before, 1)
  })
}

# Each list has n records. The sea, or the span of years, grows with n, so that a record has about
# the same number of possible partners at every size.
two_lists <- function(n, grow) {
  side <- if (grow == "area") sqrt(n / 1000) else 0.3
  days <- if (grow == "area") 3650 else 0.365 * n
  records <- function() {
    data.frame(
      id = seq_len(n), species = sample(c("minke", "humpback"), n, replace = TRUE),
      lat = runif(n, -side, side), lon = runif(n, -side, side),
      date = as.Date("2019-01-01") - sample(days, n, replace = TRUE)
    )
  }
  interviews <- records()
  interviews$radius_km <- runif(n, 10, 40)
  interviews$date_precision <- sample(
    c("day", "month", "season", if (grow == "area") "year"), n,
    replace = TRUE
  )
  list(reports = records(), interviews = interviews)
}

matching_step <- function(n, grow) {
  lists <- two_lists(n, grow)
  run <- function() match_incidents(lists$reports, lists$interviews)
  found <- summary(run())
  data.frame(
    grow, records = n, pairs = sum(found$possible_pairs), m2_max = sum(found$m2_max),
    seconds = seconds_a_call(run), peak_mb = peak_megabytes(lists$reports, lists$interviews)
  )
}

bootstrap_step <- function(n, n_boot = 999) {
  fleet <- data.frame(region = seq_len(n / 100), vessels = 1000)
  interviews <- data.frame(region = fleet$region, whales = rnbinom(n, size = 0.3, mu = 0.3))
  run <- function() {
    extrapolate_interviews(whales ~ region, interviews, fleet, "bootstrap",
      n_boot = n_boot, seed = 1, threads = 1
    )
  }
  run()
  ours <- seconds_a_call(run)
  # survey holds a weight for each interview and replicate: 800 MB at the largest size.
  peer <- if (n <= 10000 && requireNamespace("survey", quietly = TRUE)) {
    seconds_a_call(function() {
      design <- survey::svydesign(~1, strata = ~region, weights = rep(10, n), data = interviews)
      replicated <- survey::as.svrepdesign(design, "subbootstrap", replicates = n_boot)
      survey::svytotal(~whales, replicated, return.replicates = TRUE)
    })
  } else {
    NA
  }
  data.frame(interviews = n, seconds = ours, survey_seconds = peer, ratio = peer / ours)
}

two_thread_gain <- function() {
  fleet <- data.frame(region = 1:20, vessels = 1e4)
  interviews <- data.frame(region = fleet$region, whales = rnbinom(20000, size = 0.5, mu = 5))
  elapsed <- function(threads) {
    min(replicate(3, system.time(extrapolate_interviews(
      whales ~ region, interviews, fleet, "bootstrap",
      seed = 1, threads = threads
    ))[["elapsed"]]))
  }
  elapsed(1) / elapsed(2)
}

steps <- function(step, ...) {
  table <- do.call(rbind, lapply(sizes, step, ...))
  table$time_step <- c(NA, table$seconds[-1] / table$seconds[-length(sizes)])
  table
}

set.seed(1)
cat("Incident matching: CPU seconds, and their ratio to the size before\n")
matching <- rbind(steps(matching_step, "area"), steps(matching_step, "years"))
print(matching, digits = 3, row.names = FALSE)
cat("\nInterview bootstrap, 999 replicates, 100 interviews a stratum, beside the survey package\n")
print(steps(bootstrap_step), digits = 3, row.names = FALSE)
cat(sprintf("\nBootstrap on two threads: %.2f times the speed of one\n", two_thread_gain()))
