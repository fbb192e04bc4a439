flat <- porpoise$survey
renamed <- function(table, ...) {
  new <- c(...)
  rlang::set_names(table, replace(names(table), match(names(new), names(table)), new))
}
total_of <- function(data, ..., truncation = 1.5) {
  without_remarks(estimate_abundance(fit_detection(data, truncation), ...))$individuals
}

test_that("group sizes count under their usual names, in every table", {
  square <- square_survey()
  counts <- segments_of(small_surface())$count
  for (name in c("group_size", "count", "Best")) {
    expect_equal(total_of(renamed(flat, size = name)), total_of(flat))
    sightings <- renamed(simulated_survey$sightings, size = name)
    expect_message(
      survey <- segment_transects(simulated_survey$effort, sightings, 10), "taken as the group size"
    )
    expect_identical(survey$observations$size, simulated_survey$sightings$size)
  }
  seen <- renamed(square$observations, size = "best")
  expect_equal(segments_of(without_remarks(small_surface(observations = seen)))$count, counts)
  fit <- without_remarks(fit_detection(seen, 2, formula = ~ log(best)))
  expect_equal(logLik(fit), logLik(fit_detection(square$observations, 2, formula = ~ log(size))))
  expect_identical(names(cautions_of(fit)), "columns")
})

test_that("a column that may be the size is not guessed at, nor passed over in silence", {
  expect_refusal(total_of(renamed(flat, size = "n")), "column", "n may be the group size")
  both <- cbind(renamed(flat, size = "best"), count = 1)
  expect_refusal(total_of(both), "column", "best or count")
  expect_message(fit_detection(renamed(flat, size = "tally"), 1.5), "taken to be 1")
  totals <- transform(flat, count = ave(size, Region.Label, Sample.Label, FUN = sum), size = NULL)
  expect_refusal(total_of(totals), "column", "their totals")
})

test_that("strata and transects are matched, unless the area may be of all strata", {
  other <- renamed(flat, Region.Label = "stratum", Sample.Label = "transect")
  expect_equal(total_of(other), total_of(flat))
  expect_refusal(total_of(transform(other, Area = 900)), "column", "that of them all")
  expect_refusal(total_of(renamed(flat, Area = "area_km2")), "column", "area_km2 may be")
})

test_that("rows off effort are refused, and several species block", {
  expect_refusal(total_of(cbind(flat, on_effort = seq_len(nrow(flat)) != 3)), "effort", "row 3 ")
  mixed <- transform(flat, Species = rep_len(c("harbour", "Dall's"), nrow(flat)))
  expect_warning(fit <- fit_detection(mixed, 1.5), class = "cetastat_warning_species")
  expect_identical(blocks_of(without_remarks(estimate_abundance(fit))), "species")
  expect_length(blocks_of(fit_detection(transform(mixed, Species = "harbour"), 1.5)), 0)
  seen <- square_survey()$observations
  seen$species <- rep_len(c("fin", "sei"), nrow(seen))
  expect_true("species" %in% blocks_of(without_remarks(small_surface(observations = seen))))
})

test_that("a multiplier with df = 0 has infinite degrees of freedom", {
  with_df <- function(df) total_of(flat, multipliers = list(a = data.frame(rate = 2, SE = 0.4, df)))
  expect_equal(with_df(0), with_df(Inf))
  expect_gt(tail(with_df(3)$ucl, 1), tail(with_df(0)$ucl, 1))
})

test_that("a removal design is not fitted as independent observers", {
  pairs <- field_table("dependent-observers")
  expect_refusal(fit_double_observer(pairs), "design", "Observer 2 never misses.*removal")
  expect_refusal(
    fit_double_observer(transform(pairs, observer = 3 - observer)), "design", "Observer 1 never"
  )
})
