test_that("each number has its own digits, and its whole part in full", {
  expect_identical(
    format_number(c(a = 17234.6, b = 0.35449, c = 2, d = 1e6, e = NA)),
    c("17,235", "0.354", "2", "1,000,000", "NA")
  )
  expect_identical(format_number(numeric()), character())
  expect_identical(format_percent(c(0.273, 0.0012, 1)), c("27%", "0.12%", "100%"))
})

test_that("a sentence does not depend on the user's decimal mark", {
  withr::local_options(OutDec = ",")
  expect_identical(expect_silent(format_number(1234.56, 5)), "1,234.6")
})

test_that("an interval states its level in full", {
  expect_identical(format_estimate(3.14159, 2, 4500, 0.975), "3.1 (97.5% interval 2 to 4,500)")
  expect_equal(interval_probs(0.9), c(0.05, 0.95))
})

test_that("a number has no more digits than its interval can tell apart", {
  expect_identical(
    format_estimate(c(17234.6, 1.002314), c(9012, 1.00112), c(33456, 1.00351), 0.95),
    c("17,000 (95% interval 9,000 to 33,000)", "1.0023 (95% interval 1.0011 to 1.0035)")
  )
  expect_identical(
    format_known(c(0, 200 / 7, 200 / 7, 17234.6, -0.01234, NA), c(1, 0, Inf, NA, 5, 1)),
    c("0", "28.6", "28.6", "17,235", "-0.012", "NA")
  )
  expect_identical(format_known(numeric(), numeric()), character())
})

test_that("a share is rounded one way, and never reads as none or all unless it is close", {
  shares <- c(0.495, 0.57, 0.0042, -0.0042, 0.9942)
  expect_identical(format_points(shares, ceiling), c("50%", "57%", "0.5%", "-0.4%", "99.5%"))
  expect_identical(format_points(shares, floor), c("49%", "57%", "0.4%", "-0.5%", "99.4%"))
})

test_that("no number is written with an e", {
  expect_identical(
    format_number(c(2e-7, 1.234e-9, 3e12, -2.5e-40, 1e300)),
    c("0.0000002", "0.00000000123", "3,000,000,000,000", "-2.5\u00d710^-40", "1\u00d710^300")
  )
  expect_identical(format_number("exact"), "exact")
  expect_identical(format_breaks(c(0.3 - 0.1 * 3, 4512.5, NA)), c("0", "4,512.5", "NA"))
})

test_that("a density gets a unit in which it has whole digits", {
  expect_identical(density_unit(c(0.04, NA), 1000), list(times = 1e3, words = "per 1,000 km\u00b2"))
  expect_identical(density_unit(2e-5, 1), list(times = 1e6, words = "per km\u00b2"))
  expect_identical(density_unit(2e-5, NA), list(times = 1e6, words = "per 1,000,000 units of area"))
  expect_identical(density_unit(0), list(times = 1, words = "per unit of area"))
})
