test_that("expected counts equal a plain computation, on every scale", {
  for_each_law(function(fit, response, law) {
    draws <- function(type) posterior_epred(fit, response = response, type = type)
    expect_equal(draws("response"), law$phi * law$lambda, tolerance = 1e-12)
    expect_equal(draws("conditional"), law$lambda, tolerance = 1e-12)
    expect_equal(draws("link"), log(law$lambda), tolerance = 1e-12)
    expect_equal(draws("availability"), law$phi, tolerance = 1e-12)
  })
})

test_that("summaries are those of the draws", {
  fit <- short_fit(formula = sl ~ depth + (1 | site), data = sandlance, n.iter = 701)
  summarise <- function(draws, centre, spread, probs, type = 7) {
    ends <- apply(draws, 2, quantile, probs, names = FALSE, type = type)
    data.frame(
      estimate = apply(draws, 2, centre), se = apply(draws, 2, spread),
      lcl = ends[1, ], ucl = ends[2, ]
    )
  }
  means <- posterior_epred(fit)
  expect_equal(fitted(fit), summarise(means, mean, sd, c(0.025, 0.975)))
  for (level in c(0.01, 0.5, 0.9999)) {
    expect_equal(
      fitted(fit, level = level, robust = TRUE),
      summarise(means, median, mad, c(1 - level, 1 + level) / 2)
    )
  }
  counts <- posterior_predict(fit, seed = 2)
  expect_equal(predict(fit, seed = 2), summarise(counts, mean, sd, c(0.025, 0.975), type = 1))
})

test_that("simulated counts follow each draw's distribution", {
  for_each_law(function(fit, response, law) {
    for (availability in c("new", "fitted")) {
      phi <- if (availability == "new") law$phi else plain_fitted_availability(law)
      counts <- posterior_predict(fit, response = response, availability = availability, seed = 1)
      for (threshold in c(0, 3, 60)) {
        p <- plain_exceedance(law, threshold, phi)
        expect_lt(abs(sum(counts > threshold) - sum(p)), 5 * sqrt(sum(p * (1 - p))) + 2)
      }
    }
  })
})

test_that("counts have the right distribution on both sides of the change of method", {
  data <- data.frame(n = 0:6, log_mean = 0)
  for (size in c(Inf, 0.3, 4)) {
    fit <- short_fit(
      formula = n ~ offset(log_mean), data = data, n.chains = 1, n.iter = 1,
      family = if (is.finite(size)) "negbin" else "poisson"
    )
    fit <- with_values(fit, beta_n = 0, phi_n = 0.7)
    if (is.finite(size)) fit <- with_values(fit, size_n = size)
    means <- c(0.01, 5.9, 19.9, 20.1, 1e4)
    rows <- data.frame(log_mean = log(rep(means, 20000)))
    counts <- matrix(posterior_predict(fit, rows, seed = 1), length(means))
    for (probability in c(0, 0.2, 0.5, 0.9, 0.995)) {
      cut <- qnbinom(probability, size, mu = means)
      p <- 0.7 * pnbinom(cut, size, mu = means, lower.tail = FALSE)
      expect_lt(max(abs(rowMeans(counts > cut) - p) / sqrt(p * (1 - p) / 20000)), 4.5)
    }
  }
})

test_that("counts are independent between blocks of rows, draws and responses", {
  fit <- short_fit(formula = list(sl ~ 1, whales ~ 1), data = sandlance, availability = NULL)
  fit <- with_values(fit, beta_sl = 1, beta_whales = 1)
  counts <- posterior_predict(fit, seed = 1)
  expect_lt(abs(cor(c(counts[, 1:64]), c(counts[, 65:128]))), 0.03)
  expect_lt(abs(cor(c(counts[-1, ]), c(counts[-400, ]))), 0.03)
  expect_lt(abs(cor(c(counts), c(posterior_predict(fit, response = "sl", seed = 1)))), 0.03)
})

test_that("the seed decides the counts, and the threads do not", {
  fit <- example_fit("chain")
  withr::local_seed(1)
  before <- .Random.seed
  one <- posterior_predict(fit, draws = 50, seed = 4, threads = 1)
  fitted(fit)
  expect_identical(.Random.seed, before)
  expect_identical(posterior_predict(fit, ndraws = 50, seed = 4, threads = 2), one)
  expect_false(identical(posterior_predict(fit, draws = 50, seed = 5), one))
  expect_identical(withr::with_seed(2, predict(fit)), withr::with_seed(2, predict(fit)))
  expect_false(identical(predict(fit), predict(fit)))
})

