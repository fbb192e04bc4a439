survey <- square_survey()
grid <- survey$grid
surface <- small_surface(g0 = c(estimate = 0.8, se = 0.1))
coefficients <- as.matrix(surface)[, 1:3]
cell_draws <- function(grid) {
  unname(exp(coefficients %*% t(cbind(1, grid$x, grid$y))) %*% diag(grid$area))
}

test_that("a cell has the median, CV and interval of its area times the formula", {
  grid$area <- replace(grid$area * 1:2, 5, 0)
  grid$density <- "mine"
  map <- predict(surface, grid, level = 0.8)
  draws <- cell_draws(grid)
  expect_named(map, c("x", "y", "area", "density_grid", prediction_columns))
  expect_equal(
    rbind(map$lcl, map$abundance, map$ucl), unname(apply(draws, 2, quantile, c(0.1, 0.5, 0.9)))
  )
  expect_equal(map$cv[-5], (apply(draws, 2, sd) / colMeans(draws))[-5])
  expect_equal(map$density, predict(surface, newdata = grid, area = 1)$abundance)
  expect_equal(whale_draws(map[64:1, ], 1:64, 300), draws[, 64:1])
  expect_identical(predict(surface, map, level = 0.8, threads = 2)$abundance, map$abundance)
})

test_that("regions are summed draw by draw, and may overlap", {
  draws <- cell_draws(grid)
  total <- surface_abundance(surface, grid, list(west = ~ x < 50, south = grid$y < 30))
  sums <- cbind(rowSums(draws[, grid$x < 50]), rowSums(draws[, grid$y < 30]), rowSums(draws))
  expect_identical(total$label, c("west", "south", "Total"))
  expect_equal(total$abundance, apply(sums, 2, median))
  expect_equal(total$ucl, apply(sums, 2, quantile, 0.975, names = FALSE))
  expect_equal(total$cv, apply(sums, 2, sd) / colMeans(sums))
  expect_equal(summary(total)$n_min[3], quantile(sums[, 3], 0.2, names = FALSE))
  grid$side <- ifelse(grid$x < 50, "w", "e")
  expect_equal(surface_abundance(surface, grid, "side")$abundance[2:3], total$abundance[-2])
  expect_equal(surface_abundance(surface, grid, grid$side)$abundance[2:3], total$abundance[-2])
  map <- predict(surface, grid)
  expect_equal(
    summary(rbind(map[1:9, ], map[-(1:9), ]), "side")$abundance[2:3], total$abundance[-2]
  )

  expect_equal(pbr(total, region = "west")$n_min, quantile(sums[, 1], 0.2, names = FALSE))
  expect_equal(pbr(map[map$x < 50, ])$pbr, pbr(total, region = "west")$pbr)
  assessment <- without_remarks(
    assess_stock(total, 30, years = 10, fatal = 0.5, n_draws = 500, seed = 1)
  )
  expect_true("convergence" %in% names(cautions_of(assessment)))
  total$abundance <- 2 * total$abundance
  expect_refusal(pbr(total), "argument", "draws are lost")
  expect_refusal(surface_abundance(surface, grid, list(none = ~ x < 0)), "empty", "none")
  expect_refusal(
    pbr(surface_abundance(update(surface, response = "groups"), grid)), "argument", "groups"
  )
})

test_that("a grid of several times is not taken for one stock", {
  years <- rbind(cbind(grid, year = 2020), cbind(grid, year = 2021))
  expect_warning(total <- surface_abundance(surface, years), class = "cetastat_warning_layers")
  expect_refusal(pbr(total), "argument", "each place several times")
  expect_message(
    total <- surface_abundance(surface, years, "year"), class = "cetastat_message_layers"
  )
  expect_false("layers" %in% names(cautions_of(pbr(total, region = 2021))))
  expect_equal(nrow(ggplot2::ggplot_build(plot(predict(surface, years)))$layout$layout), 4)
})

test_that("the share outside the surveyed range, and a heavy tail, are said", {
  wider <- transform(grid, x = x - 30)
  draws <- cell_draws(wider)
  expect_warning(
    total <- surface_abundance(surface, wider), "range of x\\.",
    class = "cetastat_warning_extrapolation"
  )
  expect_equal(total$extrapolated, median(rowSums(draws[, wider$x < 5]) / rowSums(draws)))
  expect_warning(map <- predict(surface, wider), class = "cetastat_warning_extrapolation")
  expect_identical(map$extrapolated, wider$x < 5)

  curved <- small_surface(count ~ poly(x, 5))
  expect_false("heavy_tail" %in% names(cautions_of(surface_abundance(curved, grid))))
  total <- without_remarks(surface_abundance(curved, wider))
  expect_match(word_cautions(cautions_of(pbr(total))["heavy_tail"]), "not to be trusted")
  expect_equal(tail_shape((1 - stats::ppoints(4000))^-0.8), 0.8, tolerance = 0.05)
})

