test_that("a fit that runs away says so, there and in what is built on it", {
  spike <- with_cells(tiny_survey(), "distance", -6, 0)
  expect_warning(fit <- fit_detection(spike, 1), class = "cetastat_warning_detection")
  expect_output(print(fit), "did not converge")
  expect_warning(estimate_abundance(fit), class = "cetastat_warning_detection")
  expect_warning(
    fit_detection(tiny_survey(), cutpoints = c(0, 1, 2, 3)),
    class = "cetastat_warning_detection"
  )
})

test_that("detection that does not fall with distance gives p = 1", {
  flat <- data.frame(distance = sqrt(1:40 / 40))
  expect_equal(unname(fitted(expect_silent(fit_detection(flat)))), rep(1, 40), tolerance = 1e-6)
  expect_true(without_remarks(fit_detection(flat, key = "hr"))$converged)
})

test_that("singular scores give way to the Hessian, with a warning", {
  survey <- cbind(tiny_survey(), boat = rep(c("a", "b"), c(10, 1)))
  expect_warning(
    fit <- fit_detection(survey, 1, formula = ~boat), "Hessian",
    class = "cetastat_warning_variance"
  )
  z <- model.matrix(~boat, survey[-6, ])
  hessian <- optimHess(coef(fit), function(theta) -sum(textbook_logliks(theta, fit, z)))
  expect_equal(vcov(fit), solve(hessian), tolerance = 1e-4)
})

test_that("a sighting at a point's centre counts, without its log x", {
  distance <- c(0, 0.2, 0.3, 0.35, 0.5, 0.8) * 50
  fit <- fit_detection(data.frame(distance), 50, transect = "point")
  sigma <- exp(coef(fit)[[1]])
  mu <- sigma^2 * (1 - exp(-50^2 / (2 * sigma^2)))
  log_g <- -distance^2 / (2 * sigma^2)
  expect_equal(c(logLik(fit)), sum(log(distance[-1])) + sum(log_g - log(mu)))
})

test_that("an adjusted curve with covariates is free, and a rise gets a warning", {
  distance <- withr::with_seed(1, c(runif(30, 0, 0.2), runif(90, 0.2, 0.6), runif(6, 0.6, 1)))
  expect_warning(
    fit_detection(data.frame(distance, z = 1:2), 1, "hn", ~z, adjustment = "cos", nadj = 1),
    "rises with distance.*above 1",
    class = "cetastat_warning_monotonicity"
  )
})

test_that("a hazard-rate that wants a spike stops at a shape of 1, with a warning", {
  distance <- ppoints(200)^3
  expect_warning(
    fit <- fit_detection(data.frame(distance), 1, "hr"), "no shoulder",
    class = "cetastat_warning_spike"
  )
  expect_equal(coef(fit)[[1]], 0)
  best <- optimize(function(s) sum(textbook_logliks(c(0, s), fit)), c(-8, 0), maximum = TRUE)
  expect_equal(coef(fit)[[2]], best$maximum, tolerance = 1e-4)
})

test_that("a fit that failed or has no shoulder blocks whatever is built on it", {
  survey <- function(distance, label = "A") {
    data.frame(Region.Label = label, Area = 100, Sample.Label = 1:10, Effort = 1, distance)
  }
  fit <- function(...) without_remarks(fit_detection(survey(...), 1, "hr"))
  sound <- without_remarks(fit_detection(transform(survey(ppoints(60)^1.3, "B"), Area = 50), 1))
  faulty <- list(
    detection = without_remarks(fit_detection(survey(rep(0, 20)), 1)), spike = fit(ppoints(60)^4)
  )
  for (kind in names(faulty)) {
    one <- faulty[[kind]]
    for (detection in list(one, list(sound, one), compare_detection(one))) {
      estimate <- without_remarks(estimate_abundance(detection))
      expect_true(kind %in% blocking_kinds(as_uncertain(estimate, "x")))
      boot <- without_remarks(bootstrap_abundance(detection, n_boot = 5, seed = 1, threads = 1))
      expect_true(kind %in% blocking_kinds(boot))
    }
  }
  stock <- as_uncertain(estimate_abundance(sound), "x")
  expect_identical(blocking_kinds(stock), character())
  expect_setequal(stock$checked, c("detection", "spike", "size_bias"))
})
