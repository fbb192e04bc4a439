test_that("every picture draws", {
  results <- every_entanglement_result()
  for (result in results[setdiff(names(results), c("bound", "pbr"))]) expect_draws(plot(result))
  expect_stop(plot(results$chapman, main = "x"), "argument", "Unknown argument")
})

test_that("missing, negative and flat intervals draw", {
  results <- without_remarks(list(
    chapman(24, 26, 0), chapman(24, 26, 1, "wald"), mortality(0, 10, 0.5, 100, 0, n_draws = 5),
    extrapolate_interviews(humpback ~ region, simulated_interviews, table_5_fleet, "lognormal"),
    entanglement_shares(data.frame(outcome = "dead"))
  ))
  for (result in results) expect_draws(plot(result))
})

test_that("a regression is drawn against the covariate asked for", {
  fit <- risk_regression(minke ~ depth_m + region, scottish_districts)
  expect_equal(ggplot2::layer_data(plot(fit))$x, stats::na.omit(scottish_districts)$depth_m)
  expect_equal(nrow(ggplot2::layer_data(plot(fit, "region"), 2)), 3)
  expect_stop(plot(fit, "soak"), "argument", '"depth_m", "region", not "soak"')
})

test_that("no bar of a histogram straddles the limit", {
  bars <- bars_around(1:1000, 250)
  expect_equal(sum(bars$share[bars$side == "Within"]), 0.25)
  expect_equal(max(bars$to[bars$side == "Within"]), 250)
})
