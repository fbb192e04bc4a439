#' Read a stock's projection
#'
#' `print()` gives each option's outcome, and says how much it depends on the carrying capacity.
#'
#' @param x,object (`stock_projection`) From [project_stock()].
#' @param what (`character(1)`) For `as.data.frame()`, `"years"` gives every year, and `"capacity"`
#'   the last year at a low and a high carrying capacity, if one was given. For `plot()`,
#'   `"abundance"` draws the stock with its interval, and `"chances"` the chances of decline and of
#'   recovery.
#' @param row.names,optional,... (`any`) Not used.
#' @return `plot()` gives a ggplot. `summary()` gives a data frame with a row an option:
#'
#' | Columns | Meaning |
#' |---|---|
#' | `label`, `year`, `abundance`, `lcl`, `ucl` | The stock in the last year |
#' | `p_decline`, `p_recovered` | The chances of decline, and of recovery (`NA` with no capacity) |
#' | `years_to_recovery`, `years_lcl`, `years_ucl` | The median and limits; `NA` if past the end |
#' | `best_case` | `TRUE` if a check of the data has failed, so that nothing here shows safety |
#' @examples
#' future <- project_stock(c(estimate = 695, cv = 0.3), 18,
#'   cut = c(0, 0.5), capacity = c(1000, 2000), n_draws = 1000, seed = 1, threads = 1
#' )
#' summary(future)
#' as.data.frame(future, what = "capacity")
#' plot(future, "chances")
#' @name projection-methods
NULL

#' @rdname projection-methods
#' @export
as.data.frame.stock_projection <- function(x, row.names = NULL, optional = FALSE, ...,
                                           what = "years") {
  ends <- result_info(x)$ends
  switch(check_choice(what, c("years", if (!is.null(ends)) "capacity")),
    years = plain_table(x),
    capacity = ends
  )
}

# Some of the rows are no longer what the outcome describes.
#' @export
`[.stock_projection` <- function(x, ...) {
  plain_table(x)[...]
}

#' @rdname projection-methods
#' @export
summary.stock_projection <- function(object, ...) {
  info <- result_info(object)
  data.frame(info$outcome, best_case = info$best_case)
}

#' @export
print.stock_projection <- function(x, ...) {
  heading <- paste(c(projection_heading(x), describe_best_case(x)), collapse = " ")
  footer <- c(
    describe_assumptions(x), describe_dependence(x), describe_luck(result_info(x)$sd_growth)
  )
  print_headed_table(readable_outcome(x), heading, paste(footer, collapse = " "))
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @rdname projection-methods
#' @export
plot.stock_projection <- function(x, what = "abundance", ...) {
  check_no_dots(...)
  info <- result_info(x)
  data <- plain_table(x)
  data$label <- factor(data$label, unique(data$label))
  drawn <- switch(check_choice(what, c("abundance", "chances")),
    abundance = plot_projected_stock(data, info$model$level, !is.null(info$ends)),
    chances = plot_projected_chances(data)
  )
  drawn +
    ggplot2::scale_x_continuous("Years from now", breaks = whole_breaks) +
    ggplot2::labs(subtitle = describe_best_case(x)) +
    theme_cetastat()
}

plot_projected_stock <- function(data, level, has_capacity) {
  blue <- plot_colours[["blue"]]
  # With no capacity, the upper limit can dwarf all else.
  top <- if (has_capacity) max(data$ucl) else min(max(data$ucl), 3 * max(data$abundance))
  ggplot2::ggplot(data, ggplot2::aes(.data$year, .data$abundance)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$lcl, ymax = .data$ucl),
      fill = blue, alpha = 0.2
    ) +
    ggplot2::geom_hline(yintercept = data$abundance[1], linetype = "dashed") +
    ggplot2::geom_line(colour = blue, linewidth = 0.9) +
    ggplot2::facet_wrap("label") +
    ggplot2::coord_cartesian(ylim = c(0, top)) +
    ggplot2::scale_y_continuous("Animals", labels = format_number) +
    ggplot2::labs(caption = sprintf(
      "The median and its %s interval. Dashed line: today.%s", format_percent(level, 4),
      if (has_capacity) "" else "\nThe capacity is not known, so a rise assumes there is room."
    ))
}

plot_projected_chances <- function(data) {
  panels <- c("Smaller than today", "Recovered")
  long <- data.frame(
    label = data$label, year = data$year, chance = c(data$p_decline, data$p_recovered),
    panel = factor(rep(panels, each = nrow(data)), panels)
  )
  # Nothing can have declined in year 0.
  long <- long[!is.na(long$chance) & (long$year > 0 | long$panel == panels[2]), ]
  ggplot2::ggplot(long, ggplot2::aes(.data$year, .data$chance, colour = .data$label)) +
    ggplot2::geom_line(linewidth = 0.9) +
    ggplot2::facet_wrap("panel") +
    scale_levels(nlevels(data$label), "colour", name = NULL) +
    ggplot2::scale_y_continuous("Chance", labels = format_percent, limits = c(0, 1))
}
