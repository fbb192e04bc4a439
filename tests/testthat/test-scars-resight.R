test_that("the resight rate is the paper's", {
  ours <- resight_rate(oregon_photos(quality_range = NULL))
  expect_equal(unlist(ours), c(whales = 581, whale_years = 656, rate = 1 - 581 / 656))
})

test_that("a whale counts once a year, in photos of the types asked for", {
  photos <- toy_photos(
    id = c("a", "a", "a", "b", "c"), year = c(1, 1, 2, 1, 1),
    photo_type = c(rep("fluke", 4), "dorsal")
  )
  expect_equal(resight_rate(photos)$rate, 1 / 3)
  expect_equal(resight_rate(photos[c("id", "year")], NULL)$rate, 1 / 4)
  expect_equal(summary(resight_rate(photos, NULL)), data.frame(years_seen = 1:2, whales = 2:1))
  expect_error(resight_rate(photos, "ventral"), "ventral", class = "cetastat_error_empty")
  expect_error(resight_rate(photos, "head"), "head", class = "cetastat_error_argument")
})
