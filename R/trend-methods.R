#' @export
as.data.frame.abundance_trend <- function(x, row.names = NULL, optional = FALSE, ...,
                                          what = "trend") {
  info <- result_info(x)
  switch(check_choice(what, c("trend", "years")),
    trend = plain_table(x),
    years = cbind(info$years, trend_line(info$years$year, info$fit, info$level))
  )
}

#' @export
`[.abundance_trend` <- function(x, ...) {
  plain_table(x)[...]
}

#' @export
summary.abundance_trend <- function(object, ...) {
  plain_table(object)
}

#' @export
print.abundance_trend <- function(x, digits = 4, ...) {
  table <- plain_table(x)
  table[c("from", "to")] <- as.list(format_years(c(table$from, table$to)))
  print_headed_table(table, describe_trend(x), digits = digits)
  print_cautions(cautions_of(x))
  invisible(x)
}

describe_trend <- function(x) {
  info <- result_info(x)
  trend <- plain_table(x)
  signed <- function(growth) paste0(if (growth > 1) "+", format_percent(growth - 1))
  lately <- suppressMessages(trend_growth(x))
  recent <- lately$cautions$recent$facts
  whole <- paste(collapse = " ", c(
    sprintf(
      "From %s to %s, the stock changed by %s a year (%s interval %s to %s), by %d estimates.",
      format_years(trend$from), format_years(trend$to), signed(trend$growth),
      format_percent(info$level, 4), signed(trend$lcl), signed(trend$ucl), nrow(info$years)
    ),
    sprintf("The chance that it declined is %s.", describe_exceedance(trend$p_decline)),
    if (trend$lcl < 1 && trend$ucl > 1) {
      sprintf(
        "That does not show that it is stable: it may have lost as much as %s.",
        format_percent(1 - trend$lcl^(trend$to - trend$from))
      )
    },
    if (!is.null(recent)) {
      sprintf(
        "But from %s to %s it %s, and that is the trend that an assessment uses.",
        recent$from, recent$to, if (lately$estimate < 1) "fell" else "grew at another rate"
      )
    }
  ))
  rate <- sprintf("In those years it changed by %s a year.", signed(lately$estimate))
  c(whole, if (!is.null(recent)) growth_fact(lately$estimate, rate))
}

describe_growth <- function(growth) {
  sprintf("%s by %s a year", if (growth < 1) "fall" else "grow", format_percent(abs(growth - 1)))
}

#' A rate of growth as a fact of the report
#'
#' A fit and its table of abundance give rates that differ in a late digit, so it is known by its
#' printed form.
#'
#' @param growth (`numeric(1)`) The yearly factor.
#' @param text (`character(1)` or `NULL`) The sentence that states it, in place of the usual one.
#' @noRd
growth_fact <- function(growth, text = NULL) {
  rate <- describe_growth(growth)
  as_fact(text %||% sprintf("The stock is observed to %s.", rate), "growth", rate)
}

#' @export
plot.abundance_trend <- function(x, ...) {
  check_no_dots(...)
  info <- result_info(x)
  years <- info$years
  years[c("lcl", "ucl")] <- lognormal_limits(years$estimate, years$cv, Inf, info$level)
  year <- seq(min(years$year), max(years$year), length.out = 101)
  line <- data.frame(year, trend_line(year, info$fit, info$level))
  blue <- plot_colours[["blue"]]
  ggplot2::ggplot(line, ggplot2::aes(.data$year, ymin = .data$lcl, ymax = .data$ucl)) +
    ggplot2::geom_ribbon(fill = blue, alpha = 0.2) +
    ggplot2::geom_line(ggplot2::aes(y = .data$fitted), colour = blue, linewidth = 0.9) +
    ggplot2::geom_pointrange(ggplot2::aes(y = .data$estimate), years, size = 0.3) +
    ggplot2::coord_cartesian(ylim = c(0, min(max(years$ucl, line$ucl), 2 * max(years$ucl)))) +
    ggplot2::scale_x_continuous("Year", breaks = whole_breaks) +
    ggplot2::scale_y_continuous("Animals", labels = format_number) +
    ggplot2::labs(caption = sprintf(
      "The estimates and their trend, with %s intervals.", format_percent(info$level, 4)
    )) +
    theme_cetastat()
}
