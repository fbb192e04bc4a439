test_that("the sampler's pictures name the levels", {
  fit <- example_fit("linked")
  traces <- plot(fit, params = "phi_sl")
  expect_identical(levels(traces$data$node), c("phi_sl[1] fall", "phi_sl[2] spring"))
  expect_equal(traces$data$y, c(stem_draws(fit, "phi_sl")))
  expect_equal(range(traces$data$x), range(time(fit)))
  intervals <- plot(fit, "intervals", "beta_sl")
  expect_equal(intervals$data$upper, apply(stem_draws(fit, "beta_sl"), 2, quantile, 0.75))
  expect_match(plot(example_fit("chain"))$labels$caption, "first 16")
  for (type in c("trace", "density", "intervals")) expect_draws(plot(example_fit("offset"), type))
})

test_that("a fit that kept only nodes by row can be drawn", {
  fit <- short_fit(formula = sl ~ 1, data = sandlance, variable.names = "z_sl[1:2]")
  for (type in c("trace", "density", "intervals")) expect_draws(plot(fit, type))
})

test_that("bad requests are named", {
  fit <- example_fit("linked")
  expect_refusal(plot(fit, "pie"), "argument", "`type`")
  expect_refusal(plot(fit, by = "block"), "argument", "does not use `by`")
  expect_refusal(plot(fit, params = "theta"), "argument", "theta")
  expect_refusal(
    plot(short_fit(formula = sl ~ 1, data = sandlance, n.iter = 1)), "argument", "two draws"
  )
})
