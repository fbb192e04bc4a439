noisy_series <- function(year = 2001:2012, cv = 0.1, sd = 0.3, seed = 1) {
  estimate <- with_seed(seed, 800 * 0.97^(year - year[1]) * rlnorm(length(year), 0, sd))
  data.frame(year, estimate, cv)
}

interval_of <- function(trend) unlist(trend[c("growth", "lcl", "ucl")], use.names = FALSE)

test_that("with equal CVs, the trend is that of lm()", {
  for (cv in c(0, 0.02)) {
    series <- noisy_series(cv = cv)
    line <- lm(log(estimate) ~ year, series)
    trend <- abundance_trend(series[12:1, ], level = 0.9)
    expected <- exp(c(coef(line)[[2]], confint(line, 2, 0.9)))
    expect_equal(interval_of(trend), expected, tolerance = 1e-5)
    expect_equal(trend$p_decline, pt(-coef(summary(line))[2, 3], 10), tolerance = 1e-3)
    expect_equal(trend$sd_years^2 + log1p(cv^2), sigma(line)^2)
    expect_equal(
      as.matrix(as.data.frame(trend, what = "years")[4:6]),
      exp(predict(line, interval = "confidence", level = 0.9)),
      tolerance = 1e-4, ignore_attr = TRUE
    )
  }
})

test_that("estimates that fall in line by luck keep their own error", {
  series <- noisy_series(cv = rep(c(0.1, 0.5), 6), sd = 0)
  weights <- 1 / log1p(series$cv^2)
  error <- 1 / sqrt(sum(weights * (series$year - weighted.mean(series$year, weights))^2))
  trend <- abundance_trend(series)
  expect_equal(interval_of(trend), 0.97 * exp(qnorm(c(0.5, 0.025, 0.975)) * error))
  expect_equal(trend$change, 0.97^11 - 1)
  counted <- abundance_trend(data.frame(year = 1:4, estimate = 50, cv = 0))
  expect_equal(c(interval_of(counted), counted$p_decline), c(1, 1, 1, 0.5), tolerance = 1e-6)
})

test_that("with unequal CVs, the further variance explains the scatter", {
  series <- noisy_series(cv = seq(0.05, 0.4, length.out = 12))
  trend <- abundance_trend(series)
  line <- lm(log(estimate) ~ year, series, weights = 1 / (log1p(cv^2) + trend$sd_years^2))
  expect_equal(sigma(line), 1)
  expect_equal(trend$growth, exp(coef(line)[[2]]))

  # The same mixture from lm(), at evenly spaced quantiles of the chi-squared.
  slopes <- vapply(qchisq(ppoints(40), 10), function(squares) {
    fit <- function(v) lm(log(estimate) ~ year, series, weights = 1 / (log1p(cv^2) + v))
    excess <- function(v) deviance(fit(v)) - squares
    line <- fit(if (excess(0) > 0) uniroot(excess, c(0, 2))$root else 0)
    coef(summary(line))[2, 1:2] / c(1, sigma(line))
  }, numeric(2))
  expect_equal(mean(pnorm(log(trend$ucl), slopes[1, ], slopes[2, ])), 0.975, tolerance = 1e-3)
})

test_that("an error that all years share does not blur the trend", {
  series <- noisy_series(cv = 0.05, sd = 0.03)
  draws <- with_seed(2, rlnorm(4000, 0, 0.4) * sapply(log(series$estimate), rlnorm, n = 4000, 0.05))
  colnames(draws) <- series$year
  width <- function(trend) log(trend$ucl / trend$lcl)
  expect_equal(width(abundance_trend(draws)) / width(abundance_trend(series)), 1, tolerance = 0.15)
  expect_gt(width(abundance_trend(transform(series, cv = 0.42))), 5 * width(abundance_trend(draws)))
  expect_equal(
    interval_of(abundance_trend(draws, from = 2004, to = 2010)),
    interval_of(abundance_trend(draws[, 10:4]))
  )
})

test_that("surveys give a trend as strata, as replicates or in a list", {
  years <- lapply(c(2010, 2015, 2020), function(year) {
    survey <- porpoise$survey[porpoise$survey$Region.Label == porpoise$survey$Region.Label[1], ]
    transform(survey,
      Region.Label = year, Sample.Label = paste(year, Sample.Label),
      Effort = Effort * 1.05^(year - 2010)
    )
  })
  detection <- fit_detection(do.call(rbind, years), truncation = 1.5)
  stock <- without_remarks(estimate_abundance(detection))
  expect_message(plain <- abundance_trend(stock), class = "cetastat_message_correlation")
  expect_equal(plain$growth, 1 / 1.05)
  replicates <- without_remarks(bootstrap_abundance(detection, n_boot = 200, seed = 1, threads = 1))
  joint <- abundance_trend(replicates)
  expect_equal(joint$growth, 1 / 1.05)
  expect_true(result_info(joint)$joint)
  apart <- lapply(years, function(survey) {
    without_remarks(estimate_abundance(fit_detection(survey, truncation = 1.5)))
  })
  expect_equal(abundance_trend(setNames(apart, c(2010, 2015, 2020)))$growth, 1 / 1.05)
})

test_that("a stock that rose and then fell is not passed as one trend", {
  series <- data.frame(year = 1:30, estimate = 500 - abs(1:30 - 20) * 10, cv = 0.02)
  expect_warning(abundance_trend(series), "from", class = "cetastat_warning_unsteady")
  expect_match(
    printed_text(without_remarks(abundance_trend(series))),
    "But from 21 to 30 it fell, .* In those years it changed by -2.2% a year"
  )
  trend <- without_remarks(abundance_trend(transform(series, year = 1990 + year)))
  expect_length(grep("2.2% a year", report_lines(trend)), 1)
  beside <- report_lines(without_remarks(assess_example(trend = trend, n_draws = 1000)), trend)
  expect_length(grep("2.2% a year", chapter_lines(beside, "Trend")), 1)
  expect_gt(abundance_trend(series, from = 20)$p_decline, 0.99)
})

test_that("a trend prints, plots and reports, and no trend is not called stable", {
  series <- noisy_series(2001:2005)
  trend <- unserialize(serialize(abundance_trend(series), NULL))
  expect_match(printed_text(trend), "From 2001 to 2005.*does not show that it is stable")
  expect_draws(plot(trend))
  expect_equal(ggplot2::layer_data(plot(trend), 3)$y, series$estimate)
  expect_identical(report_section(trend)$tables[[1]]$Year, as.character(2001:2005))
  expect_identical(summary(trend), as.data.frame(trend))
})

test_that("a bad series is refused by name", {
  series <- noisy_series()
  expect_stop(abundance_trend(series[1:2, ]), "argument", "at least three years")
  expect_stop(abundance_trend(series, from = 2020), "argument", "2001 to 2012")
  expect_stop(abundance_trend(series[1:2]), "column", "cv")
  expect_stop(abundance_trend(with_cells(series, "estimate", 3, 0)), "value", "row 3 is 0")
  expect_stop(abundance_trend(with_cells(series, "cv", 4, NA)), "missing", "row 4")
  expect_stop(abundance_trend(with_cells(series, "year", 2, 2001)), "value", "each year once")
  expect_stop(abundance_trend(with_cells(series, "year", 2, "North")), "value", "North")
  expect_stop(abundance_trend(list("1" = 5, "2" = 6, "3" = 7)), "argument", "with its CV")
  expect_stop(abundance_trend(series$estimate), "argument", "a table with `year`")
  expect_stop(abundance_trend(pbr(500, 0.1)), "argument", "a table with `year`")
})
