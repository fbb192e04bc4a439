withr::local_options(cetastat.threads = 1)

test_that("power prints its shared settings once, and survives subsetting", {
  power <- oregon_power(c(10, 20), 2, 0.97, c(1, 1.082), seed = 1)
  expect_output(print(power), "survival 0.97, population 4,469.*n years growth power mc_se")
  expect_output(print(power[0, ]), "0 rows")
  expect_error(plot(power[0, ]), "no rows", class = "cetastat_error_empty")
})

test_that("the summary of power finds where each curve reaches the target", {
  power <- oregon_power(c(100, 200, 300), c(2, 5), 0.97, 1.082, method = "exact")
  expect_equal(
    summary(power),
    data.frame(years = c(2, 5), least_n = c(NA, 200), max_power = power$power[c(3, 6)])
  )
  expect_equal(summary(power, target = 0.15)$least_n, c(200, 100))
  expect_error(summary(power, goal = 0.9), "goal", class = "cetastat_error_argument")
})

test_that("power plots whichever settings vary, with the target line", {
  plotted <- function(...) plot(oregon_power(..., runs = 20), target = 0.9)
  curves <- plotted(c(10, 50), 1:2, c(0.95, 0.97), c(1, 1.1))
  expect_draws(curves)
  expect_equal(unique(ggplot2::layer_data(curves, length(curves$layers))$yintercept), 0.9)
  expect_equal(plotted(10, 2, 0.97, 1, reduction = 0:1)$labels$x, "Cut in entanglement")
  expect_draws(plotted(10, 2, 0.97, 1))
  expect_draws(plotted(list(1:3, 3:1), 2, 0.97, 1))
  expect_draws(plotted(list(1:3, 3:1), 1:2, 0.97, 1))
})

test_that("sample sizes print their reasons, and plot with or without an answer", {
  sizes <- oregon_sample_size(0.8, c(2, 10), 0.97, 1)
  expect_output(print(sizes), "Row 1: Even 4,469")
  expect_equal(summary(sizes)$total, c(NA, 11 * sizes$n[2]))
  expect_draws(plot(sizes))
  expect_draws(plot(sizes[1, ]))
  expect_draws(plot(oregon_sample_size(n = c(100, 200), survival = 0.97, growth = 1.082)))
})
