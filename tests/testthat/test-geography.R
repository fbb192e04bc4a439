test_that("each axis has its own range of degrees", {
  expect_identical(as_degrees(c(-180, 180), "x", "lon"), c(-180, 180))
  expect_error(as_degrees(-181, "x", "lon"), "decimal degrees", class = "cetastat_error_value")
  expect_error(as_degrees(c(90, 91), "y", "lat"), "it, row 2 is 91", class = "cetastat_error_value")
})

test_that("a position may be missing only where that is allowed", {
  expect_error(as_degrees(NA, "y", "lat"), class = "cetastat_error_missing")
  expect_identical(as_degrees(NA, "y", "lat", allow_missing = TRUE), NA_real_)
})
