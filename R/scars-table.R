# What the scar results that are tables share, as class `scar_table`.

#' @export
as.data.frame.scar_table <- function(x, ...) {
  x <- upgrade_result(x)
  as.data.frame(plain_table(x), ...)
}

#' @export
print.scar_table <- function(x, ...) {
  print(plain_table(x), ...)
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
`[.scar_table` <- function(x, ...) {
  keep_if_whole(NextMethod(), x)
}

#' Limits in the form that `confint()` gives
#' @param lcl,ucl (`numeric`) The limits.
#' @param terms (`character`) What each is for.
#' @param level (`numeric(1)`) Their level.
#' @noRd
limits_matrix <- function(lcl, ucl, terms, level) {
  ends <- paste(format_number(100 * interval_probs(level)), "%")
  matrix(c(lcl, ucl), ncol = 2, dimnames = list(terms, ends))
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