test_that("simulate() gives rows by surveys, more of them than draws if asked", {
  surveys <- simulate(example_fit("offset"), 500, seed = 3, newdata = food_chain_data()[5:6, ])
  expect_identical(dimnames(surveys), list(c("5", "6"), paste0("sim_", 1:500)))
  expect_identical(attr(surveys, "seed"), 3L)
  expect_identical(dim(simulate(example_fit("linked"))), c(170L, 1L))
})

test_that("one row and one draw keep their shape", {
  fit <- short_fit(formula = n ~ 1, data = data.frame(n = 3), n.chains = 1, n.iter = 1)
  expect_identical(dim(posterior_predict(fit)), c(1L, 1L))
  expect_identical(dim(log_lik(fit)), c(1L, 1L))
  expect_identical(fitted(fit)$se, NA_real_)
  expect_identical(nrow(fitted(fit, data.frame(other = 1:2))), 2L)
  expect_length(residuals(fit), 1)
})

test_that("quantile residuals equal a plain computation", {
  for_each_law(function(fit, response, law) {
    above <- function(threshold) {
      colMeans(plain_exceedance(law, threshold) + (1 - law$phi) * by_draw(law, threshold < 0))
    }
    share <- withr::with_seed(7, runif(length(law$count)))
    expected <- -qnorm(share * above(law$count) + (1 - share) * above(law$count - 1))
    expect_equal(residuals(fit, response, seed = 7), pmin(expected, 7), tolerance = 1e-6)
    expected <- colMeans(law$phi * law$lambda)
    medians <- attr(without_remarks(fitted(fit, response = response)), "median_rows")
    expected[medians] <- apply(law$phi * law$lambda, 2, median)[medians]
    expect_equal(without_remarks(residuals(fit, response, "response")), law$count - expected)
  })
})

test_that("quantile residuals are normal under the right model, and not under a wrong one", {
  data <- withr::with_seed(1, data.frame(n = rbinom(1500, 1, 0.6) * rnbinom(1500, 1, mu = 40)))
  p_value <- function(family) {
    fit <- short_fit(formula = n ~ 1, data = data, family = family, n.iter = 50)
    suppressWarnings(ks.test(residuals(fit, seed = 2), "pnorm")$p.value)
  }
  expect_gt(p_value("negbin"), 0.01)
  expect_lt(p_value("poisson"), 1e-6)
})

test_that("the transposed counts are what DHARMa takes, and give its quantile residuals", {
  fit <- example_fit("linked")
  simulated <- t(posterior_predict(fit, seed = 1))
  expect_identical(dim(simulated), c(nrow(sandlance), count_draws(fit)))
  expect_true(is.numeric(simulated) && all(simulated == round(simulated)))
  expect_length(fitted(fit)$estimate, nrow(sandlance))
  # A scaled residual lies between the shares of simulations below the count and up to it.
  scaled <- pnorm(residuals(fit, seed = 1))
  expect_gt(min(scaled - rowMeans(simulated < sandlance$whales)), -0.1)
  expect_lt(max(scaled - rowMeans(simulated <= sandlance$whales)), 0.1)
})

test_that("a mean that rests on a few draws brings a warning", {
  fit <- with_values(example_fit("offset"), var_site_whales = 2500)
  row <- data.frame(depth = 30, effort = 1, site = "new")
  expect_warning(fitted(fit, row, seed = 1), "robust", class = "cetastat_warning_unstable")
  expect_silent(fitted(fit, row, robust = TRUE, seed = 1))
})

test_that("bad arguments are named", {
  fit <- example_fit("linked")
  expect_refusal(fitted(fit, type = "mean"), "argument", "`type` must be one of")
  expect_refusal(predict(fit, type = "link"), "argument", "use `fitted")
  expect_refusal(fitted(fit, level = 95), "argument", "`level`")
  expect_refusal(fitted(fit, robust = NA), "argument", "`robust`")
  expect_refusal(predict(fit, new_data = sandlance), "argument", "new_data")
  expect_refusal(posterior_predict(fit, draws = 401), "argument", "at most 400")
  expect_refusal(simulate(fit, 0), "argument", "`nsim`")
  expect_refusal(residuals(fit, type = "pearson"), "argument", "`type`")
})
