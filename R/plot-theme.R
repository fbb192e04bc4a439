# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
plot_colours <- c(
  blue = "#0072B2", orange = "#E69F00", green = "#009E73", red = "#D55E00", pink = "#CC79A7",
  sky = "#56B4E9", black = "#000000", yellow = "#F0E442"
)

theme_cetastat <- function() {
  ggplot2::theme_bw(base_size = 11) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      strip.background = ggplot2::element_rect(fill = "grey95"),
      legend.text = ggplot2::element_text(margin = ggplot2::margin(2, 2, 2, 2)),
      plot.title.position = "plot"
    )
}

#' A colour-blind-safe scale for the levels of a factor
#' @param n (`integer(1)`) The number of levels. Viridis takes over when they outnumber the colours.
#' @param aesthetics (`character`) The aesthetics to apply it to.
#' @param ... (`any`) Passed to the scale.
#' @param labels (`function`) Words the legend. Long names would leave the plot no room.
#' @noRd
scale_levels <- function(n, aesthetics = c("colour", "fill"), ...,
                         labels = function(x) wrap_lines(x, 28)) {
  values <- if (n <= length(plot_colours)) unname(plot_colours) else grDevices::hcl.colors(n)
  ggplot2::scale_colour_manual(values = values, aesthetics = aesthetics, labels = labels, ...)
}

#' Breaks for an axis of years or counts, where a fraction would mean nothing
#' @param limits (`numeric(2)`) The ends of the axis.
#' @noRd
whole_breaks <- function(limits) {
  breaks <- pretty(limits)
  round(breaks[abs(breaks - round(breaks)) < 1e-8])
}

# The most levels that colours can tell apart.
most_colours <- 20

#' Text with more line breaks, so that no line is much over `width` letters
#' @param text (`any`) Anything but text, such as a formula, is returned as it is.
#' @param width (`numeric(1)`) The letters.
#' @noRd
wrap_lines <- function(text, width) {
  if (!is.character(text)) {
    return(text)
  }
  wrap <- function(lines) paste(strwrap(lines, width + 1), collapse = "\n")
  replace(text, seq_along(text), vapply(strsplit(text, "\n", fixed = TRUE), wrap, ""))
}
