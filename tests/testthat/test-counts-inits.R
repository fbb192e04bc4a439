test_that("initial values are taken in each of rjags's forms", {
  start <- function(inits) {
    sapply(quick_model(sl ~ depth, inits = inits, n.adapt = 0)$chains, `[[`, "natural")
  }
  expect_equal(start(list(beta_sl = c(2, 0.1), phi_sl = 0.3)), matrix(c(2, 0.1, 0.3), 3, 2))
  expect_equal(start(list(list(phi_sl = 0.2), list(phi_sl = 0.4)))[3, ], c(0.2, 0.4))
  expect_equal(start(function(chain) list(phi_sl = chain / 10))[3, ], c(0.1, 0.2))
  expect_equal(start(function() list(beta_sl = c(NA, 0)))[1, ], start(NULL)[1, ])
})

test_that("bad initial values are named", {
  refused <- function(inits, pattern) {
    expect_error(quick_model(inits = inits), pattern, class = "cetastat_error_argument")
  }
  refused(list(z = 1), "\"z\", which is not a parameter")
  refused(list(beta_sl = 1), "beta_sl.*length 3")
  refused(list(phi_sl = 1), "phi_sl.*below 1")
  refused(list(list(), list(), list()), "3 lists, for 2 chains")
  refused(list(beta_sl = c(800, 800, 800)), "sl a mean of exp\\(800\\) in row 1")
  refused(3, "list named by stem")
})

test_that("chains that start far out still find the posterior", {
  starts <- list(
    list(beta_sl = c(40, 0), var_site_sl = 1e6), list(beta_sl = c(-40, 1), var_site_sl = 1e-8)
  )
  expect_no_warning(
    zip_fit(sl ~ depth + (1 | site), sandlance, n.chains = 2, inits = starts, seed = 1)
  )
})
