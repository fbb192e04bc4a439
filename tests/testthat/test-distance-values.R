test_that("the terms of a detection function give the errors that predict() does", {
  fit <- fit_detection(porpoise$survey, 1.5, "hr", ~beaufort)
  states <- data.frame(beaufort = 0:3)
  terms <- detection_terms(fit, states)
  predicted <- predict(fit, states)
  expect_equal(terms$p, predicted$estimate)
  expect_equal(
    sqrt(diag(terms$gradient %*% terms$covariance %*% t(terms$gradient))),
    predicted$se / predicted$estimate
  )
  expect_equal(detection_terms(fit)$p, unname(fitted(fit)))
  expect_identical(detection_covariates(fit), "beaufort")
  flat <- detection_terms(fit_detection(porpoise$survey, 1.5, "unif"), states)
  expect_identical(dim(flat$gradient %*% flat$root), c(4L, 0L))
})
