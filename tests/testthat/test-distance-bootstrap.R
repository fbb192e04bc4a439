porpoise_replicates <- function(...) {
  boot <- bootstrap_abundance(
    fit_detection(porpoise$survey, 1.5, formula = ~beaufort), porpoise$strips,
    estimate_g0(porpoise$historic, porpoise$survey, truncation = 1.5),
    regions = porpoise$regions, ...
  )
  boot[c("totals", "parts", "g0", "failure")]
}

test_that("replicates depend on the seed, and not on the threads", {
  withr::local_seed(1)
  stream <- .Random.seed
  one <- porpoise_replicates(n_boot = 300, seed = 7, threads = 1)
  expect_identical(.Random.seed, stream)
  expect_identical(porpoise_replicates(n_boot = 300, seed = 7, threads = 2), one)
  expect_false(identical(porpoise_replicates(n_boot = 300, seed = 8, threads = 1), one))
  fewer <- porpoise_replicates(n_boot = 2, seed = 7, threads = 1)
  expect_identical(fewer$totals$values$abundance, one$totals$values$abundance[, 1:2])
  unseeded <- function() withr::with_seed(3, porpoise_replicates(n_boot = 1, threads = 1))
  expect_identical(unseeded(), unseeded())
})

test_that("a cluster gives the replicates that threads do", {
  local_cluster_plan()
  expect_identical(
    porpoise_replicates(n_boot = 300, seed = 7, backend = "future"),
    porpoise_replicates(n_boot = 300, seed = 7, threads = 2)
  )
})

test_that("a worker that dies gives a clear error", {
  cluster <- local_cluster_plan()
  fit <- fit_detection(porpoise$survey, 1.5)
  parallel::clusterEvalQ(cluster[2], {
    setHook(packageEvent("cetastat", "onLoad"), function(...) quit("no"))
  })
  expect_refusal(
    suppressWarnings(bootstrap_abundance(fit, backend = "future")), "worker", "Nothing was changed"
  )
  close(cluster[[2]]$con)
})

test_that("lines and strips are drawn apart, and pooled as in the estimate", {
  fit <- fit_detection(porpoise$survey, 1.5, formula = ~size)
  arguments <- list(fit, porpoise$strips, 0.5, 2, porpoise$regions)
  boot <- do.call(bootstrap_abundance, c(arguments, n_boot = 200, seed = 1, threads = 1))
  expect_equal(boot$estimate[1:3], do.call(estimate_abundance, arguments)$individuals[c(1, 3, 2)])

  parts <- as.data.frame(boot, what = "parts")
  wide <- parts[parts$label == "Inlets_North" & parts$part == "line", ]
  narrow <- parts[parts$part == "strip", ]
  expect_equal(wide$covered_area, 2 * 1.5 * 2 * wide$effort)
  expect_equal(narrow$individual_density, narrow$individuals / narrow$covered_area)
  expect_equal(is.na(wide$mean_size), wide$groups == 0)
  expect_true(any(wide$individual_density == 0))

  totals <- split(as.data.frame(boot)$abundance, as.data.frame(boot)$label)
  pooled <- (wide$covered_area * wide$individual_density + narrow$individuals) /
    (wide$covered_area + narrow$covered_area)
  expect_equal(totals$Inlets_North, 2000 * pooled / 0.5)
  expect_equal(totals$North, totals$Inlets_North + totals$MWB_North)
  expect_equal(totals$Total, totals$North + totals$South)
})

test_that("failed replicates keep their rows, and are counted once", {
  survey <- data.frame(
    Area = 10, Sample.Label = c(1, 1, 2, 3), Effort = 1, distance = c(0.2, 0.5, 0, NA)
  )
  warnings <- capture_warnings(
    boot <- suppressMessages(
      bootstrap_abundance(fit_detection(survey, 1), n_boot = 500, seed = 1, threads = 1)
    )
  )
  table <- as.data.frame(boot)
  expect_equal(table$replicate, 1:500)
  expect_setequal(table$failure, c(NA, "no convergence"))
  expect_setequal(table$abundance[which(table$groups == 0)], 0)
  expect_equal(is.na(table$abundance), !is.na(table$failure))
  # A replicate fails when its two draws have the second transect, and not the first.
  failed <- sum(!is.na(table$failure))
  expect_gt(binom.test(failed, 500, 3 / 9)$p.value, 0.01)
  expect_length(warnings, 1)
  expect_match(warnings, paste(failed, "of 500 replicates failed"))
  expect_output(print(boot), paste(failed, "failed"))
  expect_output(print(summary(boot)), paste(failed, "failed"))
})

