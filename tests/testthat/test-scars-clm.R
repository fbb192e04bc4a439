skip_if_not_installed("ordinal")

test_that("the models match the reference, with and without weights", {
  photos <- oregon_photos()
  formulas <- list(clm_category = category ~ sex + photo_type, clm_status = status ~ sex)
  for (name in names(formulas)) {
    for (weights in c("scarred", "none")) {
      fit <- scar_clm(photos, formulas[[name]], weights)
      expected <- function(quantity) {
        scar_reference(paste0(name, if (weights == "none") "_unweighted"), quantity)
      }
      ours <- list(
        estimate = coef(fit), se = sqrt(diag(vcov(fit))), n = nobs(fit), loglik = logLik(fit),
        p = as.data.frame(fit)$p_value[-seq_len(fit$n_thresholds)], df = anova(fit)$df,
        sum_weights = sum(fit$data$.weight), lr_chisq = anova(fit)$lr_chisq,
        lr_p = anova(fit)$p_value, wald_chisq = anova(fit)$wald_chisq
      )
      for (quantity in names(ours)) {
        expect_equal(as.numeric(ours[[quantity]]), expected(quantity), tolerance = 1e-5)
      }
    }
  }
})

test_that("the other rules for weights and ties move the estimates as known", {
  estimate <- function(...) coef(scar_clm(oregon_photos(), category ~ sex + photo_type, ...))
  expect_equal(round(estimate(weights = "unscarred")[["sexM"]], 2), -1.17)
  expect_equal(round(estimate(ties = "quality")[["photo_typeperpendicular"]], 2), -1.23)
})

test_that("a whale's encounter can be chosen by quality too", {
  photos <- toy_photos(
    id = rep(1:4, each = 2), date = c("2020-06-01", "2020-06-02"), quality = c(3, 1),
    left = rep(c(0, 1, 3, 5), each = 2)
  )
  weights <- function(...) scar_clm(photos, status ~ 1, regions = "left", ...)$data$.weight
  expect_equal(weights(), c(3, 3, 3, 1) / 2.5)
  expect_equal(weights(ties = "quality"), rep(1, 4))
})

test_that("the result is plain data, with the methods of a fit", {
  photos <- usable_photos()
  fit <- scar_clm(photos, category ~ sex, level = 0.9)
  expect_true(all(rapply(unclass(fit), is.atomic)))
  expect_named(coef(fit), c("1|2", "2|3", "3|4", "sexM"))
  expect_equal(unname(confint(fit, level = 0.9)[, 1]), as.data.frame(fit)$lcl)
  expect_equal(AIC(fit), 8 - 2 * fit$log_lik)
  expect_output(print(fit), "left out as incomplete.*negative coefficient")
  expect_output(print(summary(fit)), "Likelihood-ratio tests.*sex")
  expect_draws(plot(fit))
  expect_error(anova(fit, fit), "Unknown argument", class = "cetastat_error_argument")
  expect_error(plot(scar_clm(photos, status ~ 1)), "no term", class = "cetastat_error_empty")
})

test_that("random formulas give estimates or a classed error", {
  withr::local_seed(1)
  terms <- c(
    "sex", "photo_type", "year", "side", "poly(lat, 2)", "sex:year", "factor(quality)", "log(lon)",
    "offset(lat / 50)", "I(2 * year)", "date", "absent", "sex * photo_type", "I(lat > 44)"
  )
  finite <- replicate(60, {
    photos <- simulated_photos[sample(nrow(simulated_photos), sample(c(6, 60, 600), 1)), ]
    formula <- reformulate(sample(terms, sample(3, 1)), sample(c("category", "status"), 1))
    weights <- sample(c("scarred", "unscarred", "none"), 1)
    fit <- result_or_null(scar_clm(photos, formula, weights))
    if (is.null(fit)) NA else is.finite(logLik(fit))
  })
  expect_gt(sum(!is.na(finite)), 15)
  expect_true(all(finite, na.rm = TRUE))
})

test_that("an old ordinal is refused from R 4.4, where it cannot fit, and used before that", {
  local_stand_in("least_version", function(package) "9999.1")
  fit <- function() without_remarks(scar_clm(filter_photos(simulated_photos), category ~ sex))
  if (getRversion() >= "4.4") {
    expect_refusal(fit(), "package", "9999.1 or later of the ordinal")
  } else {
    expect_s3_class(fit(), "scar_clm")
  }
})
