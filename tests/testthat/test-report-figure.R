test_that("base 64 gives the test vectors of RFC 4648", {
  encoded <- vapply(substring("foobar", 1, 0:6), function(x) encode_base64(charToRaw(x)), "")
  expect_identical(
    unname(encoded), c("", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy")
  )
  expect_identical(encode_base64(as.raw(c(0xfb, 0xff, 0xbf))), "+/+/")
})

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