test_that("a stratum of one transect gets a warning, and no areas give density alone", {
  fit <- fit_detection(tiny_survey()[-(4:6), -2], 1)
  expect_warning(
    boot <- suppressMessages(bootstrap_abundance(fit, n_boot = 20, seed = 1, threads = 1)),
    "\"A\", so its sightings are taken as a Poisson count",
    class = "cetastat_warning_one_transect"
  )
  table <- as.data.frame(boot)
  expect_true(all(is.na(table$abundance)))
  strata <- table[table$label != "Total", ]
  expect_equal(
    total_row(boot)$density,
    c(rowsum(strata$density * strata$covered_area, strata$replicate)) / total_row(boot)$covered_area
  )
})

test_that("the arguments are checked", {
  fit <- fit_detection(tiny_survey(), 1)
  expect_refusal(bootstrap_abundance(fit, n_boot = 0), "argument", "n_boot")
  expect_refusal(bootstrap_abundance(fit, threads = 0), "argument", "threads")
  expect_refusal(bootstrap_abundance(fit, backend = "mpi"), "argument", "backend")
  expect_refusal(bootstrap_abundance(fit, g0 = 2), "argument", "g0")
})

test_that("two transects or strips give the unbiased variance, and Student's t", {
  survey <- data.frame(
    Region.Label = "A", Area = 100, Sample.Label = rep(1:2, c(30, 50)), Effort = 1, distance = 0.5
  )
  strips <- data.frame(
    Region.Label = "B", Area = 100, Sample.Label = 1:2, Covered = 2, count = c(20, 44)
  )
  fit <- fit_detection(survey, 1, "unif")
  expect_message(
    boot <- bootstrap_abundance(fit, strips, n_boot = 4000, seed = 1, threads = 1),
    class = "cetastat_message_few_transects"
  )
  table <- bootstrap_intervals(boot)
  se <- 50 * c(sd(c(30, 50)), sd(c(20, 44))) / sqrt(2)
  expect_equal(table$se, c(se, sqrt(sum(se^2))), tolerance = 0.03)
  expect_equal(
    log(table$ucl / table$abundance)[1:2], qt(0.975, 1) * sqrt(log1p((se / c(2000, 1600))^2)),
    tolerance = 0.01
  )
})

test_that("repeated sightings at 0 do not stop the hazard-rate, and wild replicates are marked", {
  fit <- fit_detection(distance_data("minke"), 1.5, "hr", ~Region.Label)
  expect_warning(
    boot <- bootstrap_abundance(fit, n_boot = 500, seed = 1, threads = 1), "ten times.*South",
    class = "cetastat_warning_wild"
  )
  table <- as.data.frame(boot)
  expect_true(all(is.na(table$failure)))
  expect_equal(table$wild, table$abundance > 10 * boot$estimate$abundance)
  expect_named(cautions_of(boot), "wild")
  # The long upper tail does not drag the lower limit down.
  total <- bootstrap_intervals(boot)[3, ]
  expect_gt(total$lcl, total$abundance * exp(-1.96 * sqrt(log1p(total$cv^2))))
})

test_that("a bootstrap of format 1 keeps its percentiles, and says that they are narrow", {
  boot <- upgrade_result(readRDS(test_path("fixtures", "format-1.rds"))$abundance_bootstrap$result)
  expect_match(word_cautions(cautions_of(boot)["stored"]), "too narrow")
  expect_equal(
    utils::tail(bootstrap_intervals(boot)$ucl, 1),
    quantile(total_row(boot)$abundance, 0.975, na.rm = TRUE, names = FALSE)
  )
})
