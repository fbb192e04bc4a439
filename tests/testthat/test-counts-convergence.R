test_that("R-hat and the effective sample sizes equal posterior's", {
  skip_if_not_installed("posterior")
  set.seed(1)
  for (size in list(c(1000, 4), c(501, 1), c(31, 3))) {
    chains <- lapply(seq_len(size[2]), function(chain) {
      ar <- function(rho) c(stats::filter(rnorm(size[1]), rho, "recursive"))
      cbind(
        ar(0), ar(0.7), ar(-0.6), ar(0.999), round(ar(0.5)), ar(0) * chain,
        rcauchy(size[1]) + chain, 1
      )
    })
    expected <- t(sapply(1:8, function(j) {
      x <- sapply(chains, function(chain) chain[, j])
      suppressWarnings(c(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x)))
    }))
    ours <- diagnose_chains(coda::mcmc.list(lapply(chains, coda::mcmc)), 1:8)
    expect_equal(unname(as.matrix(ours)), expected, tolerance = 1e-8)
  }
})

test_that("a fit that has not converged warns, naming parameters and a remedy", {
  expect_warning(
    zip_samples(quick_model(), c("var_site_sl", "beta_sl"), n.iter = 30),
    "var_site_sl.*n.iter",
    class = "cetastat_warning_convergence"
  )
  expect_warning(
    zip_samples(quick_model(), n.iter = 1), "too few", class = "cetastat_warning_convergence"
  )
  expect_no_warning(zip_fit(silva_formulas, sandlance, ~season, seed = 1))
})

test_that("the defaults converge on glmmTMB's data, near its estimates", {
  skip_on_cran()
  skip_if(system.file(package = "glmmTMB") == "", "glmmTMB is not installed")
  formula <- SiblingNegotiation ~ FoodTreatment + ArrivalTime + offset(logBroodSize) + (1 | Nest)
  owls <- suppressWarnings(glmmTMB::Owls) # it warns if Matrix was updated after it
  expect_no_warning(fit <- zip_fit(formula, owls, family = "negbin", seed = 1))
  theirs <- summary(glmmTMB::glmmTMB(formula, owls, glmmTMB::nbinom2, ~1))$coefficients$cond
  ours <- summary(fit, "beta_SiblingNegotiation")
  expect_lt(max(abs(ours$mean - theirs[, 1]) / theirs[, 2]), 0.25)
  expect_equal(ours$sd, unname(theirs[, 2]), tolerance = 0.1)
})

test_that("a fit keeps, prints and reports the caution that it signalled", {
  warning <- expect_warning(fit <- zip_samples(quick_model(), n.iter = 30))
  expect_identical(caution_field(cautions_of(fit), "severity"), "block")
  expect_identical(warning$caution, cautions_of(fit))
  expect_output(print(fit), "Warning: The count model's chains have not converged")
  expect_match(report_section(fit)$warnings, "^The count model's chains have not converged")
})

test_that("part of a fit is judged by its own draws, and an unchecked fit says that it is", {
  types <- function(fit) caution_field(cautions_of(fit), "type")
  fit <- zip_fit(sl ~ block, sandlance, n.iter = 1500, check = FALSE, seed = 1)
  expect_identical(cautions_of(fit), caution("unchecked_chains", model = "count"))
  expect_length(checked_cautions(fit), 0)
  expect_no_match(capture_output(print(fit)), "Warning")
  fit <- window(fit)
  expect_length(cautions_of(fit), 0)
  expect_identical(types(expect_silent(window(fit, thin = 100))), "unconverged_chains")
  expect_identical(types(window(fit, thin = 500)), "short_chains")

  # A narrow miss is a doubt: about 240 independent draws, where 400 are the aim.
  expect_identical(caution_field(cautions_of(window(fit, thin = 25)), "severity"), "doubt")

  fit[2] <- list(fit[[2]] + 1)
  expect_identical(types(fit), "unconverged_chains")
  expect_identical(types(fit[1:2]), "unconverged_chains")
  expect_length(cautions_of(fit[-2]), 0)
})
