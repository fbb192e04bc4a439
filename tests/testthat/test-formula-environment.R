test_that("a model keeps the constants and functions of its formula, and not the workspace", {
  model <- local({
    ballast <- runif(1e6)
    power <- 2
    bend <- function(x) x^power
    unit <- 10
    quick_model(sl ~ bend(depth / unit), availability = ~season)
  })
  expect_lt(length(serialize(model, NULL)), 1e5)
  restored <- unserialize(serialize(model, NULL))
  fixed <- restored$spec$responses$sl$fixed
  expect_equal(linear_rows(fixed, sandlance, data.frame(depth = 30), "it")$x[[2]], 9)
})

test_that("a value for each row must be in the data", {
  tide <- runif(nrow(sandlance))
  expect_error(quick_model(sl ~ log(tide)), "tide", class = "cetastat_error_column")
  expect_error(quick_model(sl ~ time), "time", class = "cetastat_error_column")
  expect_error(quick_model(sl ~ log(time)), "time", class = "cetastat_error_column")
})
