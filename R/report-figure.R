# In inches. A page shows a figure at nine tenths of this, so that its text is the size of the rest.
figure_width <- 7.6
most_figure_height <- 8.2

#' A ggplot as the bytes of a PNG, as wide as a page's text
#' @param plot (`ggplot`) The plot.
#' @noRd
draw_png <- function(plot) {
  path <- tempfile(fileext = ".png")
  on.exit(unlink(path))
  # An axis without labels of its own would otherwise read "1e+05".
  rlang::local_options(scipen = 12)
  plot <- with_wrapped_text(plot)
  # The seed keeps jittered points from drawing on the user's random stream.
  with_seed(1L, ggplot2::ggsave(
    path, plot,
    width = figure_width, height = figure_height(plot), dpi = 150, bg = "white"
  ))
  readBin(path, "raw", file.size(path))
}

# ggplot2 cuts off a title that is wider than the figure, or a panel's that is wider than the panel.
with_wrapped_text <- function(plot) {
  widths <- c(title = 60, subtitle = 75, caption = 95, x = 70, y = 30)
  titles <- Filter(is.character, unclass(plot$labels)[names(widths)])
  plot <- plot + ggplot2::labs(!!!Map(wrap_lines, titles, widths[names(titles)]))
  facet <- plot$facet
  if (inherits(facet, "FacetWrap")) {
    width <- 80 / max(ggplot2::ggplot_build(plot)$layout$layout$COL)
    params <- facet$params
    params$labeller <- function(x) lapply(facet$params$labeller(x), wrap_lines, width)
    plot$facet <- ggplot2::ggproto(NULL, facet, params = params)
  }
  plot
}

# In inches: what the titles, axes and legends take, and what the panels need, within one page.
figure_height <- function(plot) {
  # Text can be measured only on a device.
  path <- tempfile()
  previous <- grDevices::dev.cur()
  grDevices::png(path)
  on.exit({
    grDevices::dev.off()
    if (previous > 1) grDevices::dev.set(previous)
    unlink(path)
  })
  built <- ggplot2::ggplot_build(plot)
  table <- ggplot2::ggplot_gtable(built)
  inches <- function(lengths) grid::convertHeight(sum(lengths), "in", valueOnly = TRUE)
  shares <- function(lengths) sum(as.numeric(lengths)[grid::unitType(lengths) == "null"])
  rows <- built$layout$layout$ROW
  panels <- if (table$respect) {
    # A map has a fixed shape, so its height follows from the width that is left for it.
    shape <- shares(table$heights) / shares(table$widths)
    min(shape * (figure_width - inches(table$widths)), if (max(rows) == 1) 4.5)
  } else {
    needed <- vapply(built$layout$panel_params, panel_height, 0, n_rows = max(rows))
    sum(tapply(needed, rows, max))
  }
  legends <- table$grobs[startsWith(table$layout$name, "guide-box")]
  legends <- vapply(legends, function(legend) inches(grid::grobHeight(legend)), 0)
  min(inches(table$heights) + max(panels, legends, 0.5), most_figure_height)
}

# Each name on the vertical axis needs its lines.
panel_height <- function(panel, n_rows) {
  if (is.null(panel$y) || !panel$y$is_discrete()) {
    return(max(2.7 / n_rows, 1.4))
  }
  names <- as.character(panel$y$get_labels())
  0.5 + length(names) * (0.04 + 0.14 * max(1, lengths(strsplit(names, "\n", fixed = TRUE))))
}

png_uri <- function(png) {
  base64enc::dataURI(png, mime = "image/png")
}
