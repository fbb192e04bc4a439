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
  expect_identical(height(400), most_figure_height)
})

test_that("a map's height follows its shape and its rows of panels, up to a page", {
  height <- function(aspect, rows) {
    figure_height(
      ggplot2::ggplot(data.frame(x = 0:1, row = rep(seq_len(rows), each = 2)), ggplot2::aes(x, x)) +
        ggplot2::geom_point() + ggplot2::coord_fixed(aspect) + ggplot2::facet_wrap("row", ncol = 1)
    )
  }
  expect_equal(height(0.4, 1) - height(0.2, 1), 0.2 * 7, tolerance = 0.05)
  expect_gt(height(0.4, 2), 1.7 * height(0.4, 1))
  expect_identical(height(1, 3), most_figure_height)
})

test_that("long titles are wrapped, in a copy of the plot", {
  long <- trimws(strrep("Close the slope ", 8))
  plot <- ggplot2::ggplot(data.frame(option = paste(long, 1:2))) +
    ggplot2::facet_wrap("option") + ggplot2::labs(subtitle = long, y = quote(x^2))
  wrapped <- with_wrapped_text(plot)
  lines <- function(text) strsplit(unlist(text), "\n")[[1]]
  expect_identical(paste(lines(wrapped$labels$subtitle), collapse = " "), long)
  expect_lte(max(nchar(lines(wrapped$labels$subtitle))), 75)
  expect_lte(max(nchar(lines(wrapped$facet$params$labeller(plot$data)))), 40)
  expect_length(lines(plot$facet$params$labeller(plot$data)), 1)
})
