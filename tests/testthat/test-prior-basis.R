# The mean and covariance, under the prior, of each response's log mean and log odds of availability
# in every row, at given alphas and without random effects.
implied_prior <- function(formula, rows, availability = NULL, priors = list(), alpha = 0.7) {
  spec <- count_spec(formula, rows, availability, "poisson", priors)
  weights <- mixing_matrix(spec)
  role <- spec$parameters$role
  means <- replace(spec$priors$a, role == "alpha", alpha)
  sds <- spec$priors$b * role %in% c("beta", "gamma")
  eta <- list()
  lapply(spec$responses, function(response) {
    of <- function(role) weights[parameter_positions(spec, role, response$name), , drop = FALSE]
    own <- response$fixed$x %*% of("beta")
    for (prey in response$prey) own <- own + alpha * eta[[prey]]
    eta[[response$name]] <<- own
    odds <- if (nrow(of("gamma")) > 0) response$availability$x %*% of("gamma")
    both <- rbind(own, odds)
    offset <- c(response$fixed$offset, numeric(NROW(odds)))
    list(mean = drop(both %*% means) + offset, cov = both %*% (sds^2 * t(both)))
  })
}

uneven <- withr::with_seed(1, data.frame(
  f = sample(letters[1:5], 90, TRUE, 3:7), g = c("u", "v", "v"), h = runif(90) < 0.5,
  x = rnorm(90), z = rexp(90), effort = runif(90, 1, 3), prey_effort = 1,
  p = rpois(90, 3), q = rpois(90, 1), y = rpois(90, 2)
))

recoded <- function(rows) {
  for (name in c("x", "z")) rows[[name]] <- 10^runif(1, -4, 4) * (runif(1, -50, 50) - rows[[name]])
  for (name in c("effort", "prey_effort")) rows[[name]] <- 10^runif(1, -6, 6) * rows[[name]]
  rows$f <- factor(rows$f, sample(unique(rows$f)), ordered = runif(1) < 0.3)
  rows$g <- factor(rows$g, sample(unique(rows$g)))
  contrasts(rows$g) <- sample(c("contr.sum", "contr.helmert", "contr.SAS"), 1)
  rows$h <- !rows$h
  rows
}

test_that("the default prior is the same for any units, origins, order of levels and coding", {
  set.seed(1)
  alike <- list(
    c("f + x", "0 + f + x", "x + f - 1"), c("f + g + h", "0 + g + f + h"),
    c("f * g", "0 + f:g", "f / g", "g / f"), c("f * x", "f / x", "0 + f + f:x"),
    c("x * z", "z + x + I(x * z)"), c("I(x^2) + x", "poly(x, 2)"),
    c("g * x * z", "0 + g / (x * z)"),
    c("(f + g) * x", "f + g + f:x + g:x"), c("g * (f + h)", "0 + g:f + g:h"),
    c("g * h * x", "0 + g:h + g:h:x"), "g * splines::ns(x, 3)"
  )
  for (sides in alike) {
    prior <- function(side, rows) {
      implied_prior(reformulate(c(side, "offset(log(effort))"), "y"), rows, reformulate(side))
    }
    expected <- prior(sides[1], uneven)
    for (side in rep(sides, 2)) {
      expect_equal(prior(side, recoded(uneven)), expected, tolerance = 1e-7, label = side)
    }
  }
})

test_that("no unit of effort matters along a chain, even with some priors given", {
  set.seed(2)
  formulas <- list(
    p ~ 0 + f + offset(log(prey_effort)), q ~ latent(p) + x + offset(log(effort)),
    y ~ 0 + g + latent(q) + latent(p) + offset(log(effort * prey_effort^2))
  )
  other <- transform(uneven, effort = effort * 1e6, prey_effort = 1e-3, x = x + 100)
  for (priors in list(list(), list("beta_q[2]" = prior_normal(1, 2), alpha = prior_normal()))) {
    for (alpha in c(-1, 2)) {
      expect_equal(
        implied_prior(formulas, other, NULL, priors, alpha),
        implied_prior(formulas, uneven, NULL, priors, alpha)
      )
    }
  }
})

