test_that("coordinates are found by their usual names, or as told", {
  read <- function(table, coords = NULL, units = NULL) as_positions(table, coords, units, "gear")
  degrees <- data.frame(lon = -70, lat = 42)
  expect_identical(read(data.frame(LATITUDE = 42, Long = -70)), degrees)
  expect_identical(read(data.frame(x = -70, y = 42), units = "degrees"), degrees)
  expect_identical(read(data.frame(a = 42, b = -70), c("b", "a"), "degrees"), degrees)
  expect_identical(
    read(cbind(degrees, Easting = 5e5, Northing = 4e6), units = "m"), data.frame(x = 500, y = 4000)
  )

  expect_refusal(read(data.frame(lon = -70, lat = c(42, 142))), "value", "gear\\$lat.*row 2 is 142")
  expect_refusal(read(data.frame(lon = 7012.5, lat = 42)), "value", "decimal degrees")
  expect_refusal(read(data.frame(lon = NA, lat = 42)), "missing", "gear\\$lon")
  expect_refusal(read(data.frame(lon = "70N", lat = 42)), "type", "70N")
  expect_refusal(read(data.frame(x = 5e5, y = 4e6)), "value", "metres")
  expect_refusal(read(data.frame(a = 1, b = 2)), "column", "no columns of positions")
  expect_refusal(read(data.frame(a = 1, b = 2), c("a", "b")), "argument", "Give `units`")
  expect_refusal(read(degrees, c("lat", "lon")), "argument", "longitude first")
  expect_refusal(read(degrees, "lon"), "argument", "two columns")
  expect_refusal(read(degrees, units = "miles"), "argument", "`units`")
  expect_refusal(read(degrees[0, ]), "empty", "`gear` has no rows")
})

test_that("a site's mean position holds across the 180th meridian", {
  means <- mean_positions(data.frame(lon = c(179.999, -179.997), lat = 0), c(1L, 1L))
  expect_equal(means$positions$lon, -179.999)
  expect_equal(unname(means$spread), 0.002 * 111.195, tolerance = 1e-4)
})

test_that("sf layers in any projection give what plain tables do", {
  skip_if_not_installed("sf")
  as_layer <- function(table) {
    sf::st_transform(sf::st_as_sf(table, coords = c("lon", "lat"), crs = 4326), 32619)
  }
  gear <- as_layer(simulated_gear)
  outline <- sf::st_buffer(gear[c(1, 400), ], 3000)
  chances <- data.frame(site = c("S1", "N2"), probability = c(0.2, 0.4))
  risk <- overlap_risk(chances, as_layer(sandlance), gear, 2, "lines", boundary = outline)
  plain <- overlap_risk(chances, sandlance, simulated_gear, 2, "lines")
  expect_equal(as.data.frame(risk), as.data.frame(plain))
  expect_identical(max(as.integer(factor(result_info(risk)$gear$boundary$line))), 2L)
  expect_draws(plot(risk))
  expect_draws(plot(hotspots(example_fit("linked")), as_layer(sandlance), outline))

  expect_refusal(gear_density(outline), "coordinates", 'row 1 is "POLYGON"')
  expect_refusal(gear_density(sf::st_set_crs(gear, NA)), "coordinates", "no coordinate reference")
  expect_refusal(gear_density(gear, boundary = gear), "coordinates", "polygons or lines")
  expect_refusal(gear_density(gear[0, ]), "empty", "no rows")
})

test_that("degrees under X and Y are doubted wherever they are read, until units are given", {
  as_xy <- function(table) transform(table, X = lon, Y = lat, lon = NULL, lat = NULL)
  doubts <- function(code) expect_warning(code, "degrees", class = "cetastat_warning_units")
  gear <- as_xy(simulated_gear)
  sites <- as_xy(sandlance)
  chances <- data.frame(site = c("S1", "N2"), probability = c(0.2, 0.4))

  doubts(density <- gear_density(gear, 2))
  expect_output(print(density), "look like longitude")
  doubts(risk <- overlap_risk(chances, sites, gear, 2))
  expect_named(cautions_of(risk), "units")
  expect_match(report_section(risk)$warnings, "look like longitude")
  doubts(plot(hotspots(example_fit("linked")), sites))
  doubts(gear_density(data.frame(x = c(289.5, 290), y = 42), 2))
  doubts(predict(gear_density(data.frame(x = 4e5, y = 4e6), 2, units = "m"), sites))
  expect_refusal(predict(gear_density(simulated_gear, 2), sites), "coordinates", "units")

  expect_equal(
    as.data.frame(expect_silent(overlap_risk(chances, sites, gear, 2, units = "degrees"))),
    as.data.frame(overlap_risk(chances, sandlance, simulated_gear, 2))
  )
  expect_silent(predict(gear_density(gear, 2, units = "km"), sites))
  expect_silent(gear_density(data.frame(x = c(0.5, 30), y = c(2, 20)), 2))
  expect_silent(gear_density(data.frame(easting = c(25, 30), northing = 42), 2))

  attr(density, "cetastat")[c("format", "cautions")] <- list(1L, NULL)
  expect_named(cautions_of(density), "units")
})

test_that("a study gives the same risk in either convention, and across the 180th meridian", {
  chances <- data.frame(site = unique(sandlance$site), probability = 0.5)
  risk <- function(sites_lon, gear_lon) {
    overlap_risk(chances, transform(sandlance, lon = sites_lon),
      transform(simulated_gear, lon = gear_lon),
      bandwidth = 2
    )
  }
  home <- risk(sandlance$lon, simulated_gear$lon)
  expect_equal(as.data.frame(risk(sandlance$lon + 360, simulated_gear$lon)), as.data.frame(home))
  moved <- risk(sandlance$lon + 250.3, wrap_longitude(simulated_gear$lon + 250.3))
  expect_setequal(sign(moved$lon), c(-1, 1))
  expect_equal(moved$risk, home$risk)
  expect_lt(diff(range(ggplot2::layer_data(plot(moved))$x)), 2)
})

test_that("sf's axis order moves no position", {
  skip_if_not_installed("sf")
  points <- simulated_gear[1:5, c("lon", "lat")]
  projected <- sf::st_transform(sf::st_as_sf(points, coords = 1:2, crs = 4326), 32619)
  outline <- sf::st_buffer(projected[1, ], 3000)
  expected <- gear_density(projected, 2, boundary = outline)
  before <- sf::st_axis_order(TRUE)
  withr::defer(sf::st_axis_order(before))
  parts <- c("positions", "boundary")
  expect_silent(density <- gear_density(projected, 2, boundary = outline))
  expect_equal(density[parts], expected[parts])
  expect_warning(
    north_first <- gear_density(sf::st_transform(projected, 4326), 2),
    class = "cetastat_warning_coordinates"
  )
  expect_equal(north_first$positions, points, ignore_attr = TRUE)
  expect_named(cautions_of(north_first), "coordinates")
})
