skip_if_not_installed("fmesher")
rows <- term_data()
mesh <- fmesher::fm_mesh_2d_inla(
  loc.domain = cbind(c(0, 300, 300, 0), c(0, 0, 200, 200)), max.edge = 110, offset = 40
)

test_that("fields have the promised stems, and independent times only where there are data", {
  spec <- term_spec(fish ~ field(x, y, mesh, year, "ar1") + field(x, y, mesh))
  sizes <- table(sub("_fish", "", spec$parameters$stem))
  expect_named(sizes, ignore.order = TRUE, c(
    "beta", "field", "field.year", "range_field", "range_field.year", "rho_field.year",
    "var_field", "var_field.year"
  ))
  expect_equal(c(sizes[c("field", "field.year")]), c(field = 1, field.year = 6) * mesh$n)
  spec <- term_spec(fish ~ field(x, y, mesh, time = year))
  expect_equal(sum(spec$parameters$stem == "field_fish"), 5 * mesh$n)
  expect_equal(spec$priors$a[spec$parameters$role == "range"], log(max(dist(rows[1:2])) / 5))
})

test_that("a stored field interpolates as fmesher does", {
  fit <- unserialize(serialize(made_up_fit(term_spec(fish ~ 0 + field(x, y, mesh, year))), NULL))
  weights <- as.matrix(fmesher::fm_basis(mesh, as.matrix(rows[1:2])))
  in_year <- outer(rows$year, rep(sort(unique(rows$year)), each = mesh$n), `==`)
  weights <- weights[, rep(seq_len(mesh$n), 5)] * in_year
  expected <- tcrossprod(stem_draws(fit, "field_fish"), weights)
  expect_equal(link_draws(fit), unname(expected))
  expect_equal(link_draws(fit, rows), unname(expected))
  term <- spec_of(fit)$responses$fish$terms[[1]]
  grid <- term_grid(spec_of(fit), term, 6)
  expect_equal(term_effect(fit, "fish", term, grid), link_draws(fit, grid))
})

test_that("the engine's factors make fmesher's Matern precision", {
  factor <- engine_model(term_spec(fish ~ field(x, y, mesh)))$covariances[[1]]$factors[[2]]
  k <- diag(8 / 70^2 * factor$mass)
  at <- cbind(factor$stiffness$row, factor$stiffness$column) + 1
  k[at] <- k[at] + factor$stiffness$value
  expect_equal(
    k %*% (k / factor$mass) / (4 * pi * 8 / 70^2),
    unname(as.matrix(fmesher::fm_matern_precision(mesh, 2, 70, 1)))
  )
})

test_that("a field's forecast has the Matern law, given the last field", {
  values <- list(field_fish = 1, var_field_fish = 4, range_field_fish = 150, rho_field_fish = 0.6)
  places <- data.frame(x = c(100, 160, 100), y = 100, year = c(2018, 2018, 2017))
  weights <- fmesher::fm_basis(mesh, as.matrix(places[1:2]))
  precision <- fmesher::fm_matern_precision(mesh, 2, 150, 2)
  lasting <- unname(as.matrix(weights %*% Matrix::solve(precision, Matrix::t(weights))))

  fit <- made_up_fit(term_spec(fish ~ 0 + field(x, y, mesh, year, "ar1")), values, 2000)
  draws <- link_draws(fit, places)
  in_time <- rbind(c(1 - 0.6^4, 0.6 * 0.64), c(0.6 * 0.64, 0.64))[c(1, 1, 2), c(1, 1, 2)]
  expect_lt(max(abs(colMeans(draws) - 0.6^c(2, 2, 1))), 0.15)
  expect_equal(cov(draws), lasting * in_time, tolerance = 0.1)

  fit <- made_up_fit(term_spec(fish ~ 0 + field(x, y, mesh, year)), values, 2000)
  expect_equal(
    cov(link_draws(fit, places)), lasting * outer(places$year, places$year, `==`), tolerance = 0.15
  )
})

