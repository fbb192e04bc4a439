bent_line <- data.frame(
  Transect.Label = rep(c("a", "b"), c(3, 2)), x = c(0, 30, 30, 50, 50), y = c(0, 0, 14, 0, 3),
  sea = c(1, 2, 2, 3, 3)
)
seen_at <- function(x, y, ...) data.frame(x, y, distance = 1, ...)

test_that("a transect is cut into equal parts along its bends, with no sliver", {
  survey <- segment_transects(bent_line, seen_at(c(10, 12, 31, 49), c(1, -1, 10, 1)), 10)
  segments <- survey$segments
  expect_identical(segments$Sample.Label, c(paste0("a-", 1:4), "b-1"))
  expect_equal(segments$Effort, c(11, 11, 11, 11, 3))
  expect_equal(segments$x, c(5.5, 16.5, 27.5, 30, 50))
  expect_equal(segments$y, c(0, 0, 0, 8.5, 1.5))
  expect_identical(segments$sea, c(1, 1, 1, 2, 3))
  expect_identical(survey$observations$Sample.Label, c("a-1", "a-2", "a-4", "b-1"))
  expect_identical(names(survey$observations)[1:4], c("object", "Sample.Label", "size", "distance"))
  expect_equal(summary(survey)$sightings, c(3, 1))
  expect_identical(as.data.frame(survey), segments)
  expect_output(print(survey), "47 of effort on 2 transects, in 5 segments")
  expect_draws(plot(survey))
  expect_equal(
    segment_transects(bent_line, NULL, 10, by = "sea")$segments$Effort, c(10, 10, 10, 14, 3)
  )
})

test_that("no segment spans a gap, or a return to a transect", {
  legs <- data.frame(
    transect = 1, x_start = c(0, 5, 40), x_end = c(5, 20, 50), y_start = 0, y_end = 0
  )
  expect_equal(segment_transects(legs, NULL, 10)$segments$x, c(5, 15, 45))
  log <- data.frame(transect = c(1, 1, 2, 2, 1, 1), x = c(0, 0, 9, 9, 0, 0), y = c(0, 10))
  log$y[5:6] <- c(20, 30)
  expect_equal(summary(segment_transects(log, NULL, 10))$Effort, c(20, 10))
  expect_equal(summary(segment_transects(log[c(1, 3, 2, 4), ], NULL, 10))$Effort, c(10, 10))
})

test_that("each sighting goes to the segment that a search of the whole track finds", {
  withr::local_seed(1)
  effort <- data.frame(
    transect = rep(1:4, each = 9), x = cumsum(runif(36, 1, 9)), y = runif(36, 0, 30)
  )
  sightings <- effort[sample(36, 60, TRUE), ]
  sightings[c("x", "y")] <- sightings[c("x", "y")] + runif(120, -3, 3)
  dense <- segment_transects(effort, NULL, 0.01)$segments
  nearest <- vapply(seq_len(60), function(i) {
    min(sqrt((dense$x - sightings$x[i])^2 + (dense$y - sightings$y[i])^2))
  }, 0)
  found <- without_remarks(segment_transects(effort, sightings[-1], 6))$observations
  expect_lt(max(abs(found$distance - nearest)), 0.006)
  own <- without_remarks(segment_transects(effort, sightings, 6))$observations
  expect_identical(own$Transect.Label, as.character(sightings$transect))
})

test_that("degrees give great circles and an equal-area projection, across the date line too", {
  effort <- data.frame(transect = 1, lon = c(179, -179), lat = 60)
  survey <- segment_transects(effort, data.frame(lon = -179.1, lat = 60, distance = 0), 10)
  segments <- survey$segments
  expect_equal(sum(segments$Effort), 2 * 6371.0088 * asin(cospi(1 / 3) * sinpi(1 / 180)))
  expect_equal(max(segments$latitude), atan(tanpi(1 / 3) / cospi(1 / 180)) * 180 / pi)
  expect_equal(diff(segments$x), segments$Effort[-1], tolerance = 1e-4)
  expect_identical(survey$observations$Sample.Label, "1-11")
  skip_if_not_installed("sf")
  far <- data.frame(lon = c(170, -160), lat = c(50, 75))
  expect_equal(
    unname(as.matrix(project_places(far, segments$crs[1]))),
    sf::sf_project("OGC:CRS84", segments$crs[1], as.matrix(far)), ignore_attr = TRUE
  )
})

test_that("sf lines give the segments of their waypoints, on any projection", {
  skip_if_not_installed("sf")
  effort <- simulated_survey$effort
  lines <- lapply(split(effort[2:3], effort[[1]]), function(x) sf::st_linestring(as.matrix(x)))
  layer <- sf::st_sf(Transect.Label = names(lines), geometry = sf::st_sfc(lines, crs = 4326))
  points <- sf::st_as_sf(simulated_survey$sightings, coords = 3:4, crs = 4326)
  plain <- segment_transects(effort, simulated_survey$sightings, 10)
  survey <- segment_transects(layer, sf::st_transform(points, 32619), 10)
  expect_equal(survey$segments, plain$segments[names(survey$segments)])
  expect_identical(survey$observations$Sample.Label, plain$observations$Sample.Label)
  utm <- segment_transects(sf::st_transform(layer, 32619), points, 10000)
  expect_equal(utm$segments$Effort / 1000, plain$segments$Effort, tolerance = 0.003)
  expect_identical(utm$segments$crs[1], "EPSG:32619")
  expect_warning(segment_transects(sf::st_transform(layer, 3857), NULL, 1e4), "lengths by 37%")
  expect_refusal(segment_transects(points, NULL, 10), "coordinates", "LINESTRING.*row 1")
})

test_that("faults in effort and sightings name their rows", {
  cut <- function(...) segment_transects(bent_line, seen_at(...), 10)
  expect_refusal(cut(c(1, 500), 0), "unmatched", "within 20 of a segment.*row 2 is at \\(500, 0\\)")
  expect_refusal(cut(1:2, 0, Transect.Label = c("a", "c")), "unmatched", 'row 2 is "c"')
  expect_refusal(cut(1:2, 0, Transect.Label = c("a", "b")), "unmatched", "row 2 is at")
  expect_refusal(cut(c(1, NA), 0), "missing", "row 2")
  expect_refusal(segment_transects(bent_line[-5, ], NULL, 10), "effort", 'row 4 is "b"')
  expect_refusal(segment_transects(bent_line[-1], NULL, 10), "column", "Transect.Label")
  expect_refusal(segment_transects(bent_line[-2], NULL, 10), "column", "no columns of positions")
  expect_refusal(
    segment_transects(bent_line, data.frame(lon = 1, lat = 1), 10), "column", "positions like"
  )
  twice <- rbind(bent_line, transform(bent_line, Transect.Label = paste0(Transect.Label, 2)))
  expect_refusal(segment_transects(twice, seen_at(1:3, 1), 10), "unmatched", "rows 1, 2, 3")
  expect_warning(
    segment_transects(transform(bent_line, x = x / 10 - 70, y = y / 10 + 42), NULL, 1),
    class = "cetastat_warning_units"
  )
})
