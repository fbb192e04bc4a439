test_that("a series has every step, observed or not", {
  spec <- term_spec(fish ~ ar1(year))
  expect_setequal(stems_of(spec), paste0(c("beta", "year", "var_year", "rho_year"), "_fish"))
  fit <- made_up_fit(spec)
  expect_identical(ranef(fit)$year_fish$level, as.character(2011:2016))
  expect_equal(
    link_draws(fit, data.frame(year = factor(2011:2016))),
    stem_draws(fit, "year_fish") + stem_draws(fit, "beta_fish")[, 1]
  )
  expect_named(coef(fit), c("beta_fish", "rho_year_fish", "var_year_fish"))
  expect_equal(dim(link_draws(fit, data.frame(year = 2020), re_formula = ~ ar1(year))), c(20, 1))
})

test_that("forecasts have the law of the series, given its ends", {
  values <- list(year_fish = c(-2, 0, 0, 0, 0, 2), var_year_fish = 4, rho_year_fish = 0.8)
  years <- data.frame(year = c(2017, 2019, 2009))
  ahead <- c(1, 3, 2)
  fit <- made_up_fit(term_spec(fish ~ 0 + ar1(year)), values, 8000)
  draws <- link_draws(fit, years)
  expect_equal(colMeans(draws), c(2, 2, -2) * 0.8^ahead, tolerance = 0.04)
  expect_equal(apply(draws, 2, var), 4 * (1 - 0.64^ahead), tolerance = 0.05)
  expect_equal(cov(draws)[1, 2], 0.64 * 4 * 0.36, tolerance = 0.08)
  expect_identical(link_draws(fit, years[2, , drop = FALSE])[, 1], draws[, 2])
  expect_false(identical(link_draws(fit, years, seed = 2), draws))

  draws <- link_draws(made_up_fit(term_spec(fish ~ 0 + rw(year)), values, 8000), years)
  expect_equal(colMeans(draws), c(2, 2, -2), tolerance = 0.04)
  expect_equal(cov(draws), 4 * rbind(c(1, 1, 0), c(1, 3, 0), c(0, 0, 2)), tolerance = 0.06)
})

test_that("a forecast whose mean hardly exists gives its median", {
  fit <- made_up_fit(term_spec(fish ~ rw(year)), list(var_year_fish = 1), 2000)
  expect_warning(
    table <- fitted(fit, data.frame(year = c(2016, 2040)), seed = 1, threads = 1),
    class = "cetastat_warning_unstable"
  )
  expect_identical(attr(table, "median_rows"), 2L)
})

test_that("times that make no series, and impossible priors and starts, are refused", {
  expect_error(term_spec(fish ~ ar1(depth)), "whole steps")
  expect_error(term_spec(fish ~ ar1(season)), "whole steps")
  expect_error(term_spec(fish ~ ar1(year, site)), "one column")
  expect_error(term_spec(fish ~ rw(0 * year)), "more than one time")
  expect_error(term_spec(fish ~ rw(1000 * year)), class = "cetastat_error_size")
  expect_error(term_spec(fish ~ ar1(year), priors = list(rho = prior_uniform(0, 2))), "between")
  expect_error(
    count_spec(fish ~ 1, term_data(), NULL, "negbin", list(size = prior_uniform(-1, 2))), "between"
  )
  spec <- term_spec(fish ~ ar1(year))
  expect_error(new_chains(spec, list(rho_year_fish = 1.5), 1, 1L), "below 1")
  fit <- made_up_fit(spec)
  expect_error(link_draws(fit, data.frame(year = 20170)), "within 1000 steps")
  expect_error(link_draws(fit, data.frame(year = 2017), allow_new_levels = FALSE), "forecast")
  withr::local_options(cetastat.max_bytes = 1000)
  expect_error(link_draws(fit, data.frame(year = 2017:2030)), class = "cetastat_error_memory")
})
