test_that("rows are numbered in sorted order, or in order of appearance", {
  columns <- list(c(2, 0, 2, -0, Inf, Inf), c(1L, 5L, 0L, 5L, 1L, 1L))
  expect_identical(rank_rows(columns), c(3L, 1L, 2L, 1L, 4L, 4L))
  expect_identical(number_rows(columns), c(1L, 2L, 3L, 2L, 4L, 4L))
  expect_identical(number_rows(list(factor(c("b", NA, "b", NA)))), c(1L, 2L, 1L, 2L))
})

test_that("rows match by value, whatever the types and names of their columns", {
  table <- data.frame(id = c(1e5, 3, 3, NA), site = factor(c("a", "b", "b", "a")))
  columns <- list(c("3", "100000", "3", NA), c("b", "a", "a", "a"))
  expect_identical(match_groups(columns, table), c(2L, 1L, NA, 4L))
  expect_identical(match_groups(columns, table[0, ]), rep(NA_integer_, 4))
})
