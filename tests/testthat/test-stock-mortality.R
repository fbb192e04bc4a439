test_that("West-coast minke whales give the reference values", {
  fleets <- list(
    "mortality minke west" = table_5_fleet, "mortality minke west whole fleet" = scottish_districts
  )
  for (case in names(fleets)) {
    reference <- entanglement_case(case)
    minke <- extrapolate_interviews(whales ~ region, scottish_regions[1:3, ], fleets[[case]],
      n_interviews = "interviews", variance = "var_whales"
    )
    west <- function(...) {
      mortality(minke, 10, c(dead = 41, known = 50), 695, 0.5, stratum = "W", seed = 1, ...)
    }
    usual <- west()
    lenient <- west(recovery = 1, limit_percent = 2)
    expect_each_near(usual$estimate, reference[c("fatal_per_year", "percent_of_abundance")])
    chances <- paste0("p_exceed_", c("pbr", "1_percent", "pbr_recovery1", "2_percent"))
    expect_lt(max(abs(c(usual$p_exceed, lenient$p_exceed) - reference[chances])), 0.005)
  }
})

test_that("draws come from R's generator, in the order E, p, A", {
  fit <- mortality(c(estimate = 200, cv = 0.3), 10, c(dead = 40, alive = 60), 900, 0.4,
    level = 0.9, n_draws = 500, seed = 3
  )
  withr::local_seed(3)
  deaths <- rlnorm(500, log(200), sqrt(log(1.09))) * rbeta(500, 40.5, 60.5) / 10
  percent <- 100 * deaths / rlnorm(500, log(900), sqrt(log(1.16)))
  expect_equal(fit$median[2], median(percent))
  limits <- quantile(percent, c(0.05, 0.95), names = FALSE)
  expect_true(fit$lcl[2] < limits[1] && fit$ucl[2] > limits[2])
  expect_equal(c(fit$lcl[2], fit$ucl[2]), limits, tolerance = 0.02)
  chances <- c(mean(deaths > pbr(900, 0.4)$pbr), mean(percent > 1))
  expect_equal(fit$p_exceed, chances)
  expect_equal(fit$mc_se, sqrt(chances * (1 - chances) / 500))
})

test_that("exact numbers are fixed, and a limit must be passed, not met", {
  fit <- mortality(exactly(200), 10, 0.5, 1000, 0, n_draws = 10, seed = 1)
  expect_each_near(fit[c("estimate", "lcl", "ucl", "limit")], rep(c(10, 1), 4))
  expect_equal(fit$p_exceed, c(0, 0))
})

test_that("supplied draws are paired by position and set their number", {
  fit <- mortality(1:101, 10, 1, 10 * 1:101, seed = 1)
  expect_each_near(fit[2, c("median", "lcl", "ucl")], c(1, 1, 1))
  expect_equal(fit$limit[1], 2.1)
  expect_stop(mortality(1:300, 10, 0.5, 1:400), "argument", "The draws cannot be paired")
})

test_that("a seed leaves R's stream alone, and without one set.seed() governs", {
  run <- function(...) mortality(c(estimate = 9, cv = 1), 1, 0.5, 99, 0, n_draws = 50, ...)$ucl
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(run(seed = 2), run(seed = 2, threads = 2))
  expect_identical(.Random.seed, before)
  expect_identical(run(), withr::with_seed(1, run()))
})

test_that("invalid settings are refused", {
  cases <- exactly(100)
  expect_stop(mortality(cases, fatal = 0.5, abundance = 695), "argument", "`years` is missing")
  expect_stop(mortality(cases, 10, abundance = 695), "argument", "`fatal` is missing")
  expect_stop(mortality(cases, 10, 0.5), "argument", "`abundance` is missing")
  expect_stop(mortality(cases, 0, 0.5, 695), "argument", "`years` must be a number above 0")
  deaths <- function(...) mortality(cases, 10, 0.5, 695, cv = 0, ...)
  expect_stop(deaths(limit_percent = 0), "argument", "at most 100, not 0")
  expect_stop(deaths(n_draws = 1), "argument", "at least 2, not 1")
  withr::local_options(cetastat.max_bytes = 1e6)
  expect_stop(deaths(), "memory", "Lower `n_draws`")
})

test_that("random inputs give finite results or a classed error", {
  withr::local_seed(10)
  any_input <- function(top) {
    forms <- list(
      runif(1, 0, top), runif(50, 0, top), c(estimate = runif(1, 0, top), cv = rexp(1, 0.2)), 0,
      c(dead = rpois(1, 1), known = rpois(1, 3)), NA, "1", list(), NULL, data.frame(a = 1)
    )
    sample(forms, 1, prob = c(8, 8, 6, 1, 3, rep(0.4, 5)))[[1]]
  }
  fits <- do.call(rbind, lapply(1:100, function(i) {
    result_or_null(
      mortality(any_input(1e4), 10, any_input(1), any_input(1e6), n_draws = 50)[-1]
    )
  }))
  expect_gt(nrow(fits), 35)
  expect_true(all(is.finite(as.matrix(fits))))
})
