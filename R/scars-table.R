# What the scar results that are tables share, as class `scar_table`.

#' @export
as.data.frame.scar_table <- function(x, ...) {
  if (is_whole_result(x)) result_info(x)
  as.data.frame(plain_table(x), ...)
}

#' Whether a table still has its details, which a selection of columns loses
#' @param x (`scar_table`) The table.
#' @noRd
is_whole_result <- function(x) {
  !is.null(attr(x, "cetastat", exact = TRUE))
}

#' Axis breaks for years and counts
#' @param limits (`numeric(2)`) The range of the axis.
#' @noRd
whole_breaks <- function(limits) {
  breaks <- pretty(limits)
  round(breaks[abs(breaks - round(breaks)) < 1e-8])
}

#' Estimates and their intervals, one under another
#' @param points (`data.frame`) `label`, `estimate`, `lcl` and `ucl`.
#' @noRd
interval_plot <- function(points) {
  points$label <- factor(points$label, rev(points$label))
  ggplot2::ggplot(points, ggplot2::aes(.data$estimate, .data$label)) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl),
      colour = plot_colours[["blue"]], na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = plot_colours[["blue"]], size = 2, na.rm = TRUE) +
    ggplot2::labs(y = NULL) +
    theme_cetastat()
}
