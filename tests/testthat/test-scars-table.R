test_that("some rows stay a result, and some columns are a plain table", {
  power <- oregon_power(c(10, 20), 1:2, 0.97, 1, runs = 10, seed = 1, threads = 1)
  expect_equal(result_info(subset(power, years == 2))$seed, 1)
  expect_identical(power[c("n", "years")], data.frame(n = c(10, 20), years = rep(1:2, each = 2)))
  expect_identical(power[, "n"], c(10, 20, 10, 20))
})

test_that("a table saved in a later format is refused", {
  resights <- resight_rate(simulated_photos)
  attr(resights, "cetastat")$format <- result_format + 1L
  expect_error(as.data.frame(resights), "Update cetastat", class = "cetastat_error_format")
})
