test_that("risk is whales times gear times threat, with the parts standing as their shares", {
  sea <- line_of_cells(c(2, 1), c(1, 6), threat = c(1, 0.5), groundline = c(3, 0))
  expect_equal(as.data.frame(quiet_map(sea))$risk, c(2, 3))
  map <- quiet_map(sea, share = c(groundline = 0.75, endline = 0.25))
  expect_equal(as.data.frame(map)$share, 0.25 * c(0.4, 0.6) + c(0.75, 0))
  expect_equal(plot(map)$layers[[1]]$data$value, c(0.85, 0.15))
  expect_draws(plot(map))
  expect_equal(summary(map)$lines, 7)
  expect_match(report_section(map)$finding[2], "groundlines 75%")
  expect_stop(risk_map(sea, sea, c(endline = 0.5, groundline = 0.6)), "argument", "add up to 1")
  expect_stop(risk_map(sea, sea, 1), "argument", "must name")
  expect_stop(risk_map(transform(sea, whales = 0), sea), "value", "no endline risk")
})

test_that("rows are joined by name, whatever their order and type, and gear is added up", {
  whales <- line_of_cells(1:3, zone = c("a", "b", "b"))[c("cell", "x", "y", "whales", "zone")]
  gear <- data.frame(
    cell = c("3", "1", "3"), lines = c(1, 2, 3), threat = c(1, 1, 0.2), boat = 1:3, port = "Ness"
  )
  rows <- as.data.frame(quiet_map(whales, gear))
  expect_equal(rows$risk, c(3 * 1.6, 2))
  expect_identical(rows$zone, c("b", "a"))
  expect_identical(intersect(c("boat", "port"), names(rows)), "port")
})

test_that("different grids and periods are said to be so", {
  sea <- merge(line_of_cells(1:3), data.frame(period = 1:2))
  expect_stop(risk_map(sea, transform(sea, cell = cell + 10)), "grid", "different grids")
  expect_stop(risk_map(sea, transform(sea, x = 2 * x)), "grid", "different grids")
  expect_stop(risk_map(sea, transform(sea, period = period + 1)), "periods", "unknown in 3")
  expect_stop(risk_map(sea, transform(sea, period = "May")), "periods", "different periods")
  expect_warning(risk_map(sea, sea[1:3, ]), "no gear is listed in 2")
  expect_warning(map <- risk_map(sea, line_of_cells(1:3)), "gear is taken to be the same")
  expect_equal(summary(map)$risk, c(6, 6))
  expect_warning(map <- risk_map(line_of_cells(1:3), sea), "whales are taken to be the same")
  expect_equal(summary(map)$risk, c(6, 6))
  monthly <- transform(sea, whales = 1:6, stage = period, period = NULL)
  expect_stop(risk_map(monthly, monthly), "duplicate", "name that column `period`")
})

test_that("unknown whales never count as none", {
  sea <- line_of_cells(c(1, NA, 2), c(1, 2, 1))
  expect_stop(risk_map(sea, sea), "unknown", "unknown where 50% of the gear is")
  expect_stop(risk_map(sea[-2, ], sea), "unknown", "cell 2")
  draws <- cbind(1:2, c(1, NA), 1:2)
  expect_stop(risk_map(transform(sea, whales = 1), sea, draws = draws), "unknown", "cell 2")
  expect_warning(map <- risk_map(sea, sea, unknown = "uncut"), class = "cetastat_warning_unknown")
  options <- compare_rules(map, reduce_gear(1), close_area(3), needed = 0.6)
  for (cuts in summary(options)[c("cut", "ucl")]) expect_equal(cuts, c(1, 1 / 3) / 2)
  expect_equal(cautions_of(options)$unknown$severity, "rule_block")
  expect_stop(cheapest_closure(map, 0.6), "unreachable", "most that one cuts is 50%")
  expect_silent(risk_map(sea, transform(sea, lines = c(1, 0, 1))))
})

# The log of the ratio of the whales in two rows, in each draw.
log_ratios <- function(sea, ...) {
  rule <- reduce_gear(1, ~first)
  map <- quiet_map(cbind(sea, first = c(TRUE, FALSE)), ...)
  qlogis(option_cuts(compare_rules(map, rule, n_draws = 20000, seed = 1, threads = 1))[, 1])
}

test_that("a CV is log-normal about the mean, and correlated as `range` and `persistence` say", {
  sea <- line_of_cells(c(1, 1), cv = c(1, 0))
  ratios <- log_ratios(sea)
  expect_equal(mean(exp(ratios)), 1, tolerance = 0.02)
  expect_lt(max(abs(sort(pnorm(ratios, -log(2) / 2, sqrt(log(2)))) - ppoints(20000))), 0.012)
  sea$cv <- 1
  correlation <- function(...) 1 - var(log_ratios(...)) / (2 * log(2))
  expect_lt(abs(correlation(sea, range = 0)), 0.03)
  for (range in c(3, 10, 20, 100)) {
    expect_lt(abs(correlation(sea, range = range) - exp(-2 * (10 / range)^2)), 0.06)
  }
  months <- transform(sea, cell = 1, x = 0, period = 1:2)
  expect_lt(abs(correlation(months, range = 50, persistence = 0)), 0.03)
  expect_equal(correlation(months), 1)
  expect_equal(correlation(months, persistence = 0.7), 0.7, tolerance = 0.03)
  expect_stop(risk_map(sea[-6], sea, range = 5), "argument", "come with a cv")
})

