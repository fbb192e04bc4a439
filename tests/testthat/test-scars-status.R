status_of_toy <- function(..., per = "encounter") {
  scar_status(toy_photos(...), per, regions = c("left", "right"))
}

test_that("the encounters and their statuses are the paper's", {
  photos <- oregon_photos()
  counts <- function(...) scar_reference("counts", "n", paste0(...))
  expect_equal(nrow(scar_status(photos)), counts("tailstock_encounters"))
  expect_equal(nrow(scar_status(photos, "year")), counts("tailstock_individual_years"))
  expect_equal(summary(scar_status(photos, "whale"))$n, counts("individuals_E", 0:4))
})

test_that("the first rule that holds gives the status", {
  status <- status_of_toy(
    id = letters[1:7], left = c(5, 4, 4, 3, 2, 0, 0), right = c(NA, 3, 2, NA, 2, 1, NA)
  )
  expect_equal(as.character(status$status), c("E4", "E3", "E2", "E2", "E1", "E1", "E0"))
})

test_that("an encounter pools its photos, and keeps only what they share", {
  status <- status_of_toy(
    left = c(3, 1, 5), right = c(NA, 4, 5), quality = c(3, 2, 1), side = c("L", "R", NA),
    photo_type = c("forward", "forward", "dorsal"), status = "calf"
  )
  expect_equal(
    as.list(status[c("left", "right", "quality", "status.1")]),
    list(left = 3, right = 4, quality = 2, status.1 = "calf")
  )
  expect_equal(as.character(status$status), "E3")
  expect_false("side" %in% names(status))
})

test_that("a whale takes its highest status, then the earliest date, then the first type", {
  whale <- status_of_toy(
    photo = 1:4, left = c(0, 3, 3, 3), right = 0, date = paste0("2020-06-0", c(1, 3, 2, 2)),
    photo_type = c("forward", "forward", "perpendicular", "forward"), per = "whale"
  )
  expect_equal(whale$photo, 4)
})

test_that("encounters with no scored region are left out, with a count", {
  expect_warning(
    status <- status_of_toy(id = c("a", "b"), left = c(NA, 1), right = NA), "1 encounter",
    class = "cetastat_warning_missing"
  )
  expect_equal(status$id, "b")
  expect_error(status_of_toy(left = NA, right = NA), "No encounter", class = "cetastat_error_empty")
  expect_error(
    status_of_toy(left = 1, right = 1, photo_type = "fluke"), "status_types",
    class = "cetastat_error_empty"
  )
})

test_that("statuses plot, and can be analysed again", {
  photos <- usable_photos()
  expect_draws(plot(scar_status(photos)))
  again <- scar_status(scar_status(photos), "whale")
  expect_equal(again$status, scar_status(photos, "whale")$status)
})
