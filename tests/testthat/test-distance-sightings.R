test_that("truncation keeps both its ends, and takes percentages of all distances", {
  survey <- tiny_survey()
  expect_equal(nobs(fit_detection(survey, list(left = 0.1, right = 0.6))), 8)
  expect_equal(nobs(fit_detection(survey, c(left = 0.1))), 9)
  expect_equal(fit_detection(survey)$model$right, 0.9)
  expect_equal(
    unlist(fit_detection(survey, list(left = "10%", right = "5%"))$model[c("left", "right")]),
    quantile(survey$distance, c(0.1, 0.95), na.rm = TRUE),
    ignore_attr = TRUE
  )
})

test_that("bins include their far end, and the first its near end too", {
  fit <- fit_detection(data.frame(distance = c(0, 0.3, 0.31, 0.9, 1.2)), cutpoints = 0.3 * 0:4)
  expect_equal(fit$sightings$bin, c(1, 1, 2, 3, 4))
  expect_equal(fit_detection(tiny_survey(), 0.6, cutpoints = 0.2 * 0:5)$model$cutpoints, 0.2 * 0:3)
})

test_that("distbegin and distend give the fit that cutpoints do", {
  survey <- tiny_survey()
  cutpoints <- c(0, 0.2, 0.5, 0.55, 1)
  expected <- estimate_abundance(fit_detection(survey, cutpoints = cutpoints))$individuals
  bin <- as.integer(cut(survey$distance, cutpoints))
  survey$distbegin <- cutpoints[bin]
  survey$distend <- cutpoints[bin + 1]
  survey$distance <- NULL
  expect_equal(estimate_abundance(fit_detection(survey))$individuals, expected)
  expect_equal(nobs(fit_detection(survey, 0.5, "unif")), 8)
  expect_equal(fit_detection(survey, cutpoints = c(cutpoints, 2))$model$right, 2)

  fit <- function(...) fit_detection(with_cells(survey, ...))
  expect_refusal(fit("distend", 1, 0.5), "value", "distend.*row 1.*overlap")
  expect_refusal(fit("distend", 2, 0.1), "value", "distend.*above.*row 2")
  expect_refusal(fit("distend", 2, NA), "missing", "distend.*row 2")
  expect_refusal(fit_detection(survey, 0.7), "argument", "must span")
})

test_that("faults in the sightings name their column and rows", {
  fit <- function(...) fit_detection(with_cells(tiny_survey(), ...), 0.8)
  expect_refusal(fit("distance", 2, -0.3), "value", "distance.*row 2 is -0.3")
  expect_refusal(fit("distance", 2, Inf), "value", "distance.*row 2 is Inf")
  expect_refusal(fit("distance", 4, "{far}"), "type", "distance.*row 4 is \"\\{far\\}\"")
  expect_refusal(fit("distance", 1:11, NA), "empty", "no sighting")
  expect_refusal(fit("distance", 1:11, 5), "empty", "No sighting lies within the truncation")
  expect_refusal(fit("size", 5, NA), "missing", "size.*row 5")
  expect_refusal(fit("size", 5, 0), "value", "size.*row 5 is 0")
  expect_refusal(fit_detection(tiny_survey()[-5]), "column", "no column distance")
  expect_refusal(
    fit_detection(cbind(tiny_survey(), object = c(1:10, 2))), "value", "object.*row 2 is 2, row 11"
  )
})

test_that("a missing size or object does no harm on a row that is not used", {
  survey <- cbind(with_cells(tiny_survey(), "size", c(3, 6), c(NA, 0)), object = c(1:5, 5, 7:11))
  expect_warning(
    fit <- fit_detection(survey, 0.8, formula = ~size),
    class = "cetastat_warning_no_distance"
  )
  expect_equal(nobs(fit), 9)
})

test_that("truncation and cutpoints are checked", {
  fit <- function(...) fit_detection(tiny_survey(), ...)
  expect_refusal(fit(list(left = 1, right = 1)), "argument", "must be below the right")
  expect_refusal(fit(list(0.1, 1)), "argument", "`left` and `right`")
  expect_refusal(fit(-1), "argument", "truncation.*not -1")
  for (text in c("5", "100%", "-5%")) expect_refusal(fit(text), "argument", "percentage")
  expect_refusal(fit(cutpoints = c(0, 0.5, 0.2, 1)), "argument", "cutpoints.*rising")
  expect_refusal(fit(1, cutpoints = c(0, 0.2, 0.5)), "argument", "must span")
  expect_refusal(fit(cutpoints = c(0.1, 0.5, 1)), "argument", "must span")
})

test_that("a truncation that looks like a percentage gets a warning", {
  for (truncation in list(0.05, "95%", 5, 95)) {
    expect_warning(
      fit_detection(porpoise$survey, truncation), "write truncation = \"5%\"",
      class = "cetastat_warning_truncation"
    )
  }
  for (truncation in list(1.5, "5%", 3)) expect_silent(fit_detection(porpoise$survey, truncation))
})
