test_that("the Cramer-von Mises tail has the tabled critical values", {
  tail <- vapply(c(0.34730, 0.46136, 0.74346, 1.16786), cramer_von_mises_tail, 0)
  expect_equal(tail / c(0.1, 0.05, 0.01, 0.001), rep(1, 4), tolerance = 1e-4)
  expect_lt(cramer_von_mises_tail(9.9), 1e-12)
  expect_equal(cramer_von_mises_tail(0.001), 1)
})

test_that("the statistics are those of their definitions", {
  x <- sort(tiny_survey()$distance)
  fit <- fit_detection(tiny_survey(), 1)
  cdf <- function(x, fit) (pnorm(x / exp(coef(fit))) - 0.5) / (pnorm(1 / exp(coef(fit))) - 0.5)
  expect_equal(detection_gof(fit)$statistic, 1 / 120 + sum((cdf(x, fit) - (1:10 - 0.5) / 10)^2))

  cutpoints <- c(0, 0.2, 0.4, 0.7, 1)
  fit <- fit_detection(tiny_survey(), cutpoints = cutpoints)
  pearson <- suppressWarnings(chisq.test(table(cut(x, cutpoints)), p = diff(cdf(cutpoints, fit))))
  expect_equal(detection_gof(fit)$statistic, pearson$statistic[[1]])
  expect_equal(detection_gof(fit)$p_value, pchisq(pearson$statistic[[1]], 2, lower.tail = FALSE))
  expect_equal(
    detection_gof(fit_detection(tiny_survey(), cutpoints = c(0, 0.3, 1)))$p_value, NA_real_
  )
})

test_that("models are ranked by AIC, and only when they share their data", {
  flat <- fit_detection(porpoise$survey, 1.5, "unif")
  falling <- fit_detection(porpoise$survey, 1.5)
  table <- compare_detection(flat, best = falling)
  expect_equal(table$model, c("best", "flat"))
  expect_equal(table$delta_AIC, c(0, AIC(flat) - AIC(falling)))
  expect_equal(table$weight[2] / table$weight[1], exp(-table$delta_AIC[2] / 2))
  expect_equal(compare_detection(list(flat, falling))$model, c("model 2", "model 1"))
  expect_output(print(table), "best: half-normal key")
  expect_output(print(table["AIC"]), "AIC")
  expect_s3_class(as.data.frame(table), "data.frame", exact = TRUE)

  expect_refusal(
    compare_detection(flat, fit_detection(porpoise$survey, 1)), "argument", "same"
  )
  expect_refusal(compare_detection(flat, 3), "argument", "result of fit_detection")
  expect_refusal(compare_detection(), "argument", "at least one")
})
