km_a_degree <- 6371.0088 * pi / 180
cut_quietly <- function(effort, sightings = NULL, length = 10, ...) {
  without_remarks(segment_transects(effort, sightings, length, ...))
}
searched <- function(...) sum(cut_quietly(...)$segments$Effort)
waypoints <- simulated_survey$effort

test_that("only legs on effort count, however the log marks them", {
  log <- field_table("off-effort")
  expect_equal(searched(log), 0.6 * km_a_degree)
  plain <- log[1:3]
  on <- log$OnEffort
  expect_equal(searched(cbind(plain, off_effort = !on)), 0.6 * km_a_degree)
  expect_equal(searched(cbind(plain, Effort = as.integer(on))), 0.6 * km_a_degree)
  expect_equal(searched(cbind(plain, effort_status = ifelse(on, "Y", "N"))), 0.6 * km_a_degree)
  expect_equal(searched(with_cells(log, "transect", !on, NA)), 0.6 * km_a_degree)
  expect_refusal(searched(with_cells(log, "OnEffort", 2, NA)), "missing", "row 2")
  expect_refusal(searched(cbind(plain, on_effort = "closing")), "value", "on or off")
  expect_refusal(searched(cbind(plain, on_effort = FALSE)), "empty", "No leg")

  segments <- cut_quietly(field_table("flag-named-effort"), by = "effort")$segments
  expect_equal(sum(segments$Effort), 0.6 * km_a_degree)
  expect_identical(segments$on_effort, rep(TRUE, 6))
})

test_that("sightings off effort do not count", {
  log <- field_table("off-effort")
  seen <- data.frame(lon = -30.01, lat = c(40.1, 40.4, 40.8), distance = 1)
  expect_refusal(cut_quietly(log, seen), "effort", "on_effort")
  expect_identical(nrow(cut_quietly(log, seen[-2, ])$observations), 2L)
  survey <- cut_quietly(log, cbind(seen, effort = c("on", "off", "on")))
  expect_identical(survey$observations$object, c(1L, 3L))
  expect_true("off_effort_sightings" %in% caution_field(cautions_of(survey), "type"))
})

test_that("positions may have minutes, and a length must be in km", {
  expect_equal(searched(field_table("degrees-minutes")), 0.25 * km_a_degree)
  lines <- field_table("length-in-metres")
  expect_refusal(cut_quietly(lines, length = 2000), "units", "in km.*length = 2`")
  expect_identical(nrow(cut_quietly(lines, length = 2000, check = FALSE)$segments), 3L)
  skip_if_not_installed("units")
  expect_identical(nrow(cut_quietly(lines, length = units::as_units(2000, "m"))$segments), 51L)
})

test_that("the ship's positions give no distances", {
  line <- data.frame(transect = 1, lon = -157, lat = c(20, 21))
  seen <- field_table("ship-positions")
  expect_refusal(cut_quietly(line, seen), "column", "PerpDistKm may be the distance")
  expect_refusal(cut_quietly(line, seen[1:3]), "column", "lie on the track")
  expect_refusal(cut_quietly(line, cbind(seen[1, 1:3], reticle = 2)), "column", "It has reticle")
  angled <- cbind(seen[1:3], radial = 2 * seen$PerpDistKm, angle = 30)
  expect_equal(cut_quietly(line, angled)$observations$distance, seen$PerpDistKm)
})

test_that("a position far from its track is refused", {
  expect_equal(searched(waypoints), 20 * km_a_degree)
  for (row in c(1, 30, 230)) {
    lost <- with_cells(waypoints, "longitude", row, -waypoints$longitude[row])
    expect_refusal(searched(lost), "track", "lost minus sign")
    origin <- with_cells(with_cells(waypoints, "longitude", row, 0), "latitude", row, 0)
    expect_refusal(searched(origin), "track", "far from the rest")
  }
  expect_refusal(searched(with_cells(waypoints, "latitude", 30, 44.5)), "track", "row 29 ")
  near_greenwich <- transform(waypoints, longitude = longitude + 66)
  expect_refusal(searched(with_cells(near_greenwich, "longitude", 1, 2.85)), "track", "row 1 ")
  expect_refusal(searched(data.frame(transect = 1, lon = c(-70, 70), lat = 41:42)), "track", "far")
  expect_gt(searched(lost, check = FALSE), 10000)
})

test_that("rows that are out of order, or there twice, are refused", {
  withr::local_seed(1)
  expect_refusal(searched(waypoints[sample(230), ]), "track", "order travelled")
  expect_refusal(searched(waypoints[c(sample(23), 24:230), ]), "track", 'along "T01"\\.')
  sparse <- waypoints[rep(1:23 %in% c(1, 6, 12, 18, 23), 10), ]
  expect_refusal(searched(sparse[sample(50), ]), "track", "order travelled")
  expect_refusal(searched(rbind(waypoints, waypoints)), "track", "row 231 .*pasted twice")
  expect_refusal(searched(waypoints[c(1:23, 1:23), ]), "track", "pasted twice")
  seen <- simulated_survey$sightings[-1]
  expect_refusal(searched(waypoints, rbind(seen, seen)), "value", "pasted twice")
})

test_that("zigzags, lines flown back, repeat visits and uneven logs pass", {
  withr::local_seed(1)
  expect_whole <- function(x, y) {
    found <- searched(data.frame(transect = 1, x, y), units = "km")
    expect_equal(found, sum(sqrt(diff(x)^2 + diff(y)^2)))
  }
  for (step in c(1, 5, 50)) expect_whole(step * 0:19, rep(c(0, 100), 10) + runif(20, -10, 10))
  expect_whole(rep(0:9 * 3, each = 2), rep(c(0, 100, 100, 0), 5))
  expect_whole(c(0:20, 19:0) * 5, numeric(41))
  expect_whole(c(0:20, 50, 20:0) * 2, numeric(43))
  expect_whole(c(0, 50, 0, 50, 0), numeric(5))
  expect_whole(50 * cospi(0:24 / 12), 50 * sinpi(0:24 / 12))
  expect_whole(c(0, 0.2, 0.4, 90), numeric(4))
  for (i in 1:20) expect_whole(cumsum(rexp(30)^1.5), rnorm(30, 0, 0.05))
  visits <- rbind(cbind(waypoints, visit = 1), cbind(waypoints, visit = 2))
  expect_equal(searched(visits), 40 * km_a_degree)
  two_seas <- transform(waypoints, longitude = longitude + 60 * (Transect.Label == "T10"))
  expect_equal(searched(two_seas), 20 * km_a_degree)
})
