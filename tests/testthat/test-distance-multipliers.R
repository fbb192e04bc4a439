test_that("multipliers are read by stratum, and equal rows are one estimate", {
  found <- read_multipliers(strata = c("A", "B", "C"), list(
    creation = data.frame(Region.Label = c("C", "B", "A"), rate = c(2, 3, 2), se = 0.1, df = 5),
    decay = 10
  ))
  expect_identical(found[c("name", "rate", "se", "df", "by_stratum")], list(
    name = c("creation", "creation", "decay"), rate = c(2, 3, 10), se = c(0.1, 0.1, 0),
    df = c(5, 5, Inf), by_stratum = c(20, 30, 20)
  ))
  expect_identical(found$serves, cbind(c(TRUE, FALSE, TRUE), c(FALSE, TRUE, FALSE), TRUE))
})

test_that("a multiplier that can't be read is refused", {
  read <- function(...) read_multipliers(list(creation = data.frame(...)), c("A", "B"))
  expect_stop(read_multipliers(data.frame(rate = 2)), "argument", "a named list of tables")
  expect_stop(read_multipliers(list(rate = 2, SE = 1)), "argument", "a named list of tables")
  expect_stop(read(rate = 0), "value", "multipliers$creation$rate")
  expect_stop(read(rate = 1, SE = NA), "missing", "multipliers$creation$SE")
  expect_stop(read(rate = 1, cv = 0.2), "column", "no column SE")
  expect_stop(read(rate = 1:2), "argument", "one for each Region.Label")
  expect_stop(read(rate = 1, Region.Label = "A"), "argument", 'lacks "B"')
})