test_that("a count fit's draws give the cut draw by draw", {
  fit <- zip_samples(quick_model(whales ~ block + (1 | site)), n.iter = 100, check = FALSE)
  sites <- transform(unique(sandlance[c("site", "block", "lon", "lat")]), cell = site)
  gear <- data.frame(cell = rev(sites$site[1:30]), lines = 1:30)
  draws <- posterior_epred(fit, sites)
  risk <- t(draws[, 30:1]) * gear$lines
  expected <- unname(colSums(risk[sites$block[30:1] == "S", ]) / colSums(risk))
  cuts <- function(...) {
    options <- compare_rules(quiet_map(...), reduce_gear(1, ~ block == "S"), n_draws = nrow(draws))
    option_cuts(options)[, 1]
  }
  prediction <- without_remarks(augment(fit, sites, keep_draws = TRUE))
  expect_equal(cuts(prediction, gear, n_draws = nrow(draws)), expected)
  expect_equal(cuts(sites, gear, draws = draws), expected)
  expect_message(risk_map(as.data.frame(prediction), gear, range = 5), "with no draws")
  expect_stop(risk_map(fit, gear), "argument", "keep_draws = TRUE")
  expect_stop(risk_map(sites, gear, draws = t(draws)), "argument", "a column for each")
})

lattice_of_cells <- function(west = -60) {
  cells <- expand.grid(lon = west + 0:3 + 0.5, lat = c(60.25, 60.75))
  cbind(cells, cell = 1:8, whales = 1:8)
}

test_that("points go to the cell that holds them, and none is lost off the grid", {
  cells <- lattice_of_cells()
  points <- data.frame(lon = c(-59.99, -59.01, -56.01), lat = c(60.01, 60.49, 60.99), lines = 1:3)
  rows <- as.data.frame(risk_map(cells, points))
  expect_equal(rows[c("cell", "lines")], data.frame(cell = c(1, 8), lines = c(3, 3)))
  expect_stop(risk_map(cells, with_cells(points, "lat", 3, 61.1)), "unknown", "row 3")
  expect_stop(risk_map(cells, transform(points, lon = -lon)), "grid", "different grids")
  expect_stop(risk_map(cells, points["lines"]), "column", "needs a cell, or positions")
  withr::local_seed(1)
  sites <- random_sea(200)
  near <- transform(sites[200:1, c("x", "y", "lines")], x = x + 1e-3)
  expect_equal(as.data.frame(quiet_map(sites, near))$cell, 200:1)
  skip_if_not_installed("sf")
  layer <- sf::st_transform(sf::st_as_sf(points, coords = 1:2, crs = 4326), 32620)
  expect_equal(as.data.frame(risk_map(cells, layer)), rows)
})

test_that("polygons of gear are spread by area, and say when they leave the grid", {
  skip_if_not_installed("sf")
  cells <- lattice_of_cells()
  gear <- function(...) sf::st_sf(lines = 30, geometry = square(..., crs = 4326))
  rows <- as.data.frame(risk_map(cells, gear(-59.5, -58, 60.1, 60.4)))
  expect_equal(rows[c("cell", "lines")], data.frame(cell = 1:2, lines = c(10, 20)))
  expect_warning(map <- risk_map(cells, gear(-61, -59, 60, 60.5)), "50% of a polygon")
  expect_equal(summary(map)$lines, 30)
  two <- rbind(gear(-60, -59, 60, 61), gear(-50, -49, 60, 61))
  expect_stop(risk_map(cells, two), "unknown", "row 2")
})

test_that("a polygon takes the cells that it covers, and says if there are none", {
  skip_if_not_installed("sf")
  cut_within <- function(cells, polygon, ...) {
    option_table(quiet_map(cbind(cells, lines = 1), ...), reduce_gear(1, polygon))$cut
  }
  polygon <- square(-59, -57, 60, 60.5, 4326)
  expect_equal(cut_within(lattice_of_cells(), polygon), 5 / 36)
  expect_equal(cut_within(lattice_of_cells(), sf::st_transform(polygon, 32620)), 5 / 36,
    tolerance = 0.01
  )
  expect_equal(cut_within(lattice_of_cells(178), square(179, 181, 60, 60.5, 4326)), 5 / 36)
  flat <- transform(line_of_cells(1:3)[-5], x = 1000 * x)
  expect_equal(cut_within(flat, square(5000, 15000, -5000, 5000), units = "m"), 1 / 3)
  expect_stop(cut_within(flat, polygon, units = "m"), "coordinates", "flat grid")
  map <- quiet_map(cbind(lattice_of_cells(), lines = 1))
  expect_warning(
    compare_rules(map, close_area(square(0, 1, 0, 1, 4326))), "polygon that covers no cell",
    class = "cetastat_warning_no_cell"
  )
})
