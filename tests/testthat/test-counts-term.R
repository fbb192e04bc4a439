skip_if_not_installed("mgcv")

expect_like_jags <- function(formula, stems, data = term_data(60), n_iter = 4000) {
  model <- zip_model(formula, data, NULL, n.chains = 2, n.adapt = 500, seed = 1, threads = 1)
  jags <- as_jags(model)
  ours <- as.matrix(zip_samples(model, stems, n.iter = 1500, check = FALSE))
  twin <- rjags::jags.model(
    textConnection(jags$code), jags$data, jags$inits, n.chains = 2, n.adapt = 500, quiet = TRUE
  )
  theirs <- rjags::coda.samples(twin, stems, n_iter, progress.bar = "none")
  # The share of our draws below their median should be a half, to within their Monte Carlo error.
  medians <- apply(as.matrix(theirs), 2, stats::median)
  shares <- colMeans(sweep(ours[, names(medians)], 2, medians, `<`))
  errors <- 0.5 * sqrt(1 / coda::effectiveSize(theirs) + 1 / 300)
  expect_lt(max(abs(shares - 0.5) / errors), 4.5)
}

test_that("smooths, slopes and series have the posterior that JAGS finds", {
  skip_if_not_installed("rjags")
  expect_like_jags(fish ~ s(depth, k = 5), c("beta_fish", "s.depth_fish", "var_s.depth_fish"))
  expect_like_jags(
    fish ~ (1 + heat | site), c("site.heat_fish", "cor_site_fish", "var_site.heat_fish")
  )
  expect_like_jags(fish ~ 0 + ar1(year), c("year_fish", "rho_year_fish", "var_year_fish"))
  expect_like_jags(fish ~ rw(year), c("beta_fish", "year_fish", "var_year_fish"))
})

test_that("JAGS's correlations have the LKJ(2) prior", {
  skip_if_not_installed("rjags")
  jags <- as_jags(made_up_fit(term_spec(fish ~ (1 + heat + x | site), term_data(10))))
  jags$data$y_fish[] <- NA
  jags$data$site.x_fish_x.[] <- 0
  twin <- rjags::jags.model(textConnection(jags$code), jags$data, jags$inits[1], quiet = TRUE)
  draws <- as.matrix(rjags::coda.samples(twin, "cor_site_fish", 3000, progress.bar = "none"))
  expect_equal(unname(apply(draws, 2, var)), rep(1 / 6, 3), tolerance = 0.06)
})

test_that("a linked model with every kind of term is fitted, stored, refitted and forecast", {
  skip_if_not_installed("fmesher")
  rows <- term_data(120)
  mesh <- fmesher::fm_mesh_2d_inla(loc.domain = as.matrix(rows[1:2]), max.edge = 120, offset = 40)
  formulas <- list(
    fish ~ s(day, bs = "cc", k = 5) + field(x, y, mesh) + ar1(year),
    whales ~ latent(fish) + (1 + heat | site)
  )
  fit <- short_fit(formula = formulas, data = rows, knots = list(day = c(0, 365)), n.iter = 50)
  fit <- unserialize(serialize(fit, NULL))
  rm(mesh)
  expect_equal(link_draws(fit, rows[1:4, ]), link_draws(fit)[, 1:4])
  expect_true(all(is.finite(link_draws(fit, transform(rows[1:4, ], year = 2020, site = "new")))))
  again <- update(fit, whales ~ latent(fish) + (1 + heat || site))
  expect_identical(fitted_rows(spec_of(again))$fish, fitted_rows(spec_of(fit))$fish)
})
