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
  expect_refusal(read(data.frame(lon = "70W", lat = 42)), "type", "70W")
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
