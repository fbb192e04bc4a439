test_that("priors check their arguments, and print as calls", {
  expect_output(print(prior_half_t(3, 1)), "prior_half_t(df = 3, scale = 1)", fixed = TRUE)
  expect_error(prior_normal(0, 0), "sd", class = "cetastat_error_argument")
  expect_error(prior_uniform(5, 2), "max", class = "cetastat_error_argument")
  expect_error(prior_gamma(1), "rate", class = "cetastat_error_argument")
  expect_error(prior_beta(NA, 1), "`a`", class = "cetastat_error_argument")
})
