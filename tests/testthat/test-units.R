square <- square_survey()
with_unit <- function(x, from, to = from) {
  units::set_units(units::as_units(x, from), to, mode = "standard")
}
area_of <- function(...) segments_of(without_remarks(small_surface(...)))$effective_area

test_that("convert_units multiplies segment_area, and for points is a factor of length", {
  expect_equal(area_of(segment_area = 4 / 14, convert_units = 100), area_of())
  seen <- transform(square$observations, distance = 100 * distance)
  points <- without_remarks(fit_detection(seen, 200, transect = "point"))
  on_points <- function(factor) {
    area_of(detection = points, observations = seen, convert_units = factor)
  }
  expect_equal(on_points(0.01), square$segments$Effort * pi * 4 * fitted(points)[[1]])
  expect_refusal(on_points(1e-4), "units", "square root, 0.01")
})

test_that("a region with no area has no density", {
  expect_refusal(surface_abundance(small_surface(), square$grid, area = 0), "empty", "area` of 0")
})

test_that("a length or an area is converted, and anything else is refused", {
  skip_if_not_installed("units")
  expect_equal(in_unit(with_unit(1, "nmile^2"), area = TRUE), 1.852^2)
  expect_equal(in_unit(with_unit(3937, "US_survey_foot")), 1.2)
  expect_refusal(in_unit(with_unit(1, "ha")), "units", "must be a length")
  expect_refusal(in_unit(with_unit(1, "nmi")), "units", "nmile")
  expect_refusal(in_unit(with_unit(1, "m"), NA), "units", "does not state")
  expect_refusal(check_level(with_unit(0.9, "m")), "argument", "without units")
  feet <- data.frame(x = with_unit(c(1, 2), "km", "ft"), y = with_unit(c(3, 4), "km", "m"))
  expect_equal(as_positions(feet, NULL, NULL, "gear"), data.frame(x = c(1, 2), y = c(3, 4)))
  expect_equal(gear_density(feet, with_unit(500, "m"))$bandwidth, 0.5)
  expect_equal(segment_transects(cbind(feet, transect = 1), NULL, with_unit(1, "mile"))$segments$x,
    1500 / 0.3048
  )
})

test_that("a flat file's columns may carry any units", {
  skip_if_not_installed("units")
  abundance <- function(data, truncation, strips = NULL) {
    without_remarks(estimate_abundance(fit_detection(data, truncation), strips))
  }
  flat <- transform(porpoise$survey,
    distance = with_unit(distance, "km", "ft"), Effort = with_unit(Effort, "km", "nmile"),
    Area = with_unit(Area, "km^2", "ha")
  )
  strips <- transform(porpoise$strips, Covered = with_unit(Covered, "km^2", "m^2"))
  expect_equal(
    abundance(flat, with_unit(1500, "m"), strips)$individuals$abundance,
    abundance(porpoise$survey, 1.5, porpoise$strips)$individuals$abundance,
    tolerance = 1e-5
  )
  partly <- transform(porpoise$survey, Area = flat$Area)
  expect_identical(blocks_of(abundance(partly, 1.5)), "units")
  expect_refusal(abundance(porpoise$survey, with_unit(1500, "m")), "units", "truncation")
})

test_that("a surface converts distances, areas searched and the areas of cells", {
  skip_if_not_installed("units")
  seen <- transform(simulated_survey$sightings, distance = with_unit(distance, "km", "m"))
  surface_of <- function(sightings, truncation, ...) {
    cut <- segment_transects(simulated_survey$effort, sightings, 10)
    small_surface(count ~ depth, NULL, fit_detection(cut$observations, truncation), cut, NULL, ...)
  }
  surface <- surface_of(simulated_survey$sightings, 4)
  columns <- c("count", "effective_area")
  expected <- segments_of(surface)[columns]
  in_metres <- surface_of(seen, with_unit(4, "km"))
  expect_equal(segments_of(in_metres)[columns], expected, tolerance = 1e-5)
  searched <- with_unit(8 * segments_of(surface)$Effort, "km^2", "ha")
  given <- surface_of(seen, 4000, segment_area = searched)
  expect_equal(segments_of(given)[columns], expected, tolerance = 1e-5)
  grid <- simulated_survey$grid
  for (unit in c("nmile^2", "hectare", "US_survey_foot^2")) {
    cells <- transform(grid, area = with_unit(area, "km^2", unit))
    expect_equal(total_draws(surface, cells), total_draws(surface, grid))
  }
  hectares <- transform(square$grid, area = with_unit(area, "km^2", "ha"))
  expect_refusal(total_draws(small_surface(), hectares), "units", "does not state")
})
