columns <- list(
  distance = list(means = "the distance", also = "perp dist", required = TRUE),
  size = list(means = "the size of a group", also = c("count", "best"), perhaps = "n", default = 1)
)

test_that("a table is matched to its description, and says how", {
  expect_silent(own <- match_table(data.frame(Distance = 1, SIZE = 2, count = 9), columns))
  expect_identical(own, data.frame(distance = 1, size = 2, count = 9))
  other <- without_remarks(match_table(data.frame(Perp.Dist = 1:2), columns))
  expect_equal(other, data.frame(distance = 1:2, size = 1), ignore_attr = TRUE)
  expect_identical(caution_field(cautions_of(other), "type"), c("column_matched", "column_assumed"))
  expect_message(match_table(data.frame(distance = 1, Best = 3), columns), '"Best" is taken as')
})

test_that("a table that cannot settle its meaning is refused", {
  refuses <- function(text, ...) expect_stop(match_table(data.frame(...), columns), "column", text)
  refuses("count or best may be the size", distance = 1, count = 1, best = 2)
  refuses("n may be the size", distance = 1, n = 1)
  refuses("has no column distance", size = 1)
})
