#' A ggplot as the bytes of a PNG, as wide as a page's text
#' @param plot (`ggplot`) The plot.
#' @noRd
draw_png <- function(plot) {
  path <- tempfile(fileext = ".png")
  on.exit(unlink(path))
  # The seed keeps jittered points from drawing on the user's random stream.
  with_seed(1L, ggplot2::ggsave(
    path, plot,
    width = 7, height = figure_height(plot), dpi = 160, bg = "white"
  ))
  readBin(path, "raw", file.size(path))
}

# In inches: room for each row of panels and each name on the vertical axis, within one page.
figure_height <- function(plot) {
  layout <- ggplot2::ggplot_build(plot)$layout
  panels <- vapply(layout$panel_params, function(panel) {
    if (!is.null(panel$y) && panel$y$is_discrete()) {
      return(0.9 + 0.14 * length(panel$y$get_labels()))
    }
    # A map has a fixed shape, so only height can make it larger.
    total <- if (is.null(layout$coord$aspect(panel))) 2.8 else 4.2
    max(total / max(layout$layout$ROW), 1.4)
  }, 0)
  min(1 + sum(tapply(panels, layout$layout$ROW, max)), 8.5)
}

png_uri <- function(png) {
  base64enc::dataURI(png, mime = "image/png")
}
