added <- c(".fitted", ".se.fit", ".lower", ".upper")

test_that("a count fit's predictions stand beside the rows", {
  fit <- example_fit("linked")
  all <- augment(fit)
  expect_equal(all[names(sandlance)], sandlance)
  expect_equal(unname(all[added]), unname(fitted(fit)))
  expect_false(any(all$.is_median))
  expect_true(all(augment(fit, sandlance[1, ], robust = TRUE)$.is_median))

  rows <- sandlance[c(5, 2), ]
  both <- augment(fit, rows, c("sl", "whales"), type = "count", level = 0.8, seed = 1)
  expect_identical(both$.response, rep(c("sl", "whales"), each = 2))
  expect_equal(both$.upper[1:2], predict(fit, rows, "sl", level = 0.8, seed = 1)$ucl)
  expect_named(augment(fit, all[1:2, ]), names(all))
  expect_refusal(augment(fit, new_data = rows), "argument", "new_data")
})

test_that("medians are marked, with one warning", {
  rows <- transform(sandlance[1:2, ], year = c(year[1], 2050))
  expect_warning(
    both <- augment(example_fit("linked"), rows, c("sl", "whales"), seed = 1), "rows 2, 4",
    class = "cetastat_warning_unstable"
  )
  expect_identical(both$.is_median, c(FALSE, TRUE, FALSE, TRUE))
  expect_named(cautions_of(both), "unstable")
})

test_that("a detection function's predictions stand beside its sightings", {
  fit <- fit_detection(porpoise$survey, 1.5, formula = ~beaufort)
  sightings <- augment(fit)
  expect_equal(sightings$beaufort, porpoise$survey$beaufort[sightings$row])
  expect_equal(sightings$.fitted, unname(fitted(fit)))
  expect_named(augment(fit, data.frame(beaufort = 1), "esw"), c("beaufort", added))
  expect_named(augment(fit_detection(porpoise$survey, 1.5)), c("row", "distance", added))
})
