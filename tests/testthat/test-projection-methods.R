two_futures <- function(...) {
  project(c(estimate = 500, cv = 0.1), c(estimate = 12, cv = 0.2), c(now = 0, half = 0.5), ...)
}

test_that("the dependence on capacity is that of projecting at each end", {
  x <- two_futures(capacity = c(700, 3000))
  ends <- as.data.frame(x, what = "capacity")
  expect_identical(ends$capacity, c(700, 700, 3000, 3000))
  columns <- c("abundance", "p_decline", "p_recovered")
  expect_equal(
    ends[3:4, columns], summary(two_futures(capacity = 3000))[columns],
    ignore_attr = TRUE
  )
  expect_match(printed_text(x), "depends on carrying capacity: between a capacity of 700")
  one <- project(500, 100, depletion = 0.3)
  expect_identical(as.data.frame(one, what = "capacity")$depletion, c(0.15, 0.6))
  expect_match(printed_text(one), "matters little")
})

test_that("a projection survives being saved, and plots and reports what it holds", {
  x <- unserialize(serialize(two_futures(depletion = c(0.3, 0.5)), NULL))
  expect_identical(class(x[1:2, ]), "data.frame")
  expect_draws(plot(x))
  expect_draws(plot(x, "chances"))
  expect_equal(ggplot2::layer_data(plot(x), 1)$ymax, x$ucl)
  chances <- ggplot2::layer_data(plot(x, "chances"))$y
  expect_setequal(chances, c(x$p_decline[x$year > 0], x$p_recovered))
  expect_match(report_section(x)$finding[1], 'Under "half", .* Recovery takes about \\d+ years')
  expect_stop(plot(x, "map"), "argument", "chances")
})
