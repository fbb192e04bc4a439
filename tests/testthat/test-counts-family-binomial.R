successes <- withr::with_seed(1, {
  rows <- data.frame(x = rnorm(300), n = sample(c(0, 1, 5, 400), 300, TRUE))
  transform(rows, y = rbinom(300, n, plogis(x - 0.5)), seen = runif(300) < plogis(0.4 + x))
})

test_that("a binomial fit agrees with glm(), with trials and without", {
  for (formula in list(cbind(y, n - y) ~ x, seen ~ x)) {
    availability <- if (is.name(formula[[2]])) ~1 # which one trial a row cannot show
    fit <- zip_fit(formula, successes, availability, binomial, n.iter = 1000, seed = 1)
    peer <- summary(glm(formula, binomial, successes))$coefficients
    draws <- as.matrix(fit)
    expect_lt(max(abs(colMeans(draws) - peer[, 1]) / peer[, 2]), 0.2)
    expect_equal(apply(draws, 2, sd), peer[, 2], tolerance = 0.04, ignore_attr = TRUE)
  }
})

test_that("its density, tail and draws are the binomial's", {
  fit <- short_fit(formula = cbind(y, n - y) ~ x, data = successes, family = "binomial")
  fit <- with_values(fit, "beta_y[1]" = -0.5, "beta_y[2]" = 1, phi_y = 0.8)
  chance <- plogis(successes$x - 0.5)
  with(successes, {
    expect_equal(log_lik(fit)[1, ], log(0.2 * (y == 0) + 0.8 * dbinom(y, n, chance)))
    query <- posterior_query(fit, "exceedance", "y", thresholds = list(y = y))
    expect_equal(query_table(query, 1)[1, ], 0.8 * pbinom(y, n, chance, lower.tail = FALSE))
    expect_equal(fitted(fit)$estimate, 0.8 * n * chance)
    draws <- posterior_predict(fit, seed = 1)
    expect_true(all(t(draws) <= n))
    expect_equal(colMeans(draws), 0.8 * n * chance, tolerance = 0.05)
  })
  expect_stop(zip_model(y ~ x, successes, family = "binomial"), "value", "cbind(yes, no)")
})
