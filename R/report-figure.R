#' A ggplot as a figure that holds its own picture
#' @param plot (`ggplot`) The plot.
#' @param caption (`character(1)`) Plain text, or `""`.
#' @param title (`character(1)`) The section's heading, which describes a figure without a caption.
#' @noRd
html_figure <- function(plot, caption, title) {
  source <- paste0("data:image/png;base64,", encode_base64(draw_png(plot)))
  html_tag("figure", c(
    html_tag("img", src = source, alt = if (nzchar(caption)) caption else title),
    html_text("figcaption", caption)
  ))
}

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

# RFC 4648: each three bytes become four letters of six bits.
encode_base64 <- function(bytes) {
  alphabet <- charToRaw(paste(c(LETTERS, letters, 0:9, "+", "/"), collapse = ""))
  padding <- -length(bytes) %% 3
  groups <- colSums(matrix(c(as.integer(bytes), integer(padding)), 3) * 256^(2:0))
  encoded <- alphabet[rep(groups, each = 4) %/% 64^(3:0) %% 64 + 1]
  encoded[length(encoded) + 1 - seq_len(padding)] <- charToRaw("=")
  rawToChar(encoded)
}
