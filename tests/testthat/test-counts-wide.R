wide_table <- withr::with_seed(1, {
  rows <- data.frame(
    f = sprintf("f%02d", rep(1:40, 6)), h = sprintf("h%02d", sample(rep(1:35, 7), 240)),
    g = c("a", "b", "c"), x = rnorm(240, 50, 5), site = sample(12, 240, TRUE)
  )
  eta <- rnorm(40, 0.8, 0.7)[rep(1:40, 6)] + 0.05 * (rows$x - 50)
  transform(rows, p = rpois(240, exp(eta)) * rbinom(240, 1, 0.8), y = rpois(240, exp(eta / 2)))
})

as_dense <- function(code) {
  namespace <- asNamespace("cetastat")
  widest <- namespace$widest_dense_factor
  set_widest <- function(value) utils::assignInNamespace("widest_dense_factor", value, namespace)
  withr::defer(set_widest(widest))
  set_widest(Inf)
  code
}

wide_spec <- function(formula, priors = list()) {
  count_spec(formula, wide_table, NULL, "poisson", priors)
}

wide_formulas <- list(
  y ~ f, y ~ 0 + f, y ~ x + f + g, y ~ 0 + f + x + g, y ~ 0 + g + f, y ~ x * g + f + h,
  y ~ 0 + h + f, list(p ~ f + x, y ~ 0 + latent(p) + h + (1 | site))
)

test_that("a wide factor has the parameters and the prior that its columns would have", {
  implied <- function(spec) {
    kept <- which(spec$parameters$role %in% c("beta", "alpha"))
    weights <- mixing_matrix(spec)[kept, ]
    normal <- spec$priors$kind == "normal"
    list(
      mean = weights %*% (normal * spec$priors$a),
      covariance = weights %*% (normal * spec$priors$b^2 * t(weights))
    )
  }
  for (formula in wide_formulas) {
    for (priors in list(list(), list(beta = prior_normal(0.3, 2)))) {
      wide <- wide_spec(formula, priors)
      dense <- as_dense(wide_spec(formula, priors))
      expect_lt(ncol(wide$responses$y$fixed$x), 7)
      expect_identical(wide$parameters, dense$parameters)
      expect_equal(implied(wide), implied(dense))
      values <- withr::with_seed(1, rnorm(nrow(wide$parameters)))
      expect_equal(from_sampled(wide, to_sampled(wide, values))[seq_along(values)], values)
    }
  }
})

test_that("its posterior and predictions are those of the dense columns", {
  skip_on_cran()
  cases <- list(
    list(p ~ x + f + g), list(p ~ 0 + f + (1 | site), family = "negbin"),
    list(p ~ f + x, priors = list(beta = prior_normal(0.3, 1))),
    list(list(p ~ f + x, y ~ latent(p) + h))
  )
  for (case in cases) {
    fit_case <- function() {
      do.call(zip_fit, c(case[1], list(data = wide_table), case[-1],
        n.chains = 2, n.adapt = 400, n.burnin = 100, n.iter = 2500, seed = 1, check = FALSE
      ))
    }
    wide <- fit_case()
    dense <- as_dense(fit_case())
    probs <- c(0.1, 0.5, 0.9)
    expect_same_quantiles(
      wide, t(apply(as.matrix(dense), 2, quantile, probs)), probs, coda::effectiveSize(dense)
    )
    info <- result_info(wide)
    same_draws <- structure(wide, cetastat = replace(info, "spec", list(spec_of(dense))))
    expect_equal(log_lik(wide), log_lik(same_draws))
    rows <- transform(wide_table[c(1, 2, 40), ], site = c(1, 99, 3))
    expect_equal(posterior_epred(wide, rows, seed = 1), posterior_epred(same_draws, rows, seed = 1))
  }
})

test_that("its nodes, initial values and state are the coefficients", {
  start <- seq(-1, 1, length.out = 41)
  model <- zip_model(y ~ f + x, wide_table, NULL,
    n.chains = 1, n.adapt = 0, inits = list(beta_y = start * (1:41 < 41)), seed = 1
  )
  expect_equal(coef(model)$beta_y, start * (1:41 < 41))
  expect_identical(nrow(summary(model)), 41L)
  draws <- as.matrix(zip_samples(model, c("beta_y", "lambda_y"), 5, check = FALSE))
  expect_equal(log(draws[, -(1:41)]), draws[, 1:41] %*% t(model.matrix(~ f + x, wide_table)),
    ignore_attr = TRUE
  )
  expect_stop(
    zip_model(y ~ f, wide_table, inits = list(beta_y = c(0, 900, numeric(38)))), "argument", "row 2"
  )
})

test_that("JAGS gives the same posterior from as_jags()", {
  skip_on_cran()
  skip_if_not_installed("rjags")
  for (formula in list(y ~ g + f, y ~ 0 + f)) {
    model <- zip_model(formula, wide_table, NULL, n.chains = 1, seed = 1)
    jags <- as_jags(model)
    twin <- rjags::jags.model(textConnection(jags$code), jags$data, jags$inits, quiet = TRUE)
    theirs <- rjags::coda.samples(twin, "beta_y", 1500, progress.bar = "none")
    expect_same_quantiles(
      zip_samples(model, check = FALSE), t(apply(as.matrix(theirs), 2, quantile, c(0.25, 0.75))),
      c(0.25, 0.75), coda::effectiveSize(theirs)
    )
  }
})

test_that("what a wide factor makes redundant is named", {
  rows <- transform(wide_table, depth = sqrt(as.integer(factor(f))), copy = paste0(f, "x"))
  spec <- function(formula) count_spec(formula, rows, NULL, "poisson", list())
  expect_stop(spec(y ~ f + depth), "collinear", "depth can't be told from f")
  expect_stop(spec(y ~ 0 + f + x + depth), "collinear", "depth can't be told from f")
  expect_stop(spec(y ~ f + h + I(depth + nchar(h) * (h > "h10"))), "collinear", "from f and h")
  expect_stop(spec(y ~ f + copy), "collinear", "copy can't be told from f")
  expect_warning(spec(list(p ~ f, y ~ latent(p) + f)), class = "cetastat_warning_unidentified")
  expect_silent(spec(list(p ~ f + x, y ~ latent(p) + f)))
})

test_that("a factor that interacts, has other contrasts or has a prior by level stays dense", {
  summed <- transform(wide_table, f = C(factor(f), contr.sum))
  specs <- list(
    wide_spec(y ~ f * x), wide_spec(y ~ f, list("beta_y[2]" = prior_normal(0, 1))),
    count_spec(y ~ f, summed, NULL, "poisson", list())
  )
  for (spec in specs) expect_length(spec$wide, 0)
})

test_that("too many dense columns are refused before they are made", {
  rows <- data.frame(f = factor(rep(1:800, 2)), x = 1:1600, y = 1)
  expect_stop(zip_model(y ~ f * x, rows), "size", "1600 columns")
})
