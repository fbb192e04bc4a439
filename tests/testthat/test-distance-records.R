golf_tees <- function() {
  skip_if_not_installed("mrds")
  data <- new.env()
  utils::data("book.tee.data", package = "mrds", envir = data)
  data$book.tee.data$book.tee.dataframe
}

test_that("a group that was missed is no sighting, and its transect keeps its effort", {
  survey <- cbind(tiny_survey(), Detected = c(1, 1, 0, 0, 0, NA, 1, 1, 1, 1, 1))
  by_hand <- tiny_survey()[-c(3, 5), ]
  by_hand[3, c("distance", "size")] <- NA
  table <- function(data) as.data.frame(estimate_abundance(fit_detection(data, "5%")))
  expect_equal(expect_silent(table(survey)), table(by_hand))
  expect_equal(table(transform(survey, Detected = Detected == 1)), table(by_hand))
  expect_refusal(table(with_cells(survey, "Detected", 2, 2)), "value", "detected.*row 2 is 2")
  expect_refusal(table(with_cells(survey, "Detected", 2, NA)), "missing", "detected.*row 2")
  expect_refusal(table(transform(survey, Detected = 0)), "empty", "detected is 0")
})

test_that("two observers are refused, with advice that works", {
  tees <- golf_tees()
  expect_refusal(fit_detection(tees, 4), "value", "rows of one observer. Or pool")
  renumbered <- transform(tees, object = seq_along(object))
  expect_refusal(fit_detection(renumbered, 4), "value", "same distances.*rows of one observer")
  first <- tees[tees$observer == 1, ]
  fit <- fit_detection(first, 4)
  expect_equal(nobs(fit), 124)
  expect_equal(coef(fit), coef(fit_detection(first[first$detected == 1, "distance", FALSE], 4)))
  expect_equal(nobs(fit_detection(transform(first, detected = 1), 4)), 162)
})

test_that("a row that looks like a sighting, but has no distance, gets a lasting warning", {
  for (column in c("size", "object", "detected")) {
    survey <- cbind(tiny_survey(), object = 2:12, detected = 1)
    survey[6, c("object", "detected")] <- NA
    expect_warning(
      fit <- fit_detection(with_cells(survey, column, 6, 1), 1), paste0(column, ".*row 6"),
      class = "cetastat_warning_no_distance"
    )
    expect_named(cautions_of(estimate_abundance(fit)), "no_distance")
    expect_silent(fit_detection(with_cells(survey, column, 6, 0), 1))
  }
})

test_that("sightings with no distance are counted, in the bootstrap too", {
  # With the uniform key p is 1. Of the 9 groups with a distance, 8 and 16 of their 21 animals lie
  # within the truncation.
  survey <- with_cells(tiny_survey(), "distance", 7, NA)
  survey$size[7] <- 3
  survey$size[3] <- 5
  expect_warning(fit <- fit_detection(survey, 0.8, "unif"), "1 sighting with no distance is count")
  result <- estimate_abundance(fit)
  expect_equal(result$individuals$abundance[2], (9 + 3 * 16 / 21) * 300 / (1.6 * 12))
  expect_equal(result$groups$abundance[2], (4 + 8 / 9) * 300 / (1.6 * 12))

  withr::local_seed(1)
  whole <- world_survey(10000, 2024, size_effect = 0.3)
  lose <- function(share) {
    transform(whole, distance = replace(distance, runif(length(distance)) < share, NA))
  }
  fit <- function(data) without_remarks(fit_detection(data, 2))
  gaps <- fit(lose(0.15))
  found <- total_row(estimate_abundance(gaps))
  complete <- total_row(estimate_abundance(fit(whole)))
  expect_equal(found$abundance, complete$abundance, tolerance = 0.04)
  boot <- bootstrap_total(bootstrap_abundance(gaps, n_boot = 300, seed = 1, threads = 1))
  expect_equal(boot$abundance, found$abundance, tolerance = 0.02)
  expect_equal(boot$cv / found$cv, 1, tolerance = 0.2)
  expect_identical(blocking_kinds(gaps), character())
  expect_identical(blocking_kinds(fit(lose(0.4))), "unmeasured")
})

test_that("a size on the row of every empty transect is not a sighting", {
  total <- function(data) total_row(estimate_abundance(without_remarks(fit_detection(data, 1))))
  expect_equal(total(with_cells(tiny_survey(), "size", 6, 1)), total(tiny_survey()))
})
