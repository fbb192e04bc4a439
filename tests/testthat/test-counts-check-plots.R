test_that("checks are drawn overall and by group", {
  fit <- example_fit("chain")
  expect_draws(plot(predictive_check(fit, statistics = list("zeros", one = function(y) 1))))
  expect_draws(plot(predictive_check(fit, c("block", "season"))))
  undefined <- predictive_check(fit, statistics = list(none = function(y) NA), draws = 5)
  expect_refusal(plot(undefined), "empty", "nothing to plot")
})

test_that("bars span whole steps of a statistic's lattice", {
  bars <- statistic_bars(rep(1:75, 2) / 170)
  expect_equal(bars$share, rep(6 / 150, 25))
})

test_that("bayesplot draws a fit", {
  skip_if_not_installed("bayesplot")
  fit <- example_fit("offset")
  plot <- bayesplot::pp_check(fit, ndraws = 3)
  expect_identical(plot$data$value[plot$data$is_y], c(na.omit(food_chain_data()$whales)) + 0)
  expect_identical(sum(!plot$data$is_y), 3L * 168L)
  expect_s3_class(bayesplot::pp_check(fit, "stat_grouped", group = "block", stat = "max"), "ggplot")
  expect_refusal(bayesplot::pp_check(fit, "pie"), "argument", "`type`")
})
