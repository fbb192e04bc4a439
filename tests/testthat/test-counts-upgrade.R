format_1 <- function(kind) readRDS(test_path("fixtures", "format-1.rds"))[[kind]]$result

test_that("a model of format 1 keeps its priors, and its chains stay where they were", {
  model <- format_1("zip_model")
  old <- as.list.environment(model)
  update(model, n.iter = 0)
  expect_identical(model$spec$priors[c("kind", "a", "b")], old$spec$priors)
  expect_equal(model$chains[[1]]$natural, old$chains[[1]]$natural)
  expect_identical(unlist(engine_model(model$spec)$prey_centres), c(whales = 0))

  x <- old$spec$responses$sl$fixed$x
  expect_equal(sampled_columns(x, "beta_sl", model$spec), sweep(x, 2, old$spec$centres$beta_sl))
})

test_that("an intercept of format 1 keeps its prior at the covariates' means", {
  spec <- format_1("zip_model")$spec
  spec$centres$beta_sl <- c(0, 40)
  beta <- parameter_positions(spec, "beta", "sl")
  values <- replace(spec$priors$a, beta, c(1, 0.5))
  expect_equal(from_sampled(spec_from_1(spec), values), replace(values, beta[1], -19))
})

test_that("a fit of format 1 is not taken to have converged", {
  fit <- format_1("zip_fit")
  expect_true(is_unchecked(fit))
  expect_match(word_cautions(cautions_of(window(fit))), "converged, so")
  expect_match(as_jags(fit)$code, "alpha_whales * lambda_sl_eta.[i]", fixed = TRUE)
})
