quiet_kfold <- function(..., seed = 1, threads = 1) {
  suppressWarnings(kfold(..., seed = seed, threads = threads), classes = "cetastat_warning")
}

small_counts <- function() {
  withr::with_seed(1, data.frame(n = rnbinom(40, 2, mu = 5), site = rep(1:8, 5)))
}

small_fit <- function(formula = n ~ 1, data = small_counts(), ...) {
  short_fit(formula = formula, data = data, availability = NULL, ...)
}

test_that("the scores are those of quadrature, and agree with loo()", {
  data <- small_counts()
  fit <- small_fit(n.iter = 2000)
  found <- quiet_kfold(fit, K = 4)
  expect_identical(tabulate(found$folds), rep(10L, 4))
  beta <- seq(0, 3, by = 0.002)
  exact <- vapply(seq_len(40), function(i) {
    seen <- data$n[found$folds != found$folds[i]]
    log_density <- sum(seen) * beta - 30 * exp(beta) +
      dnorm(beta, log((sum(seen) + 0.5) / 30), 5, log = TRUE)
    log(weighted.mean(dpois(data$n[i], exp(beta)), exp(log_density - max(log_density))))
  }, 0)
  errors <- (found$pointwise[, "elpd_kfold"] - exact) / as.data.frame(found)$mcse
  expect_lt(max(abs(errors)), 4)
  expect_gt(max(abs(errors)), 0.2)
  expect_equal(
    unname(quiet_kfold(fit, K = 40, n.iter = 1000)$estimates), unname(loo(fit)$estimates),
    tolerance = 0.01
  )
})

test_that("a fold is the fit of the data with those counts missing", {
  data <- food_chain_data()
  fit_to <- function(data, seed = 1) {
    zip_fit(
      list(sl ~ block + (1 | site), whales ~ latent(sl) + offset(log(effort))), data,
      n.chains = 2, n.adapt = 30, n.burnin = 10, n.iter = 50, check = FALSE, seed = seed
    )
  }
  fit <- fit_to(data)
  folds <- rep_len(c("a", "b"), nrow(data))
  by_hand <- function(hidden, response) {
    out <- folds == "a"
    masked <- data
    masked[out, hidden] <- NA
    refit <- fit_to(masked, with_seed(1, sample.int(.Machine$integer.max, 1)))
    scored <- out & rowSums(!is.na(data[response])) > 0
    log(colMeans(exp(log_lik(refit, data[scored, ], response))))
  }
  first_fold <- function(...) {
    scores <- as.data.frame(quiet_kfold(fit, folds = folds, ...))
    scores$elpd_kfold[scores$fold == "a"]
  }
  both <- c("sl", "whales")
  expect_equal(first_fold(), by_hand(both, both))
  expect_equal(first_fold(response = "whales"), by_hand("whales", "whales"))
  expect_equal(first_fold(response = "whales", known = character()), by_hand(both, "whales"))
})

test_that("a group that is left out is predicted as an unseen level", {
  data <- withr::with_seed(2, data.frame(
    site = rep(1:12, 4), n = rpois(48, exp(1.5 + rnorm(12, 0, 0.7)))
  ))
  fit <- small_fit(n ~ (1 | site), data, n.iter = 4000)
  found <- quiet_kfold(fit, K = 3, group = "site")
  expect_true(all(tapply(found$folds, data$site, var) == 0))
  out <- found$folds == 1
  unseen <- log_lik(update(fit, data = data[!out, ]), data[out, ], seed = 1)
  scores <- as.data.frame(found)$elpd_kfold
  expect_equal(scores[out], log(colMeans(exp(unseen))), tolerance = 0.02)
  by_site <- c(rowsum(scores, data$site))
  expect_equal(unname(found$estimates["elpd_kfold", ]), c(sum(scores), sqrt(12) * sd(by_site)))
})

test_that("fits share their folds by default, and are refused otherwise", {
  poisson <- small_fit()
  negbin <- small_fit(family = "negbin", variable.names = "size_n")
  a <- quiet_kfold(poisson, K = 3)
  b <- quiet_kfold(negbin, K = 3, seed = 2)
  expect_true(is.na(b$estimates["p_kfold", "Estimate"]))
  comparison <- expect_no_warning(loo::loo_compare(list(poisson = a, negbin = b)))
  expect_identical(ranked_models(comparison), c("negbin", "poisson"))
  expect_identical(ranked_models(loo::loo_compare(a, b)), c("model2", "model1"))
  other <- quiet_kfold(negbin, folds = rep_len(1:3, 40))
  expect_refusal(loo::loo_compare(a, other), "folds", "different rows")
  expect_warning(loo::loo_compare(list(a, other)), "same y")
})

test_that("threads and backends give the same result", {
  fit <- small_fit(n ~ (1 | site))
  alone <- quiet_kfold(fit, K = 3)
  expect_identical(quiet_kfold(fit, K = 3, threads = 2)$scores, alone$scores)
  # With one chain each, two folds run at once.
  expect_identical(
    quiet_kfold(fit, K = 3, n.chains = 1, threads = 2)$scores,
    quiet_kfold(fit, K = 3, n.chains = 1)$scores
  )
  skip_if_not_installed("future")
  expect_identical(quiet_kfold(fit, K = 3, backend = "future")$scores, alone$scores)
})

test_that("doubts are signalled, kept and reported", {
  data <- transform(small_counts(), gear = site == 1, n = replace(n, 2, 400))
  fit <- small_fit(n ~ gear, data, n.iter = 30)
  warnings <- capture_warnings(found <- kfold(fit, group = "site", seed = 1))
  expect_length(warnings, 3)
  expect_named(cautions_of(found), c("convergence", "prior", "unstable"))
  expect_match(word_cautions(cautions_of(found)["prior"]), paste("Without fold", found$folds[1]))
  expect_output(print(found), "8-fold.*by site.*not converged")
  expect_match(report_text(found), "Only a few draws")
  expect_equal(sum(summary(found)$elpd_kfold), found$estimates[["elpd_kfold", "Estimate"]])
})

test_that("a fit of format 1 is cross-validated under priors that owe nothing to the fold", {
  fit <- readRDS(test_path("fixtures", "format-1.rds"))$zip_fit$result
  spec <- spec_of(fit)
  fold <- without_counts(spec, "sl", 1:50, result_info(fit)$settings)
  level <- parameter_positions(spec, "beta", "sl")[1]
  left <- spec$data$sl[-(1:50)]
  expect_equal(fold$priors$a[level], log((sum(left) + 0.5) / length(left)))
  expect_true(all(is.finite(quiet_kfold(fit, K = 2, n.adapt = 50)$estimates)))
})

test_that("bad folds are named", {
  fit <- small_fit()
  expect_refusal(kfold(fit, K = 9, group = "site"), "argument", "at most 8")
  expect_refusal(kfold(fit, group = "sight"), "column", "sight")
  expect_refusal(kfold(fit, folds = 1:3), "argument", "each of the 40 rows")
  expect_refusal(kfold(fit, folds = rep(1, 40)), "argument", "two or more")
  expect_refusal(kfold(fit, folds = c(NA, 2:40)), "missing", "row 1")
  expect_refusal(kfold(fit, group = "site", folds = 1:40), "value", "within each group")
  expect_refusal(kfold(fit, known = "n"), "argument", "not scored")
  expect_refusal(kfold(fit, family = "negbin"), "argument", "family")
  data <- transform(small_counts(), m = ifelse(site == 1, n, NA))
  linked <- small_fit(list(n ~ 1, m ~ 1), data)
  expect_refusal(kfold(linked, group = "site"), "missing", "every count of m")
})