test_that("a grid in other units is an error that names its rows", {
  refuse <- function(grid, kind, message) expect_refusal(predict(surface, grid), kind, message)
  refuse(
    transform(grid, x = 1000 * x, y = 1000 * y), "units", "near the survey.*row 1 is at \\(6250"
  )
  refuse(transform(grid, x = x + 400), "coordinates", "64 in all")
  refuse(with_cells(grid, "y", 7, 5e4), "units", "row 7 is at.*1 in all")
  refuse(transform(grid, area = 1e6 * area), "units", "areas.*row 1")
  refuse(transform(grid, area = area / 1e6), "units", "areas.*row 1")
  refuse(with_cells(grid, "area", 3, NA), "missing", "row 3")
  refuse(with_cells(grid, "x", 3, NA), "missing", "row 3")
  refuse(grid[-1], "column", "`grid` has no column x")
  centred <- small_surface(segments = transform(survey$segments, x = x - 50, y = y - 50))
  expect_refusal(
    predict(centred, transform(grid, x = x / 1e3, y = y / 1e3)), "units", "a thousandth"
  )
  expect_equal(
    predict(surface, transform(grid, area = 1e6 * area), check = FALSE)$cv,
    predict(surface, grid)$cv
  )
})

test_that("a survey in degrees projects its grid, as a table or a layer", {
  cut <- with(simulated_survey, segment_transects(effort, sightings, 10))
  detection <- fit_detection(cut$observations, 4)
  placed <- small_surface(count ~ x + y, NULL, detection, cut, NULL)
  cells <- simulated_survey$grid
  map <- without_remarks(predict(placed, cells))
  expect_identical(as.data.frame(map)[names(cells)], cells)
  bare <- cut$segments[c("Sample.Label", "Effort", "longitude", "latitude")]
  expect_equal(
    as.matrix(small_surface(count ~ x + y, NULL, detection, bare, cut$observations)),
    as.matrix(placed)
  )
  expect_refusal(
    predict(placed, transform(cells, x = 80 * longitude, y = 0)), "coordinates", "projection"
  )

  skip_if_not_installed("sf")
  box <- sf::st_bbox(c(xmin = -69, ymin = 42, xmax = -66, ymax = 44), crs = 4326)
  layer <- sf::st_sf(cell = cells$cell, geometry = sf::st_make_grid(box, n = c(24, 20)))
  shapes <- without_remarks(predict(placed, sf::st_transform(layer, 32619)))
  expect_s3_class(shapes, "sf")
  expect_equal(shapes$abundance, map$abundance, tolerance = 1e-3)
  shapes$period <- 1
  expect_equal(
    whale_draws(rbind(shapes[3:2, ], shapes), 1:3, 9), whale_draws(map, c(3, 2, 1), 9),
    tolerance = 1e-3
  )
  expect_draws(plot(shapes))
  layer$area <- sf::st_area(layer)
  west <- sf::st_sf(
    name = "West", geometry = sf::st_as_sfc(sf::st_bbox(layer[cells$zone == "West", ]))
  )
  without_remarks(expect_equal(
    surface_abundance(placed, layer, west)$abundance,
    surface_abundance(placed, cells, "zone")$abundance[2:3], tolerance = 1e-3
  ))
  points <- sf::st_transform(sf::st_as_sf(bare, coords = 3:4, crs = 4326), 32619)
  in_utm <- small_surface(count ~ x + y, NULL, detection, points, cut$observations)
  expect_refusal(
    predict(in_utm, sf::st_transform(layer, 32620)), "coordinates", "another projection"
  )
})

test_that("the map shows density beside its CV, and every result has a section", {
  map <- predict(surface, grid)
  built <- ggplot2::ggplot_build(plot(map))$data
  expect_equal(built[[1]]$xmax - built[[1]]$xmin, rep(12.5, 64))
  expect_identical(built[[1]]$fill[which.max(map$density)], "#FDE725")
  expect_identical(as.integer(built[[2]]$PANEL), rep(2L, 64))
  expect_identical(built[[2]]$fill, built[[2]]$colour)
  expect_draws(plot(surface, grid))
  total <- surface_abundance(surface, grid, list(west = ~ x < 50))
  expect_equal(ggplot2::layer_data(plot(total))$ymax, total$ucl)
  results <- without_remarks(list(
    surface, map, total, surface_abundance(surface, grid), observed_expected(surface),
    residual_correlation(surface), segment_transects(simulated_survey$effort, NULL, 50)
  ))
  sections <- lapply(results, report_section)
  for (section in sections[-c(1, 3, 4)]) expect_draws(section$figures[[1]])
  expect_match(sections[[2]]$finding[1], format_number(signif(total$abundance[2], 2)), fixed = TRUE)
  expect_match(sections[[2]]$warnings, "count model's chains", all = FALSE)
})

test_that("a map of risk has the prediction's draws", {
  map <- predict(surface, grid)
  map$cell <- 1:64
  gear <- data.frame(cell = 1:64, lines = 1:64)
  rules <- compare_rules(
    risk_map(map[64:1, ], gear), shut = close_area(~ x < 50, moved = 0), seed = 1
  )
  risk <- sweep(cell_draws(grid), 2, gear$lines, `*`)
  cut <- rowSums(risk[, grid$x < 50]) / rowSums(risk)
  expect_equal(as.data.frame(rules)$lcl, quantile(cut, 0.025, names = FALSE), tolerance = 0.02)
})
