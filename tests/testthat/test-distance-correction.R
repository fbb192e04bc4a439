test_that("g(0) divides last, and adds its CV with infinite degrees of freedom", {
  fit <- fit_detection(tiny_survey(), 1)
  estimate <- function(g0) estimate_abundance(fit, tiny_strips(), g0)$individuals
  plain <- estimate(NULL)
  expect_equal(estimate(0.5)[c("abundance", "lcl")], 2 * plain[c("abundance", "lcl")])
  corrected <- estimate(c(se = 0.1, estimate = 0.5))
  expect_equal(corrected$cv^2, plain$cv^2 + 0.04)
  expect_equal(corrected$df, plain$df * (corrected$cv / plain$cv)^4)
})

test_that("strata share the error of g(0) only if they share its estimate", {
  fit <- fit_detection(tiny_survey(), 1)
  estimate <- function(g0) estimate_abundance(fit, g0 = g0)$individuals
  half <- c(estimate = 0.5, se = 0.1)
  expect_equal(estimate(list(A = half, B = half)), estimate(half))
  apart <- estimate(list(B = c(estimate = 0.8, se = 0.08), A = half))
  expect_equal(apart$abundance[1:2], estimate(1)$abundance[1:2] / c(0.5, 0.8))
  expect_equal(
    apart$cv_g0[3] * apart$abundance[3], sqrt(sum((c(0.2, 0.1) * apart$abundance[1:2])^2))
  )
})

test_that("estimates from one historic survey share its error", {
  g0 <- function(effort) estimate_g0(porpoise$historic, effort, truncation = 1.5)
  entries <- list(A = g0(c(`1` = 1)), B = g0(c(`0` = 1, `1` = 1)))
  table <- estimate_abundance(fit_detection(tiny_survey(), 1), g0 = entries)$individuals
  # Both errors are that of state 1, so they add in full.
  error <- table$cv_g0 * table$abundance
  expect_equal(error[3], error[1] + error[2])
  expect_equal(table$cv_g0[2], entries$B$se / entries$B$estimate)
})

test_that("g(0) is checked", {
  fit <- fit_detection(tiny_survey(), 1)
  expect_refused <- function(g0, message) {
    expect_refusal(estimate_abundance(fit, g0 = g0), "argument", message)
  }
  for (g0 in list(0, 1.2, NA_real_, c(estimate = 53, se = 6))) expect_refused(g0, "g0.*at most 1")
  for (g0 in list("0.5", c(0.5, 0.1), c(estimate = 0.5, cv = 0.1))) expect_refused(g0, "se = ")
  expect_refused(c(estimate = 0.5, se = -1), "se.*not -1")
  expect_refused(c(estimate = 0.53, se = 6), "se.*0.5, not 6")
  expect_refused(list(A = 0.5), "lacks \"B\"")
  expect_refused(list(0.5, 0.6), "named by stratum")
  expect_refused(list(A = 0.5, B = 2), "g0\\[\\[\"B\"\\]\\].*not 2")
})