test_that("a row's forecast does not depend on the rows or draws beside it", {
  places <- data.frame(x = c(100, 160, 20), y = 100, year = c(2018, 2009, 2015))
  for (dynamics in c("iid", "ar1")) {
    fit <- made_up_fit(term_spec(fish ~ field(x, y, mesh, year, dynamics)))
    together <- link_draws(fit, places)
    for (i in 1:3) expect_equal(link_draws(fit, places[i, ])[, 1], together[, i])
    expect_equal(link_draws(fit, places, draws = 4), together[choose_draws(fit, 4, 1L), ])
  }
})

test_that("the default mesh is fine over the data, in any units", {
  spec <- term_spec(fish ~ field(x, y))
  plain <- spec$responses$fish$terms[[1]]$mesh
  expect_lt(plain$edge, max(dist(rows[1:2])) / 20)
  in_metres <- term_spec(fish ~ field(1000 * x + 5e5, 1000 * y + 4e6))
  expect_equal(in_metres$responses$fish$terms[[1]]$mesh$mass, 1e6 * plain$mass)
  fit <- made_up_fit(spec)
  expect_equal(link_draws(fit, rows), link_draws(fit))
  expect_warning(link_draws(fit, data.frame(x = 320, y = 9)), "outside")
  expect_error(link_draws(fit, data.frame(x = 900, y = 9)), class = "cetastat_error_mesh")
})

test_that("a field that can't be made says why", {
  rows <- transform(rows, lon = -70 + x / 100, lat = 42 + y / 100)
  expect_error(term_spec(fish ~ field(lon, lat), rows), "are degrees")
  unnamed <- transform(rows, x = lon, y = lat)
  expect_error(term_spec(fish ~ field(x, y), unnamed), "look like degrees")
  expect_no_error(term_spec(fish ~ field(x, y, units = "km"), unnamed))
  expect_error(term_spec(fish ~ field(2 * x, y, mesh)), "misses [0-9]+ rows")
  expect_error(term_spec(fish ~ field(x, y, mesh = 3)), "flat mesh")
  expect_error(term_spec(fish ~ field(x)), "two coordinates")
  expect_error(term_spec(fish ~ field(x, y, dynamics = "ar1")), "needs a time")
  expect_error(term_spec(fish ~ field(x, y), rows[c(1, 2, 2), ]), "3 distinct places")
  expect_error(as_jags(made_up_fit(term_spec(fish ~ field(x, y, mesh)))), "sparse")
  withr::local_options(cetastat.max_bytes = 1e7)
  expect_error(term_spec(fish ~ field(x, y, mesh, day, "ar1")), class = "cetastat_error_memory")
})

test_that("a coarse mesh, and a smooth that competes with the field, are cautions", {
  skip_if_not_installed("mgcv")
  spec <- term_spec(fish ~ s(x, k = 4) + field(x, y, mesh))
  expect_named(term_cautions(made_up_fit(spec, list(range_field_fish = 50))), "mesh")
  fit <- made_up_fit(spec, list(range_field_fish = 5000, s.x_fish = 0))
  expect_length(term_cautions(fit), 0)
  line <- coef(lm(spec$responses$fish$fixed$x[, 2] ~ rows$x))
  chains <- lapply(fit, function(chain) {
    against <- -chain[, "beta_fish[2]"] %o% (line[1] + line[2] * mesh$loc[, 1])
    replace(chain, col(chain) %in% which(spec$parameters$stem == "field_fish"), against)
  })
  fit[] <- chains
  expect_true("competing" %in% names(cautions_of(fit)))
})

test_that("without fmesher, a field says how to get it, even if the formula makes its mesh", {
  skip_if_not_installed("callr")
  skip_if(dir.exists(file.path(.Library, "fmesher")), "R's own library cannot be hidden")
  errors <- callr::r(function(rows) {
    lapply(c("cetastat", "cli", "rlang"), loadNamespace)
    .libPaths(character(), include.site = FALSE)
    formulas <- c(fish ~ field(x, y), fish ~ field(x, y, fmesher::fm_mesh_2d(cbind(x, y))))
    lapply(formulas, function(one) tryCatch(cetastat::zip_model(one, rows), error = identity))
  }, list(rows))
  for (error in errors) expect_stop(stop(error), "package", 'install.packages("fmesher")')
})
