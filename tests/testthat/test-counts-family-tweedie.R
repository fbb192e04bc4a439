amounts <- data.frame(y = c(0, 0.02, 0.7, 3, 40, 2500, NA), effort = c(1, 0.1, 1, 5, 30, 3000, 1))

fixed_tweedie <- function(dispersion, power) {
  fit <- short_fit(formula = y ~ offset(log(effort)), data = amounts, family = "tweedie")
  with_values(fit, beta_y = 0, phi_y = 0.8, dispersion_y = dispersion, power_y = power)
}

# The sum over the number of gamma amounts.
plain_tweedie <- function(f, y, mean, dispersion, power) {
  j <- 1:30000
  sum(
    dpois(j, mean^(2 - power) / (dispersion * (2 - power))) *
      f(y, j * (2 - power) / (power - 1), scale = dispersion * (power - 1) * mean^(power - 1))
  )
}

test_that("the Tweedie's density and tail are those of a Poisson sum of gammas", {
  known <- amounts[1:6, ]
  for (case in list(c(2, 1.4), c(0.3, 1.05), c(0.2, 1.95), c(30, 1.6))) {
    fit <- fixed_tweedie(case[1], case[2])
    zero <- exp(-known$effort^(2 - case[2]) / (case[1] * (2 - case[2])))
    mixed <- function(f, y) mapply(plain_tweedie, list(f), y, known$effort, case[1], case[2])
    density <- c(0.2 + 0.8 * zero[1], 0.8 * mixed(dgamma, known$y)[-1])
    expect_equal(log_lik(fit)[1, ], c(log(density), 0), tolerance = 1e-7)
    query <- posterior_query(fit, "exceedance", "y", known, thresholds = list(y = known$y))
    above <- 0.8 * (1 - zero - mixed(pgamma, known$y))
    expect_equal(query_table(query, 1)[1, ], above, tolerance = 1e-5)
  }
})

test_that("its draws have its mean, variance and zeros", {
  rows <- data.frame(effort = rep(4, 100))
  draws <- posterior_predict(fixed_tweedie(2, 1.5), rows, seed = 1)
  expect_equal(
    c(mean(draws), mean(draws^2), mean(draws == 0)), c(3.2, 0.8 * 32, 0.2 + 0.8 * exp(-2)),
    tolerance = 0.03
  )
})

test_that("a fit agrees with mgcv's, and has normal residuals", {
  skip_if_not_installed("mgcv")
  rows <- withr::with_seed(1, {
    x <- rnorm(500)
    data.frame(x, y = mgcv::rTweedie(exp(-0.5 + 0.5 * x), 1.4, 0.7))
  })
  fit <- zip_fit(y ~ x, rows, NULL, "tweedie", n.chains = 2, n.iter = 1000, seed = 1)
  withr::local_package("mgcv", quietly = TRUE) # tw() looks for its helpers on the search path
  peer <- mgcv::gam(y ~ x, mgcv::tw(), rows, method = "ML")
  expected <- c(coef(peer), peer$scale, peer$family$getTheta(TRUE))
  expect_equal(colMeans(as.matrix(fit)), expected, tolerance = 0.02, ignore_attr = TRUE)
  expect_gt(ks.test(residuals(fit, seed = 1), "pnorm")$p.value, 0.05)
  expect_stop(zip_model(y ~ x, transform(rows, y = -y), family = "tweedie"), "value", "at least 0")
})
