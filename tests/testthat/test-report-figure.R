test_that("a figure is a PNG, and drawing it leaves the random stream alone", {
  withr::local_seed(1)
  stream <- .Random.seed
  plot <- ggplot2::ggplot(cars, ggplot2::aes(speed, dist)) + ggplot2::geom_jitter()
  expect_identical(rawToChar(draw_png(plot)[2:4]), "PNG")
  expect_identical(.Random.seed, stream)
})

test_that("a figure grows with the names on its axis", {
  height <- function(n) {
    data <- data.frame(x = seq_len(n), y = factor(seq_len(n)))
    figure_height(ggplot2::ggplot(data, ggplot2::aes(x, y)) + ggplot2::geom_point())
  }
  expect_gt(height(40), 1.5 * height(3))
  expect_lt(height(400), 9)
})
