test_that("expected counts are for a unit of effort, unless new rows set it", {
  fit <- example_fit("offset")
  places <- food_chain_data()
  draws <- function(...) expected_of(aggregation_probability(fit, by = "site", ...))$draws
  expect_equal(draws(), draws(newdata = transform(places, effort = 1)))
  expect_equal(3 * draws(), draws(newdata = transform(places, effort = 3)))
})

test_that("one extreme draw does not set the weights", {
  draws <- cbind(matrix(c(1, 3), 2, 99), c(1e9, 1), c(Inf, 1))
  expect_equal(typical_counts(draws), c(1.03, 2.97))
})

test_that("many groups keep fewer draws", {
  fit <- example_fit("linked")
  cells <- cbind(sandlance[rep(1, 10000), ], cell = 1:10000)
  expected <- expected_counts(fit, "whales", row_groups(cells, "cell"), cells, threads = 1)
  expect_identical(dim(expected$draws), c(10000L, 200L))
})

test_that("a fit that kept too little still has hot-spots", {
  spots <- hotspots(example_fit("partial"), "sl")
  expect_true(all(is.finite(spots$probability)))
  expect_null(expected_of(spots))
})

test_that("a ratio that looks like a percentage brings a warning", {
  expect_warning(hotspots(example_fit("linked"), ratio = 150), class = "cetastat_warning_percent")
})