test_that("the defaults are as documented", {
  standard <- function(x) (x - mean(x)) / sqrt(mean((x - mean(x))^2))
  levels <- outer(uneven$f, uneven$f, "==") - 1 / 5
  prior <- implied_prior(y ~ f + x + offset(log(effort)), uneven, ~z)$y
  rate <- (sum(uneven$y) + 0.5) / sum(uneven$effort)
  expect_equal(prior$mean[1:90], log(rate * uneven$effort))
  expect_equal(prior$cov[1:90, 1:90], 5^2 + 2.5^2 * (levels + tcrossprod(standard(uneven$x))))
  expect_equal(prior$cov[-(1:90), -(1:90)], 1.5^2 * (1 + tcrossprod(standard(uneven$z))))

  described <- summary(quick_model(y ~ f, uneven, NULL, n.adapt = 0))$prior
  expect_match(described[1], paste0(", ", signif(sqrt(25 + 2.5^2 * 4 / 5), 4), ")"), fixed = TRUE)
  expect_match(described[-1], "prior_normal(0, 3.536)", fixed = TRUE)
})

test_that("any coefficients can be given priors, which they keep, and the rest stay proper", {
  set.seed(3)
  fewer <- transform(uneven, f = C(factor(f), contr.poly, 2), one = 2)
  for (side in c("f * x", "0 + f + g + x", "0 + f:g", "0 + x", "0 + one + z", "g:x + z")) {
    for (rows in list(transform(uneven, one = 2), fewer)[rep(1:2, 3)]) {
      formula <- reformulate(side, "y")
      n <- ncol(model.matrix(formula, rows))
      given <- which(runif(n) < 0.3)
      priors <- rlang::rep_named(sprintf("beta_y[%d]", given), list(prior_normal(1, 0.5)))
      spec <- count_spec(formula, rows, NULL, "poisson", priors)
      weights <- mixing_matrix(spec)
      expect_identical(weights[given, ], diag(n)[given, ])
      expect_identical(spec$priors$text[given], rep("prior_normal(1, 0.5)", length(given)))
      values <- rnorm(n)
      expect_equal(from_sampled(spec, to_sampled(spec, values)), values)
    }
  }
})

test_that("a slope's default does not depend on its origin when the intercept has a prior", {
  text <- function(rows) {
    count_spec(y ~ x, rows, NULL, "poisson", list("beta_y[1]" = prior_normal()))$priors$text
  }
  expect_identical(text(transform(uneven, x = x + 1000)), text(uneven))
})

test_that("a factor's prior is stored in far fewer numbers than the square of its levels", {
  rows <- data.frame(f = factor(rep(1:128, 2)), x = sin(1:256), y = 1)
  expect_lt(nrow(count_spec(y ~ f + x, rows, NULL, "poisson", list())$mixing), 128 * 16)
})

test_that("alpha's posterior does not depend on the unit of effort", {
  rows <- sandlance[sandlance$site %in% unique(sandlance$site)[1:8], ]
  fit <- function(effort) {
    zip_fit(list(
      sl ~ offset(log(effort)) + (1 | site), whales ~ latent(sl) + offset(log(effort)) + (1 | site)
    ), cbind(rows, effort), n.chains = 2, check = FALSE, seed = 1)
  }
  hours <- summary(fit(1), "alpha_whales")
  expect_same_quantiles(
    fit(1e6), as.matrix(hours[c("2.5%", "50%", "97.5%")])[c(1, 1), ], c(0.025, 0.5, 0.975),
    hours$ess_tail
  )
})

test_that("a level with only zeros has the same posterior whether or not it is first", {
  rows <- data.frame(f = rep(c("a", "b", "c", "d"), each = 4), y = c(rep(0, 8), 1:8))
  fit <- zip_fit(y ~ f, rows, NULL, variable.names = "lambda_y", seed = 1)
  draws <- log(as.matrix(fit))
  expect_equal(quantile(draws[, 1], 1:3 / 4), quantile(draws[, 5], 1:3 / 4), tolerance = 0.03)
})
