test_that("the power is that of lm() on simulated surveys", {
  withr::local_seed(1)
  plans <- trend_power(c(0.15, 0.5), 11, c(-0.4, 0, 0.8), every = c(1, 3), alpha = 0.1)
  for (i in seq_len(nrow(plans))) {
    year <- seq(0, 11, plans$every[i])
    noise <- matrix(rnorm(20000 * length(year), 0, sqrt(log1p(plans$cv[i]^2))), length(year))
    line <- lm(log1p(plans$change[i]) * year / 11 + noise ~ year)
    error <- sqrt(colSums(resid(line)^2) / line$df.residual / sum((year - mean(year))^2))
    found <- mean(abs(coef(line)[2, ] / error) > qt(0.95, line$df.residual))
    expect_lt(abs(found - plans$power[i]), 0.012)
  }
})

test_that("a halving over 15 years is found as often as Gerrodette's formula says", {
  plans <- trend_power(0.3, 15, -0.5, every = c(1, 5))
  expect_equal(round(plans$power, 3), c(0.770, 0.183))
  expect_identical(plans$surveys, c(16, 4))
  expect_equal(expect_no_warning(trend_power(1e-6, 30, -0.99))$power, 1)
})

test_that("a plan with too few surveys has no power", {
  expect_message(plans <- trend_power(0.2, c(5, 10), -0.5, 5), "fewer than three")
  expect_identical(is.na(plans$power), c(TRUE, FALSE))
  expect_identical(report_section(plans)$tables[[1]][["Chance of detection"]][1], "No test")
  expect_stop(trend_power(0.2, 5, -0.5, 5), "argument", "three surveys")
  expect_stop(trend_power(0.2, 10, -50), "argument", "-0.5 is for a halving")
  expect_warning(trend_power(30, 10, -0.5), class = "cetastat_warning_percent")
})

test_that("any set of plans is printed and plotted, with years along x", {
  plans <- trend_power(c(0.1, 0.3), 6:9, c(-0.5, -0.2), 1:2)
  expect_output(print(plans), "surveys")
  expect_draws(plot(plans))
  points <- ggplot2::layer_data(plot(plans), 2)
  expect_setequal(paste(points$x, points$y), paste(plans$years, plans$power))
  expect_draws(plot(trend_power(0.2, 10, -0.5)))
  expect_identical(plot(trend_power(1:3 / 10, 10, -0.5))$labels$x, "CV")
})
