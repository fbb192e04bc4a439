test_that("every kind of move keeps the joint distribution of parameters and counts", {
  skip_on_cran()
  set.seed(1)
  scores <- unlist(unname(lapply(geweke_models(), geweke_scores, n = 2000)))
  expect_setequal(names(scores), c(
    "hamiltonian", "availability", "coupled levels", "random levels", "link", "stretch", "ridge",
    "variance", "slopes", "all"
  ))
  expect_identical(names(scores)[is.na(scores) | scores > 4.5], character())
})

test_that("the joint-distribution test catches every kind of move aiming at another posterior", {
  skip_on_cran()
  set.seed(2)
  wrong_priors <- function(engine) {
    engine$priors$b <- engine$priors$b * 1.6
    engine
  }
  expect_gt(min(geweke_scores(geweke_models()$chain, n = 1500, tamper = wrong_priors)), 4.5)
})

stellwagen_cases <- list(
  counts_poisson.csv = list(formula = silva_formulas),
  counts_negbin.csv = list(formula = silva_formulas, family = "negbin"),
  counts_block_variances.csv = list(formula = list(
    sl ~ 0 + block + (1 | gr(site, by = block)) + (1 | year),
    whales ~ 0 + latent(sl) + (1 | gr(site, by = block)) + (1 | year)
  ))
)
for (file in names(stellwagen_cases)) {
  test_that(paste("the posterior of the real survey agrees with", file), {
    reference <- shared_csv("reference", file)
    fit <- do.call(zip_fit, c(stellwagen_cases[[file]], list(
      data = shared_csv("data", "stellwagen_counts.csv"), availability = ~season,
      priors = silva_priors(), n.iter = 25000, thin = 5, seed = 1
    )))
    expect_setequal(colnames(fit[[1]]), reference$variable)
    quantiles <- as.matrix(reference[c("q2.5", "q25", "q50", "q75", "q97.5")])
    rownames(quantiles) <- reference$variable
    expect_same_quantiles(fit, quantiles, c(0.025, 0.25, 0.5, 0.75, 0.975), reference$ess / 2)
  })
}

test_that("merged rows give the exact posterior of a beta and a gamma", {
  # Counts this large leave no doubt about z, and a flat prior makes the mean a gamma.
  rows <- data.frame(y = c(rep(0, 70), rep(c(38, 42), 15), NA))
  fit <- zip_fit(y ~ 1, rows, priors = list(beta = prior_normal(0, 1e4)), seed = 1)
  expect_equal(max(engine_model(spec_of(fit))$cell), 0)
  probs <- c(0.025, 0.5, 0.975)
  exact <- rbind(beta_y = log(qgamma(probs, 1200, 30)), phi_y = qbeta(probs, 31, 71))
  expect_same_quantiles(fit, exact, probs, Inf)
})

test_that("the planner leaves out moves that have nothing to do", {
  moves <- function(...) cpp_counts_moves(engine_model(unadapted_spec(...)))
  expect_setequal(
    moves(sl ~ block, availability = NULL), c("hamiltonian", "latent", "coupled levels")
  )
  expect_true("slopes" %in% moves(sl ~ depth))
  expect_false("ridge" %in% moves(sl ~ 0 + lon:year + (1 | site)))
  expect_true("ridge" %in% moves(sl ~ 0 + depth + (1 | site)))
})

test_that("a predator counted far better than its prey does not trap alpha", {
  set.seed(1)
  rows <- data.frame(site = rep(1:30, 10))
  eta <- rnorm(30, -1, 0.7)[rows$site]
  rows[c("prey", "y")] <- list(rpois(300, exp(eta)), rpois(300, exp(5 + eta)))
  starts <- list(list(alpha_y = -1), list(alpha_y = 1))
  expect_no_warning(
    fit <- zip_fit(
      list(prey ~ (1 | site), y ~ latent(prey)), rows, NULL, n.chains = 2, inits = starts, seed = 1
    )
  )
  expect_gt(summary(fit, "alpha_y")[["2.5%"]], 0.5)
})

test_that("the portable loops give the same draws as the AVX2 ones", {
  skip_on_cran()
  skip_if_not_installed("callr")
  model <- quick_model(family = list(sl = "negbin"), availability = ~depth)
  portable <- callr::r(
    function(model) as.matrix(cetastat::zip_samples(model, n.iter = 20, check = FALSE)),
    list(model),
    env = c(callr::rcmd_safe_env(), CETASTAT_PORTABLE = "true")
  )
  expect_identical(portable, quick_draws(model))
})
