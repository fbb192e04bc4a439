test_that("intervals cover with two transects", {
  withr::local_seed(1)
  covered <- do.call(rbind, replicate(200, simplify = FALSE, result_or_null({
    fit <- fit_detection(clumped_survey(2, 60), 1)
    c(abundance_coverage(c(Total = 1000), fit, n_boot = 60), detection_coverage(fit))
  })))
  expect_gt(nrow(covered), 195)
  expect_gt(min(colMeans(covered)), 0.94 - 2 * sqrt(0.94 * 0.06 / 200))
})

test_that("with few transects each source of error has its own t", {
  survey <- tiny_survey()[1:6, ]
  row <- total_row(estimate_abundance(fit_detection(survey, 1), g0 = c(estimate = 0.5, se = 0.1)))
  parts <- c(row$cv_detection, row$cv_encounter, 0.2)^2
  t <- sqrt(weighted.mean(qt(0.975, c(4, 2, Inf))^2, parts))
  expect_equal(row$ucl / row$abundance, exp(t * sqrt(log1p(row$cv^2))))
})

test_that("transects that agree by chance still leave the doubt of a Poisson count", {
  survey <- data.frame(Area = 100, Sample.Label = rep(1:2, 8), Effort = 1, distance = 0.5)
  fit <- fit_detection(survey, 1, "unif")
  ucl <- 400 * exp(qnorm(0.975) * sqrt(log1p(1 / 16)))
  expect_equal(total_row(estimate_abundance(fit))$ucl, ucl)
  boot <- suppressMessages(bootstrap_abundance(fit, n_boot = 20, seed = 1, threads = 1))
  expect_equal(bootstrap_intervals(boot)$ucl, ucl)
})

test_that("g(0) has the degrees of freedom of its historic transects", {
  historic <- data.frame(
    Sample.Label = rep(1:6, c(40, 60, 80, 12, 18, 24)), Effort = 1, distance = 0.5,
    beaufort = rep(0:1, c(180, 54))
  )
  row <- total_row(estimate_g0(historic, c(`1` = 1), truncation = 1, key = "unif"))
  # Both states have the same CV, and 2 degrees of freedom.
  expect_equal(row$ucl, 0.3 * exp(qt(0.975, 4) * sqrt(log1p(2 / 27))))
})
