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
