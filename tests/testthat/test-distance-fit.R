test_that("the likelihood, its maximum and the variance are those of the formulas", {
  historic <- porpoise$historic[which(porpoise$historic$distance > 0), ]
  left <- list(left = 0.1, right = 1.5)
  bins <- c(0.1, 0.3, 0.5, 0.8, 1.1, 1.5)
  cases <- list(
    list(1.5), list(left, transect = "point"), list(left, "hr"),
    list(1.5, "hr", transect = "point"),
    list(left, cutpoints = bins), list(left, "hr", ~beaufort, cutpoints = bins, transect = "point"),
    list(1.5, "unif", adjustment = "cos", nadj = 1),
    list(0.8, "unif", adjustment = "herm", nadj = 1),
    list(1.5, "hn", ~beaufort, adjustment = "cos", nadj = 2),
    list(left, "hr", ~beaufort, adjustment = "poly", nadj = 1),
    list(left, "hn", ~beaufort, adjustment = "herm", nadj = 1, cutpoints = bins)
  )
  for (case in cases) {
    fit <- without_remarks(do.call(fit_detection, c(list(historic), case)))
    z <- model.matrix(as.formula(fit$model$formula), historic[fit$sightings$row, ])
    logliks <- function(theta) textbook_logliks(theta, fit, z)
    scores <- central_differences(logliks, coef(fit))
    expect_true(fit$converged)
    expect_equal(c(logLik(fit)), sum(logliks(coef(fit))), tolerance = 1e-8)
    expect_equal(vcov(fit), solve(crossprod(scores)), tolerance = 1e-4, ignore_attr = TRUE)
    if (!fit$constrained) expect_lt(max(abs(colSums(scores))), 1e-3)
  }
})

test_that("a constrained fit is monotone, and as good as constrOptim() finds", {
  distance <- withr::with_seed(1, c(runif(50, 0, 0.3), runif(60, 0.15, 0.4), runif(25, 0.7, 1)))
  fit <- without_remarks(
    fit_detection(data.frame(distance), 1, "unif", adjustment = "cos", nadj = 3)
  )
  expect_true(fit$constrained)
  terms <- cos(pi * outer((0:10 / 10)^1.5, 1:3))
  falls <- rbind(-diff(terms), terms[11, ])
  floors <- c(rep(0, 10), -1)
  expect_gt(min(falls %*% coef(fit) - floors), -1e-8)
  at_sightings <- cos(pi * outer(distance, 1:3))
  rival <- constrOptim(
    c(0.3, 0, 0), function(a) -sum(log(1 + at_sightings %*% a)), NULL, falls, floors
  )
  expect_gt(c(logLik(fit)), -rival$value - 1e-8)
  expect_lt(c(logLik(fit)), -rival$value + 0.05)
})

test_that("the search adds terms until AIC rises", {
  fit <- function(...) {
    without_remarks(fit_detection(porpoise$historic, 2, "unif", adjustment = "cos", ...))
  }
  aic <- vapply(0:5, function(n) AIC(fit(nadj = n)), 0)
  best <- which(diff(aic) > 0)[1]
  expect_gt(best, 2)
  expect_equal(AIC(fit()), aic[best])
  expect_length(coef(fit()), best - 1)
})

test_that("there is no search with covariates, or beyond what the bins can support", {
  expect_message(
    fit <- fit_detection(porpoise$survey, 1.5, formula = ~beaufort, adjustment = "cos"),
    class = "cetastat_message_adjustment"
  )
  expect_length(coef(fit), 2)
  expect_length(
    coef(fit_detection(porpoise$survey, adjustment = "cos", cutpoints = c(0, 0.5, 1.5))), 1
  )
})

test_that("the unit of distance changes only the scale's intercept", {
  metres <- transform(porpoise$survey, distance = 1000 * distance)
  in_km <- fit_detection(porpoise$survey, 1.5, "hr", ~size)
  in_metres <- fit_detection(metres, 1500, "hr", ~size)
  expect_equal(coef(in_metres), coef(in_km) + c(0, log(1000), 0), tolerance = 1e-6)
  expect_equal(vcov(in_metres), vcov(in_km), tolerance = 1e-6)
  expect_equal(c(logLik(in_metres)), c(logLik(in_km)) - nobs(in_km) * log(1000))
})

test_that("too few sightings or bins are errors", {
  expect_refusal(
    fit_detection(tiny_survey(), 0.1, "hr"), "too_few", "few sightings.*estimate 2"
  )
  expect_refusal(
    fit_detection(tiny_survey(), key = "hr", cutpoints = c(0, 0.5, 1)), "too_few", "too few bins"
  )
})
