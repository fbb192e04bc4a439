expect_same_draws <- function(found, expected) {
  expect_identical(as.data.frame(found), as.data.frame(expected))
}

from_disk <- function(x) unserialize(serialize(x, NULL))

prior_of <- function(fit, name) {
  spec <- spec_of(fit)
  spec$priors$text[match(name, spec$parameters$name)]
}

test_that("a refit is the fit that the changed call would give", {
  fit_with <- function(formula, family = "negbin", data = sandlance, ...) {
    short_fit(
      formula = formula, data = data, family = family, availability = ~season, thin = 2,
      priors = list(beta = prior_normal(0, 4)), n.iter = 20, ...
    )
  }
  fit <- from_disk(fit_with(sl ~ block + (1 | site)))
  expect_same_draws(update(fit), fit)
  expect_same_draws(update(fit, . ~ . + depth), fit_with(sl ~ block + (1 | site) + depth))
  expect_same_draws(update(fit, ~ . - (1 | site)), fit_with(sl ~ block))
  expect_same_draws(update(fit, whales ~ .), fit_with(whales ~ block + (1 | site)))
  expect_same_draws(
    update(fit, family = poisson, data = sandlance[1:90, ], n.chains = 1),
    fit_with(sl ~ block + (1 | site), "poisson", sandlance[1:90, ], n.chains = 1)
  )
  expect_null(spec_of(update(fit, availability = NULL))$responses$sl$availability)
  expect_identical(result_info(update(fit, . ~ 1))$call, "update(object = fit, formula = . ~ 1)")
  expect_true(is_unchecked(update(fit)))
  expect_warning(update(fit, check = TRUE), class = "cetastat_warning_convergence")
})

test_that("one response of a linked model changes, and the other stays", {
  fit_with <- function(sl, whales, ...) {
    short_fit(formula = list(sl, whales), data = sandlance, n.iter = 10, ...)
  }
  sl <- sl ~ 0 + block + (1 | site)
  whales <- whales ~ 0 + latent(sl) + (1 | year)
  negbin <- list(sl = "negbin")
  fit <- fit_with(sl, whales, family = negbin)
  deeper <- fit_with(sl ~ 0 + block + depth + (1 | site), whales, family = negbin)
  expect_same_draws(update(fit, sl ~ . + depth), deeper)
  expect_same_draws(update(fit, . ~ . + depth, response = "sl"), deeper)
  expect_same_draws(
    update(fit, . ~ . - (1 | year)), fit_with(sl, whales ~ 0 + latent(sl), family = negbin)
  )
  expect_same_draws(
    update(fit, family = list(whales = "negbin"), availability = list(sl = ~ . + season)),
    fit_with(sl, whales, family = "negbin", availability = list(sl = ~season))
  )
  prey <- short_fit(formula = sl, data = sandlance, n.iter = 10, family = "negbin")
  expect_same_draws(update(prey, whales), fit)
})

test_that("a refit finds the constants of both formulas, and stores no workspace", {
  data <- transform(sandlance[c("sl", "depth", "year")], effort = 2)
  fit <- local({
    degree <- 2
    ballast <- numeric(1e6)
    short_fit(formula = sl ~ poly(depth, degree) + offset(log(effort)), data = data, n.iter = 10)
  })
  expect_lt(length(serialize(fit, NULL)), 1e6)
  first <- 2015
  refit <- update(from_disk(fit), . ~ . + I(year > first) - offset(log(effort)))
  expect_same_draws(
    refit, short_fit(formula = sl ~ poly(depth, 2) + I(year > 2015), data = data, n.iter = 10)
  )
  dotted <- short_fit(formula = sl ~ . - effort, data = data, n.iter = 10)
  expect_identical(spec_of(update(dotted, . ~ . - year))$responses$sl$text, "sl ~ depth")
})

test_that("priors and kept nodes follow their parameters", {
  fit <- short_fit(
    formula = sl ~ year + depth + (1 | site), data = sandlance, n.iter = 10,
    priors = list("beta_sl[3]" = prior_normal(1, 0.5), var_site = prior_half_t(4, 1)),
    variable.names = c("beta_sl[3]", "var_site_sl", "lambda_sl[2]")
  )
  refit <- update(fit, . ~ . - year - (1 | site), family = "negbin")
  expect_identical(prior_of(refit, "beta_sl[2]"), "prior_normal(1, 0.5)")
  expect_identical(coda::varnames(refit), c("beta_sl[2]", "lambda_sl[2]", "size_sl"))
  expect_match(prior_of(update(fit, . ~ . - depth + season), "beta_sl[3]"), "joint default")
})

test_that("a fit of format 1 is refitted", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))
  fit <- stored$zip_fit$result
  texts <- lapply(unname(spec_of(fit)$responses), function(one) as.formula(one$text))
  texts[[2]] <- update(texts[[2]], . ~ . + depth)
  expected <- zip_fit(
    texts, spec_of(fit)$data, ~season, list(sl = "negbin"),
    n.chains = 2, n.burnin = 0, n.iter = 200, thin = 10, check = FALSE, seed = 1
  )
  expect_same_draws(update(fit, . ~ . + depth, check = FALSE), expected)
  more <- zip_samples(stored$zip_model$result, n.iter = 10, check = FALSE)
  expect_identical(coda::varnames(update(more, n.adapt = 10, n.burnin = 0)), coda::varnames(fit))

  spec <- attr(fit, "cetastat")$spec
  at <- match(c("var_site_sl", "phi_sl[2]"), spec$parameters$name)
  spec$priors[at, c("kind", "a", "b")] <- list(c("gamma_precision", "beta"), c(0.01, 2), c(0.02, 3))
  expect_identical(
    priors_from_1(spec),
    list("phi_sl[2]" = prior_beta(2, 3), var_site_sl = prior_gamma_precision(0.01, 0.02))
  )
})

test_that("bad changes are named", {
  fit <- example_fit("linked")
  expect_refusal(update(fit, 1000), "argument", "n.iter")
  expect_refusal(update(fit, "depth"), "argument", "must be a formula")
  expect_refusal(update(fit, familly = "negbin"), "argument", "familly")
  expect_refusal(update(fit, . ~ . - (1 | sight)), "formula", "no term")
  expect_refusal(update(fit, . ~ . + dept), "column", "dept")
  expect_refusal(update(fit, family = list(seals = "negbin")), "argument", "seals")
})

test_that("smooths keep their knots, in a refit and in a fold", {
  skip_if_not_installed("mgcv")
  fit_with <- function(formula) {
    short_fit(
      formula = formula, data = term_data(60), availability = NULL, n.iter = 10, n.adapt = 20,
      knots = list(day = c(0, 366))
    )
  }
  fit <- from_disk(fit_with(fish ~ s(day, bs = "cc", k = 5)))
  expect_same_draws(
    update(fit, . ~ . + ar1(year)), fit_with(fish ~ s(day, bs = "cc", k = 5) + ar1(year))
  )
  spec <- spec_of(fit)
  expect_identical(without_counts(spec, "fish", integer(), result_info(fit)$settings), spec)
})
