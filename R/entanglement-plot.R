#' Plot entanglement results
#'
#' | Result of | Picture |
#' |---|---|
#' | [chapman()] | the estimate and its interval at each number of duplicates |
#' | [active_vessels()] | predicted against reported jobs, as in Figure 2 of MacLennan et al. |
#' | [extrapolate_interviews()] | the estimate and its interval in each stratum |
#' | [entanglement_shares()] | each share and its interval |
#' | [risk_regression()] | observed and fitted rates against one covariate |
#' | [mortality()] | the distributions of yearly deaths and of their percentage, with their limits |
#'
#' A regression's other covariates are held at their median or commonest value. It is drawn without
#' a curve if a term has no value away from the data, as with `cut(depth, 3)`.
#'
#' @param x (`data.frame` or `list`) The result.
#' @param covariate (`character(1)` or `NULL`) The column to draw a regression against, by default
#'   its first.
#' @param ... (`any`) Must be empty.
#' @return A ggplot.
#' @seealso [plot.incident_matches()] for the map.
#' @examples
#' plot(chapman(10, 9, 1:4))
#' plot(risk_regression(minke ~ depth_m, scottish_districts))
#' @name entanglement-plots
NULL

#' @rdname entanglement-plots
#' @export
plot.chapman_estimate <- function(x, ...) {
  check_no_dots(...)
  info <- result_info(x)
  table <- plain_table(x)
  open <- if (any(is.infinite(table$ucl))) "With no duplicate, there is no estimate or upper limit."
  ggplot2::ggplot(table, ggplot2::aes(.data$m2)) +
    ggplot2::geom_linerange(interval_aes("y"), colour = plot_colours[["blue"]]) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$estimate),
      colour = plot_colours[["blue"]], size = 2.2, na.rm = TRUE
    ) +
    ggplot2::scale_x_continuous(breaks = whole_breaks, expand = ggplot2::expansion(add = 0.6)) +
    ggplot2::scale_y_continuous(
      trans = if (all(table$lcl > 0)) "log10" else "identity", labels = format_number
    ) +
    (if (!is.null(table[["species"]])) ggplot2::facet_wrap("species", scales = "free")) +
    ggplot2::labs(
      x = "Whales on both lists", y = "Whales entangled", caption = open,
      subtitle = paste("Estimate and", describe_count_interval(info$interval, info$level))
    ) +
    theme_cetastat()
}

#' @rdname entanglement-plots
#' @export
plot.active_vessels <- function(x, ...) {
  check_no_dots(...)
  districts <- x[x$label != "Total", ]
  range <- c(0, 1.08 * max(districts$jobs, districts$predicted_jobs))
  ggplot2::ggplot(districts, ggplot2::aes(.data$jobs, .data$predicted_jobs)) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey50") +
    ggplot2::geom_point(colour = plot_colours[["blue"]], size = 2.2) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label),
      vjust = -0.9, size = 3, check_overlap = TRUE
    ) +
    ggplot2::coord_equal(xlim = range, ylim = range) +
    ggplot2::labs(
      x = "Regular jobs reported", y = "Jobs predicted from registered vessels",
      subtitle = "Above the line, some vessels count as idle"
    ) +
    theme_cetastat()
}

#' @rdname entanglement-plots
#' @export
plot.interview_extrapolation <- function(x, ...) {
  check_no_dots(...)
  info <- result_info(x)
  table <- plain_table(x)
  table$label <- factor(table$label, rev(unique(table$label)))
  ggplot2::ggplot(
    table, ggplot2::aes(.data$estimate, .data$label, colour = .data$label == "Total")
  ) +
    ggplot2::geom_linerange(interval_aes("x"), na.rm = TRUE) +
    ggplot2::geom_point(size = 2.2) +
    ggplot2::scale_colour_manual(
      values = c("FALSE" = plot_colours[["blue"]], "TRUE" = "black"), guide = "none"
    ) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(
      x = "Whales entangled", y = NULL,
      subtitle = paste("Estimate and", describe_count_interval(info$interval, info$level))
    ) +
    theme_cetastat()
}

#' @rdname entanglement-plots
#' @export
plot.entanglement_shares <- function(x, ...) {
  check_no_dots(...)
  table <- x[x$n > 0, ]
  table$species <- table[["species"]] %||% "all"
  table$variable <- factor(table$variable, unique(table$variable))
  table$category <- factor(table$category, rev(unique(table$category)))
  n_species <- length(unique(table$species))
  ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$category, colour = .data$species)) +
    ggplot2::geom_pointrange(interval_aes("x"), position = ggplot2::position_dodge(0.5)) +
    ggplot2::facet_grid(ggplot2::vars(.data$variable), scales = "free_y", space = "free_y") +
    ggplot2::scale_x_continuous(limits = c(0, 1), labels = format_percent) +
    scale_levels(n_species, "colour", guide = if (n_species > 1) "legend" else "none") +
    ggplot2::labs(
      x = "Share of known cases", y = NULL, colour = "Species",
      subtitle = sprintf("Share and %s interval", format_percent(result_info(x)$level, 4))
    ) +
    theme_cetastat()
}

#' @rdname entanglement-plots
#' @export
plot.risk_regression <- function(x, covariate = NULL, ...) {
  check_no_dots(...)
  info <- result_info(x)
  covariate <- covariate %||% names(x$effects)[1]
  check_choice(covariate, names(x$effects))
  effect <- x$effects[[covariate]]
  varied <- length(unique(effect$points$exposure)) > 1
  ggplot2::ggplot(effect$points, ggplot2::aes(.data$value)) +
    ggplot2::geom_point(ggplot2::aes(y = .data$rate, size = .data$exposure), alpha = 0.45) +
    risk_curve_layers(effect$curve) +
    ggplot2::scale_size_area(
      max_size = if (varied) 5 else 2, guide = if (varied) "legend" else "none"
    ) +
    # A level with no whale has an upper limit that would flatten all else.
    ggplot2::coord_cartesian(ylim = risk_plot_range(effect)) +
    ggplot2::labs(
      x = covariate, y = sprintf("Whales per %s (%s)", info$unit, info$response),
      size = if (info$unit == "interview") "Interviews" else "Exposure",
      subtitle = sprintf(
        "%s, with its %s interval", risk_titles[[x$fit$method]], format_percent(info$level, 4)
      )
    ) +
    theme_cetastat()
}

risk_curve_layers <- function(curve) {
  if (is.null(curve)) {
    return(NULL)
  }
  blue <- plot_colours[["blue"]]
  fitted <- ggplot2::aes(y = .data$estimate)
  if (is.numeric(curve$value) && nrow(curve) == risk_curve_points) {
    return(list(
      ggplot2::geom_ribbon(interval_aes("y"), curve, fill = blue, alpha = 0.2),
      ggplot2::geom_line(fitted, curve, colour = blue, linewidth = 0.8)
    ))
  }
  list(
    ggplot2::geom_linerange(interval_aes("y"), curve, colour = blue, linewidth = 0.8),
    ggplot2::geom_point(fitted, curve, colour = blue, shape = 18, size = 4)
  )
}

risk_plot_range <- function(effect) {
  observed <- max(effect$points$rate)
  c(min(0, effect$curve$lcl), max(observed, pmin(effect$curve$ucl, 2 * observed)))
}

interval_aes <- function(axis) {
  switch(axis,
    x = ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl),
    y = ggplot2::aes(ymin = .data$lcl, ymax = .data$ucl)
  )
}
