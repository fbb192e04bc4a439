survey <- square_survey()

test_that("observed against expected finds a covariate that the formula lacks", {
  flat <- small_surface(count ~ 1, family = "poisson")
  expect_warning(
    table <- observed_expected(flat, ~ x + beaufort, breaks = 50, seed = 1), "where x is",
    class = "cetastat_warning_fit"
  )
  segments <- segments_of(flat)
  expect_equal(table$observed, with(segments, c(rowsum(count, x), rowsum(count, beaufort))))
  expected <- posterior_epred(flat)[, segments$beaufort == 3]
  expect_equal(table$expected[14], median(rowSums(expected)))
  binned <- without_remarks(observed_expected(flat, "y", breaks = c(0, 50, 100), seed = 1))
  expect_identical(binned$class, c("0 to 50", "50 to 100"))
  expect_equal(ggplot2::layer_data(plot(table), 2)$x, table$observed)

  detection <- fit_detection(survey$observations, 2, formula = ~beaufort)
  right <- small_surface(count ~ poly(x, 2) + poly(y, 2), detection = detection)
  expect_no_warning(table <- observed_expected(right, seed = 1, threads = 1))
  expect_identical(unique(table$covariate), c("x", "y", "beaufort"))
  expect_identical(observed_expected(right, seed = 1, threads = 2)$lcl, table$lcl)
  expect_false(is.unsorted(summary(table)$p_value))
})

test_that("residuals are correlated along transects, in whatever order the rows are", {
  segments <- withr::with_seed(2, transform(survey$segments,
    Sample.Label = paste0(Transect.Label, "-", 1:14),
    count = rpois(140, rep(exp(rnorm(35, 1)), each = 4))
  ))
  fit <- function(segments) {
    small_surface(count ~ 1, survey, NULL, segments, NULL, strip_width = 1, family = "negbin")
  }
  expect_warning(
    table <- residual_correlation(fit(segments[order(segments$Sample.Label), ]), 3, seed = 1),
    "lag of 1", class = "cetastat_warning_correlation"
  )
  residuals <- matrix(segments$count - mean(segments$count), 14)
  expect_equal(table$pairs, c(130, 120, 110))
  expect_equal(
    table$correlation[1], mean(residuals[-1, ] * residuals[-14, ]) / mean(residuals^2),
    tolerance = 0.03
  )
  segments$count <- withr::with_seed(1, sample(segments$count))
  expect_no_warning(residual_correlation(fit(segments), seed = 1))
  expect_refusal(
    residual_correlation(fit(segments), transect = "Sample.Label"), "too_few", "Too few"
  )
})
