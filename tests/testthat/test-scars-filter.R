test_that("the filters keep the paper's numbers of photos", {
  photos <- shared_csv("data", "oregon_photos.csv")
  expect_equal(nrow(filter_photos(photos)), 1599)
  expect_equal(nrow(filter_photos(photos, lat_range = c(41.9, 46.3))), 1548)
  expect_equal(nrow(oregon_photos()), 1533)
  expect_length(grep("^MnOR-", unique(oregon_photos()$id)), 14)
})

test_that("ranges include their ends, and prefixes are plain text", {
  photos <- toy_photos(id = c("a.1", "ab", "A.2", "c"), lat = c(1, 2, 3, NA), quality = 1:4)
  expect_equal(filter_photos(photos, NULL, c(2, 3))$id, c("ab", "A.2"))
  expect_equal(filter_photos(photos, NULL, exclude = "a.")$id, c("ab", "A.2", "c"))
  expect_identical(filter_photos(photos, NULL), photos)
})

test_that("a filter that leaves nothing says which part did it", {
  expect_error(
    filter_photos(toy_photos(lat = 1:3), lat_range = c(40, 50)), "`lat_range` drops 3",
    class = "cetastat_error_empty"
  )
  photos <- toy_photos(lat = 1)
  expect_error(filter_photos(photos, 1:3), "two numbers", class = "cetastat_error_argument")
  expect_error(filter_photos(photos, NULL, 2:1), "smaller first", class = "cetastat_error_argument")
  expect_error(filter_photos(photos, exclude = ""), "`exclude`", class = "cetastat_error_argument")
})
