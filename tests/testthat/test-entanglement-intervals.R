test_that("the two curves pass through the default limits, at any level", {
  for (level in c(0.6, 0.95)) {
    fit <- extrapolate_interviews(minke ~ region, simulated_interviews, table_5_fleet,
      level = level, substrata = "district"
    )
    curve <- function(p, upper) {
      with(fit, mapply(interview_quantile, p, estimate, variance, weight, df, upper))
    }
    expect_equal(fit$lcl, curve((1 - level) / 2, FALSE))
    expect_equal(fit$ucl, curve((1 + level) / 2, TRUE))
  }
})

test_that("a known Poisson variance gives the exact Poisson limits", {
  exact <- 5 * as.vector(poisson.test(7)$conf.int)
  expect_equal(interview_quantile(0.025, 35, 175, 5, Inf, upper = FALSE), exact[1])
  expect_equal(interview_quantile(0.975, 35, 175, 5, Inf, upper = TRUE), exact[2])
})

test_that("large counts in a few units give Student's interval", {
  whales <- 1e6 + c(-3000, 1000, 500, 1500)
  fit <- extrapolate_interviews(whales ~ 1, data.frame(whales), data.frame(vessels = 40))
  expect_equal(fit$df, 3)
  student <- 40 * as.vector(t.test(whales)$conf.int)
  expect_equal(c(fit$lcl, fit$ucl) - 4e7, student - 4e7, tolerance = 0.005)
})

test_that("the curves rise, stay finite, and keep their order", {
  p <- c(1e-16, 1e-9, ppoints(200), 1 - 1e-9, 1 - 1e-16)
  cases <- expand.grid(estimate = c(0, 5, 4e4), variance = c(0, 25, 1e6), df = c(1, 2.5, 40, Inf))
  for (case in split(cases, seq_len(nrow(cases)))) {
    curves <- vapply(c(FALSE, TRUE), function(upper) {
      interview_quantile(p, case$estimate, case$variance, 5, case$df, upper)
    }, p)
    expect_true(all(is.finite(curves) & curves >= 0) && all(diff(curves) >= 0))
    expect_lte(curves[100, 1], curves[100, 2])
  }
})

test_that("three clumped sub-strata are covered, which Fay and Feuer's limits alone miss", {
  withr::local_seed(1)
  n <- 400
  # Each survey is a stratum of its own, with 40 whales expected and three times that variance.
  units <- data.frame(survey = rep(1:n, each = 3), k = 10, whales = rnbinom(3 * n, 20 / 3, 1 / 3))
  fleet <- data.frame(survey = 1:n, vessels = 150)
  fit <- function(...) {
    extrapolate_interviews(whales ~ survey, units, fleet, ..., n_interviews = "k")[1:n, ]
  }
  coverage <- function(table) mean(table$lcl <= 200 & 200 <= table$ucl)
  margin <- 2 * sqrt(0.95 * 0.05 / n)
  default <- fit()
  expect_gt(coverage(default), 0.94 - margin)
  expect_lt(coverage(fit("gamma")), 0.9)
  upper <- with(default, mapply(interview_quantile, 0.95, estimate, variance, weight, df))
  expect_gt(mean(upper >= 200), 0.95 - margin)
})
