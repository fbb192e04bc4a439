expect_agrees_with_jags <- function(..., n.iter = 12000) {
  skip_on_cran()
  skip_if_not_installed("rjags")
  model <- quick_model(..., n.adapt = 1000)
  fit <- zip_samples(model, n.iter = 8000)
  jags <- as_jags(model)
  twin <- rjags::jags.model(
    textConnection(jags$code), jags$data, jags$inits, n.chains = 2, n.adapt = 500, quiet = TRUE
  )
  theirs <- rjags::coda.samples(
    twin, unique(model$spec$parameters$stem), n.iter, progress.bar = "none"
  )
  expect_setequal(coda::varnames(theirs), coda::varnames(fit))
  probs <- c(0.1, 0.5, 0.9)
  ess <- diagnose_chains(theirs, seq_len(coda::nvar(theirs)))
  expect_gt(min(ess$n.eff), 100)
  expect_same_quantiles(
    fit, t(apply(as.matrix(theirs), 2, quantile, probs)), probs, pmin(ess$n.eff, ess$ess_tail)
  )
}

small_survey <- withr::with_seed(1, {
  rows <- data.frame(
    site = rep(1:8, 6), x = rnorm(48, 10, 2), f = c("a", "b", "c"), effort = runif(48, 1, 2)
  )
  rows$block <- c("N", "S")[1 + (rows$site > 4)]
  eta <- 0.2 * (rows$x - 10) + rnorm(8, 0, 0.6)[rows$site]
  count <- function(eta) rbinom(48, 1, 0.8) * rnbinom(48, 4, mu = exp(eta))
  transform(
    rows, p = count(0.6 + eta), q = replace(count(0.5 + 0.7 * eta), 1:4, NA),
    y = count(0.4 + 0.5 * eta)
  )
})

test_that("covariates, an offset, logistic availability and missing counts agree with JAGS", {
  expect_agrees_with_jags(q ~ x * block + offset(log(effort)) + (1 | site), small_survey, ~ x + f)
})

test_that("a negative binomial with nested terms and variances by group agrees with JAGS", {
  expect_agrees_with_jags(
    p ~ 0 + f + (1 | gr(site, by = block)) + (1 | site:f), small_survey, ~block, "negbin",
    list(
      var = prior_half_t(4, 0.5), "var_site_p[2]" = prior_gamma_precision(3, 1),
      size = prior_uniform(0, 10)
    )
  )
})

test_that("a chain of three with two prey agrees with JAGS", {
  expect_agrees_with_jags(
    list(p ~ x + (1 | site), q ~ latent(p) + f, y ~ 0 + latent(q) + latent(p) + (1 | site)),
    small_survey, list(q = NULL), list(q = "negbin"),
    list(alpha = prior_normal(0.3, 0.5), var = prior_gamma_precision(3, 1))
  )
})

test_that("a chain with effort in seconds and some priors given agrees with JAGS", {
  expect_agrees_with_jags(
    list(
      p ~ 0 + f + x + offset(log(3600 * effort)), q ~ latent(p) + block + offset(log(60 * effort)),
      y ~ latent(q) + f
    ),
    small_survey, NULL,
    priors = list("beta_p[4]" = prior_normal(0.2, 0.05), alpha = prior_normal(0.5, 0.3))
  )
})

test_that("users' names and levels never become JAGS code", {
  rows <- data.frame(1:6, c("}; y <- 1 #", "b"), "one", 6:1)
  names(rows) <- c("n} # \u00e9", "2 <- site", "lone.", "x\n}")
  formula <- reformulate(
    c(sprintf("(1 | `%s`)", names(rows)[2:3]), "`x\n}`"), as.name(names(rows)[1])
  )
  fit <- zip_samples(quick_model(formula, rows), n.iter = 5, check = FALSE)
  jags <- as_jags(fit)
  expect_no_match(jags$code, "#|y <- 1|[^ -~\n]")
  skip_if_not_installed("rjags")
  expect_no_condition(
    rjags::jags.model(textConnection(jags$code), jags$data, jags$inits, n.chains = 2, quiet = TRUE)
  )
})
