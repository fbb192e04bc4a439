test_that("a new year gets its median under every seed, and a fitted year its mean", {
  fit <- example_fit("linked")
  rows <- sandlance[c(1, 1), ]
  rows$year[2] <- 2050
  row.names(rows) <- NULL
  for (seed in 1:8) {
    expect_warning(
      counts <- predict(fit, rows, seed = seed), "row 2\\.",
      class = "cetastat_warning_unstable"
    )
    draws <- posterior_predict(fit, rows, seed = seed)
    expect_equal(counts$estimate, c(mean(draws[, 1]), median(draws[, 2])))
    expect_equal(counts$se, c(sd(draws[, 1]), mad(draws[, 2])))
    expect_identical(attr(counts, "median_rows"), 2L)
  }
  expect_output(print(counts), "median is given")
  expect_named(cautions_of(counts[2:1, ]), "unstable")
  expect_identical(attr(counts[2:1, 1:2], "median_rows"), 1L)
  expect_s3_class(counts[1, ], "data.frame", exact = TRUE)
  expect_silent(fitted(fit, rows, type = "link", seed = 1))
})

test_that("a prey's unseen level counts by its weight in the predator", {
  rows <- transform(sandlance[1, ], site = "new")
  with_link <- function(alpha) {
    fit <- example_fit("linked")
    with_values(fit, var_site_sl = 9, var_site_whales = 0.01, alpha_whales = alpha)
  }
  expect_warning(fitted(with_link(1), rows, seed = 1), class = "cetastat_warning_unstable")
  expect_silent(fitted(with_link(0.1), rows, seed = 1))
})

test_that("a mean far outside the data gives way, but not an ordinary or a rare one", {
  expect_silent(predict(example_fit("linked"), seed = 1))
  rare <- data.frame(y = c(1, 1, numeric(198)), x = sin(1:200), f = rep(c("a", "b"), each = 100))
  fit <- short_fit(formula = y ~ f + x, data = rare, availability = NULL)
  for (seed in 1:3) expect_gt(mean(expect_silent(predict(fit, seed = seed))$estimate), 0.003)
  far <- data.frame(f = "a", x = c(0, 15))
  expect_warning(expected <- fitted(fit, far), "row 2\\.", class = "cetastat_warning_unstable")
  expect_equal(expected$estimate[2], median(posterior_epred(fit, far)[, 2]))
})
