test_that("each axis has its own range of degrees", {
  expect_identical(as_degrees(c(-180, 180), "x", "lon"), c(-180, 180))
  expect_error(as_degrees(-361, "x", "lon"), "decimal degrees", class = "cetastat_error_value")
  expect_error(as_degrees(c(90, 91), "y", "lat"), "it, row 2 is 91", class = "cetastat_error_value")
})

test_that("a position may be missing only where that is allowed", {
  expect_error(as_degrees(NA, "y", "lat"), class = "cetastat_error_missing")
  expect_identical(as_degrees(NA, "y", "lat", allow_missing = TRUE), NA_real_)
})

test_that("longitudes from 0 to 360 are the same places", {
  expect_equal(as_degrees(c(0, 180, 289.5, 360), "x", "lon"), c(0, 180, -70.5, 0))
  expect_error(as_degrees(361, "x", "lon"), "row 1 is 361", class = "cetastat_error_value")
})

test_that("lists in different conventions match and are mapped across the 180th meridian", {
  matches <- match_incidents(toy_incidents(lon = 180.05), toy_whales(lon = 179.95))
  expect_equal(as.data.frame(matches)$distance_km, 11.1195 * cospi(56 / 180), tolerance = 1e-4)
  mirrored <- match_incidents(toy_incidents(lon = -179.95), toy_whales(lon = 179.95))
  expect_equal(as.data.frame(matches), as.data.frame(mirrored))
  island <- data.frame(lon = c(179.9, -179.9, -179.9), lat = c(56, 56, 56.1))
  expect_equal(diff(range(ggplot2::layer_data(plot(matches, coast = island))$x)), 0.2)
})

test_that("longitudes below -180 are the same places", {
  expect_equal(as_degrees(c(-184.9, -175), "x", "lon"), c(175.1, -175))
  west <- as_positions(data.frame(lon = c(-184.9, -175), lat = 28), NULL, NULL, "gear")
  expect_equal(west$lon, c(175.1, -175))
})

test_that("degrees are read with minutes, seconds and a hemisphere", {
  written <- c(
    "W68:51.00", "68\u00b0 51.000' W", "68.85W", "68,85 w", "68\u00b051'00\"W", "-68 51", "-68.85"
  )
  expect_equal(as_degrees(written, "x", "lon"), rep(-68.85, 7))
  expect_equal(as_degrees(factor(c("S0:30", "N21 30 36")), "y", "lat"), c(-0.5, 21.51))
  expect_equal(as_degrees(c("-0 30", "", NA), "y", "lat", allow_missing = TRUE), c(-0.5, NA, NA))
  for (wrong in c("21 30 N", "68 61 W", "-68.85W", "68.5 30 W", "W68E", "west")) {
    expect_refusal(as_degrees(c("68W", wrong), "x", "lon"), "type", "longitudes.*row 2")
  }
  expect_refusal(as_degrees(c("68.8W", "68.9"), "x", "lon"), "value", "E or W.*row 2")
})
