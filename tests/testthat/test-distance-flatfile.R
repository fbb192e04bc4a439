field_log <- function() {
  survey <- tiny_survey()
  list(
    sightings = survey[-6, c("Region.Label", "Sample.Label", "distance", "size")],
    effort = unique(survey[c("Region.Label", "Sample.Label", "Effort")]),
    strata = unique(survey[c("Region.Label", "Area")])
  )
}

test_that("a flat file taken apart is joined again", {
  expect_equal(do.call(as_flatfile, field_log()), tiny_survey())
  log <- field_log()
  expect_equal(as_flatfile(log$sightings[0, ], log$effort)$distance, rep(NA_real_, 6))
})

test_that("radial distances and angles fill in the perpendicular distance", {
  effort <- data.frame(Sample.Label = 1:2, Effort = 5, beaufort = c(2, 3))
  sightings <- data.frame(Sample.Label = 1, Radial = 2, Angle = c(30, -30, 330, 90, 180))
  flat <- as_flatfile(sightings, effort, data.frame(Region.Label = "Bay", Area = 9))
  expect_equal(flat$distance, c(1, 1, 1, 2, 0, NA))
  expect_equal(flat$beaufort, c(2, 2, 2, 2, 2, 3))
  expect_equal(flat$Area, rep(9, 6))
  partly <- cbind(sightings, distance = c(7, NA, NA, NA, NA))
  expect_equal(as_flatfile(partly, effort)$distance[1:2], c(7, 1))

  names(sightings)[2] <- "distance"
  expect_equal(as_flatfile(sightings, effort, radial = "distance")$distance, flat$distance)
  expect_warning(as_flatfile(sightings, effort), "perpendicular", class = "cetastat_warning_angle")
  sightings$Angle <- sightings$Angle * pi / 180
  expect_warning(as_flatfile(sightings, effort, radial = "distance"), "radians")
})

test_that("nothing is lost or guessed in the join", {
  log <- field_log()
  join <- function(table, ...) {
    log[[table]] <- with_cells(log[[table]], ...)
    do.call(as_flatfile, log)
  }
  expect_refusal(join("sightings", "Sample.Label", 2, 9), "value", "`effort`.*row 2 is 9")
  expect_identical(join("sightings", "distance", 2, NA)$size, tiny_survey()$size)
  unsized <- transform(log$sightings, size = NULL, distance = replace(distance, 2, NA))
  expect_refusal(as_flatfile(unsized, log$effort), "missing", "distance.*row 2")
  expect_refusal(join("effort", "Effort", 3, 0), "value", "Effort.*row 3")
  expect_refusal(join("strata", "Region.Label", 2, "C"), "value", "`strata`.*row 4 is \"B\"")
  expect_refusal(join("strata", "Region.Label", 2, "A"), "value", "once")
  expect_refusal(as_flatfile(log$sightings, log$effort[c(1:6, 1), ]), "value", "once.*row 7")
  expect_refusal(as_flatfile(log$sightings[-1], log$effort), "column", "labels repeat")
  expect_refusal(as_flatfile(log$sightings[-3], log$effort), "column", "radial and angle")
  expect_refusal(
    as_flatfile(cbind(log$sightings, sea = 1), cbind(log$effort, sea = 1:2)), "value", "sea.*row 4"
  )
  expect_warning(
    as_flatfile(log$sightings, log$effort, rbind(log$strata, list("C", 5))), "\"C\" has no effort",
    class = "cetastat_warning_unsurveyed"
  )
})
