test_that("the log likelihood equals a plain computation", {
  for_each_law(function(fit, response, law) {
    expect_lt(max(abs(log_lik(fit, response = response) - plain_log_lik(law))), 1e-8)
  })
  fit <- example_fit("chain")
  expect_equal(log_lik(fit), Reduce(`+`, lapply(plain_laws("chain"), plain_log_lik)))
  expect_equal(log_lik(fit, food_chain_data()[c(30, 4), ]), log_lik(fit)[, c(30, 4)])
})

test_that("the log likelihood stays exact far in the tails", {
  fit <- short_fit(formula = n ~ 1, data = data.frame(n = c(0, 3, 1e6), x = 1:3), availability = ~x)
  fit <- with_values(fit, beta_n = 10, "gamma_n[1]" = 60, "gamma_n[2]" = 0)
  expect_equal(log_lik(fit)[1, ], c(-60, dpois(c(3, 1e6), exp(10), log = TRUE)))
})

test_that("loo() equals loo on the whole matrix, without the rows that have no count", {
  for (name in c("offset", "chain")) {
    fit <- example_fit(name)
    whole <- log_lik(fit)
    whole <- whole[, colSums(whole != 0) > 0]
    efficiency <- loo::relative_eff(exp(whole), rep(seq_along(fit), each = coda::niter(fit)))
    expected <- suppressWarnings(loo::loo(whole, r_eff = efficiency))
    found <- suppressWarnings(loo(fit))
    expect_identical(dim(found), c(400L, nobs(fit)))
    expect_equal(found$estimates, expected$estimates)
    expect_equal(found$diagnostics$pareto_k, expected$diagnostics$pareto_k)
  }
})

test_that("every part is loo's own, whatever the chains' number and length", {
  # loo 2.5 misscales the autocovariance of a chain whose length has a prime factor above 5.
  shapes <- list(c(1, 25), c(3, 125), c(2, 1500))
  for (shape in shapes) {
    fit <- short_fit(
      formula = sl ~ depth + (1 | site), data = sandlance[1:70, ], n.chains = shape[1],
      n.iter = shape[2]
    )
    # A drift, so that some rows' autocorrelations last for hundreds of draws.
    fit[[1]][, "site_sl[1]"] <- fit[[1]][, "site_sl[1]"] + seq(-2, 2, length.out = shape[2])
    whole <- log_lik(fit)
    scaled <- exp(sweep(whole, 2, apply(whole, 2, max)))
    efficiency <- suppressWarnings(loo::relative_eff(scaled, rep(seq_along(fit), each = shape[2])))
    expected <- suppressWarnings(loo::loo(whole, r_eff = efficiency, save_psis = TRUE))
    found <- suppressWarnings(loo(fit, save_psis = TRUE, threads = 2))
    expect_identical(class(found), class(expected))
    expect_identical(names(found), names(expected))
    expect_equal(found$diagnostics$r_eff, efficiency)
    if (shape[2] == 25) next # loo's versions disagree on whether so short a tail can be fitted
    expect_equal(found$pointwise[, -2], expected$pointwise[, -2])
    expect_equal(found$diagnostics[names(expected$diagnostics)], expected$diagnostics)
    expect_equal(weights(found$psis_object), weights(expected$psis_object))
    expect_mapequal(attributes(found$psis_object), attributes(expected$psis_object))
    reliable <- loo::pareto_k_values(expected) < 0.5
    expect_equal(found$pointwise[reliable, 2], expected$pointwise[reliable, 2], tolerance = 0.02)
    expect_output(print(found), "Pareto k")
    alone <- suppressWarnings(loo(fit, threads = 1))
    expect_identical(alone$pointwise, found$pointwise)
    expect_null(alone$psis_object)
  }
})

test_that("a constant likelihood is scored exactly, and a lost draw is refused", {
  fit <- short_fit(formula = n ~ 1, data = data.frame(n = c(1, 4, 900)), availability = NULL)
  found <- suppressWarnings(loo(with_values(fit, beta_n = 0)))
  expect_equal(found$pointwise[, "elpd_loo"], dpois(c(1, 4, 900), 1, log = TRUE))
  expect_refusal(loo(with_values(fit, beta_n = NaN)), "value", "row 1 is not finite")
})

test_that("loo_compare() prefers the family that made the counts", {
  data <- withr::with_seed(1, data.frame(n = rnbinom(80, 1, mu = 6)))
  fits <- lapply(c(poisson = "poisson", negbin = "negbin"), function(family) {
    suppressWarnings(loo(short_fit(formula = n ~ 1, data = data, family = family)))
  })
  expect_identical(ranked_models(loo::loo_compare(fits)), c("negbin", "poisson"))
})

test_that("influential rows bring one warning, with their numbers in the data", {
  data <- data.frame(n = c(NA, rep(2:3, 10), 200))
  fit <- short_fit(formula = n ~ 1, data = data, availability = NULL, n.iter = 1000)
  warnings <- capture_warnings(loo(fit))
  expect_length(warnings, 1)
  expect_match(warnings, "Row 22 sways")
  expect_match(warnings, "kfold")
})

test_that("bad requests are named", {
  expect_refusal(log_lik(example_fit("linked"), sandlance[1:9]), "column", "no column whales")
  expect_refusal(log_lik(example_fit("linked"), transform(sandlance, sl = -1)), "value", "sl")
  expect_refusal(
    loo(short_fit(formula = sl ~ 1, data = sandlance, n.iter = 5)), "argument", "25 draws"
  )
})

test_that("the limit on Pareto k falls with few draws", {
  with_draws <- function(n) structure(list(), dims = c(n, 5L), class = c("psis_loo", "loo"))
  limits <- vapply(c(100, 1000, 4000), function(n) pareto_k_limit(with_draws(n)), 0)
  expect_equal(limits, c(0.5, 2 / 3, 0.7))
})
