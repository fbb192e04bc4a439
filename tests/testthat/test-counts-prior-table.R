test_that("the longest match wins, and parts match whole", {
  rows <- transform(sandlance, sl_young = sl)
  spec <- unadapted_spec(list(sl ~ block, sl_young ~ 1), rows, NULL, priors = list(
    "beta_sl[2]" = prior_normal(0, 1), beta = prior_normal(0, 3), beta_sl = prior_normal(0, 2)
  ))
  expect_equal(spec$priors$b, c(2, 1, 2, 3))
  expect_identical(nrow(spec$mixing), 0L)
})

test_that("the paper's priors may match nothing, and can be overridden", {
  priors <- c(silva_priors(), list(beta = prior_normal(1, 2)))
  expect_equal(
    unlist(unadapted_spec(sl ~ 1, availability = NULL, priors = priors)$priors[c("a", "b")]),
    c(a = 1, b = 2)
  )
})

test_that("a prior that matches nothing, or is of the wrong kind, is named", {
  refused <- function(priors, pattern) {
    expect_error(quick_model(priors = priors), pattern, class = "cetastat_error")
  }
  refused(list(var_sit = prior_half_t()), "var_sit.*no parameter")
  refused(list("beta_sl[4]" = prior_normal()), "beta_sl\\[4\\]")
  refused(list(var_site = prior_normal()), "prior_half_t\\(\\) or prior_gamma_precision")
  refused(list(beta = prior_normal(), beta = prior_normal()), "more than one")
  refused(list(beta = 3), "priors\\$beta")
  refused(prior_normal(), "named list")
})

test_that("with the defaults, the units of a covariate and of effort do not matter", {
  slope <- function(rows) {
    fit <- zip_fit(sl ~ depth + offset(log(effort)), rows, seed = 1)
    unlist(summary(fit, "beta_sl[2]")[c("mean", "sd")])
  }
  metres <- slope(transform(sandlance, effort = 1))
  expect_equal(
    slope(transform(sandlance, depth = 1e7 + 1e6 * depth, effort = 3600)) * 1e6, metres,
    tolerance = 0.03
  )
})
