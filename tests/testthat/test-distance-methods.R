test_that("predictions and their errors follow the half-normal's formulas", {
  fit <- fit_detection(porpoise$survey, 1.5, formula = ~beaufort)
  esw <- function(theta) {
    sigma <- exp(theta[1] + theta[2] * c(0, 3))
    sigma * sqrt(2 * pi) * (pnorm(1.5 / sigma) - 0.5)
  }
  gradient <- central_differences(esw, coef(fit))
  new <- data.frame(beaufort = c(0, 3), distance = 0.4)
  found <- predict(fit, new, type = "esw")
  expect_equal(found$estimate, esw(coef(fit)))
  expect_equal(found$se, sqrt(diag(gradient %*% vcov(fit) %*% t(gradient))), tolerance = 1e-6)
  expect_equal(predict(fit, new), found / 1.5)
  expect_equal(
    predict(fit, new, type = "curve")$estimate[2],
    textbook_curve(coef(fit), "hn", NULL, NULL, 1.5, c(1, 3))(0.4)
  )
  expect_equal(predict(fit)$estimate, unname(fitted(fit)))
})

test_that("a point's effective radius holds as many groups as were seen", {
  fit <- fit_detection(porpoise$survey, 1.5, transect = "point")
  sigma <- exp(coef(fit)[[1]])
  expect_equal(predict(fit, type = "esw")$estimate[1]^2, 2 * sigma^2 * (1 - exp(-1.125 / sigma^2)))
})

test_that("predict() checks its arguments", {
  fit <- fit_detection(tiny_survey(), 1)
  expect_refusal(predict(fit, data.frame(distance = 2), "curve"), "value", "at most 1")
  expect_refusal(predict(fit, type = "link"), "argument", "`type`")
  expect_refusal(predict(fit, esw = TRUE), "argument", "Unknown argument")
})

test_that("the usual generics work, even with no coefficients", {
  fit <- fit_detection(porpoise$survey, 1.5, "hr")
  expect_equal(BIC(fit), -2 * c(logLik(fit)) + 2 * log(nobs(fit)))
  expect_equal(as.matrix(as.data.frame(fit)[c("lcl", "ucl")]), confint(fit), ignore_attr = TRUE)
  expect_output(print(summary(fit)), "hazard-rate key.*shape:.*Cramer-von Mises")
  uniform <- fit_detection(porpoise$survey, 1.5, "unif")
  expect_equal(AIC(uniform), 2 * nobs(uniform) * log(1.5))
  expect_equal(nrow(as.data.frame(uniform)), 0)
  expect_output(print(uniform), "probability 1 \\(SE 0\\)")
})
