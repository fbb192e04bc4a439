test_that("the best photos are the paper's", {
  photos <- oregon_photos()
  best <- best_photos(photos)
  types <- sort(unique(photos$photo_type))
  expect_equal(nrow(best), scar_reference("counts", "n", "best_photos"))
  expect_equal(
    unname(colSums(summary(best)[types])), scar_reference("counts", "n", paste0("best_", types))
  )
  expect_equal(nrow(best_photos(photos, "year")), scar_reference("counts", "n", "individual_years"))
  expect_equal(
    summary(best_photos(photos, "whale"))$n,
    scar_reference("counts", "n", paste0("individuals_category_", 1:4))
  )
})

test_that("ties go to quality and then row within a type", {
  photos <- toy_photos(photo = 1:4, category = c(3, 2, 2, 2), quality = c(1, 3, 2, 2))
  expect_equal(best_photos(photos)$photo, 3)
})

test_that("ties go to year and then type within a whale, unless quality is asked for", {
  photos <- toy_photos(
    photo = 1:3, year = c(2021, 2020, 2020), photo_type = c("dorsal", "ventral", "fluke"),
    quality = 1:3
  )
  expect_equal(best_photos(photos, "whale")$photo, 3)
  expect_equal(best_photos(photos, "whale", ties = "quality")$photo, 1)
  photos$photo_type <- factor(photos$photo_type, c("ventral", "fluke", "dorsal"))
  expect_equal(best_photos(photos, "whale")$photo, 2)
})

test_that("photos with no category are left out, with a count", {
  photos <- toy_photos(id = c("a", "b", "c"), category = c(NA, 1, NA))
  expect_warning(best <- best_photos(photos), "2 photos", class = "cetastat_warning_missing")
  expect_equal(best$id, "b")
  expect_error(best_photos(photos[1, ]), "No photo has", class = "cetastat_error_empty")
  expect_error(best_photos(photos, "day"), "`per`", class = "cetastat_error_argument")
})

test_that("the plot counts photos by year", {
  best <- best_photos(usable_photos())
  expect_draws(plot(best))
  bars <- ggplot2::layer_data(plot(best))
  expect_equal(as.vector(tapply(bars$count, bars$x, sum)), as.vector(table(best$year)))
})
