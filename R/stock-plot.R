# Deaths against their limits.

#' @rdname entanglement-plots
#' @export
plot.entanglement_mortality <- function(x, ...) {
  check_no_dots(...)
  deaths <- deaths_of(x)
  inputs <- draw_deaths(deaths)
  total <- total_deaths(deaths_by_source(deaths, inputs$high, inputs$low))
  draws <- list(deaths = total, percent = without_nan(100 * total / inputs$high$abundance))
  limits <- plain_table(x)
  titles <- sprintf(
    c("Deaths a year\nChance over PBR (%s): %s", "Percent of abundance\nChance over %s%%: %s"),
    format_number(limits$limit), describe_exceedance(stated_chance(limits), is_minimum(x))
  )
  limits$panel <- factor(titles, titles)
  bars <- do.call(rbind, lapply(1:2, function(i) {
    data.frame(panel = limits$panel[i], bars_around(draws[[limits$quantity[i]]], limits$limit[i]))
  }))
  plot_against_limits(bars, limits) +
    ggplot2::facet_wrap("panel", scales = "free")
}

#' @param bars (`data.frame`) From `bars_around()`.
#' @param limits (`data.frame`) With `limit`.
#' @noRd
plot_against_limits <- function(bars, limits) {
  ggplot2::ggplot(bars) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$from, xmax = .data$to, ymin = 0, ymax = .data$share, fill = .data$side
    )) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$limit), limits, linetype = "dashed") +
    ggplot2::scale_fill_manual(
      values = c(Within = plot_colours[["blue"]], Over = plot_colours[["red"]]),
      limits = c("Within", "Over")
    ) +
    ggplot2::scale_x_continuous(labels = format_breaks) +
    ggplot2::scale_y_continuous(labels = format_percent) +
    ggplot2::labs(
      x = "Yearly deaths", y = "Share of simulations", fill = "Limit (dashed)",
      caption = "The highest values are off the scale."
    ) +
    theme_cetastat() +
    ggplot2::theme(legend.position = "bottom")
}

# A histogram with the limit on the edge of a bar, so that no bar is on both sides of it. A long
# tail is cut short, or it would leave all else in one bar.
bars_around <- function(draws, limit) {
  high <- stats::quantile(draws[is.finite(draws)], c(0.75, 0.995), type = 1, names = FALSE)
  top <- min(high[2], max(5 * high[1], 2 * limit))
  width <- max(top, limit / 4, 1e-6) / 50
  shown <- draws[draws <= top]
  bar <- rle(sort(ceiling((shown - limit) / width)))
  to <- limit + width * bar$values
  data.frame(
    from = to - width, to, share = bar$lengths / length(draws),
    side = ifelse(bar$values > 0, "Over", "Within")
  )
}
