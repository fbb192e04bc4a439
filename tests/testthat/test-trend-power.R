test_that("the power is that of lm() on simulated surveys", {
  withr::local_seed(1)
  plans <- trend_power(c(0.15, 0.5), 11, c(-0.4, 0, 0.8), every = c(1, 3), 0.1, c(0, 0.2))
  for (i in seq_len(nrow(plans))) {
    year <- seq(0, 11, plans$every[i])
    noise <- matrix(rnorm(20000 * length(year), 0, sqrt(log1p(plans$cv[i]^2))), length(year))
    noise <- noise + rnorm(length(noise), 0, plans$sd_years[i])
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

test_that("variation between years hides a small change from precise surveys", {
  expect_match(printed_text(trend_power(0.01, 15, -0.06)), "the most that it could be")
  plans <- trend_power(0.01, 15, -0.06, sd_years = 0.05)
  expect_equal(round(plans$power, 2), 0.28)
  expect_no_match(c(printed_text(plans), report_section(plans)$finding), "the most")
  series <- data.frame(year = 1:8, estimate = 400 * exp(0.08 * c(1, -1)), cv = 0.01)
  trend <- abundance_trend(series)
  own <- trend_power(0.01, 15, -0.5, c(1, 5), sd_years = trend)
  expect_equal(own$sd_years, rep(trend$sd_years, 2))
  x <- without_remarks(assess_stock(series, exactly(10), 10, 1,
    depletion = 0.5, n_draws = 1000, seed = 1, threads = 1
  ))
  expect_equal(x$surveys$power[x$surveys$label == "A halving"], own$power)
  expect_match(printed_text(x), "has varied about its trend")
  expect_stop(trend_power(0.1, 15, -0.5, sd_years = -1), "argument", "`sd_years`")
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
