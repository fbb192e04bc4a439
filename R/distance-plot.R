#' Plot a detection function
#'
#' The histogram is scaled so that it can be read against the curve: a bar is the share of groups
#' that were seen, of those estimated to be at its distances. The line is the detection function,
#' averaged over the groups present. Each dot is a sighting, on the curve of its own covariates.
#'
#' In the Q-Q plot, a good fit keeps close to the diagonal. In the conditional plot of two
#' observers, a bar is the share of one's groups that the other saw, and a dot is its fitted chance.
#'
#' @param x (`detection_fit`) From [fit_detection()] or [fit_double_observer()].
#' @param type (`character(1)`) `"curve"`, `"qq"` or, for two observers, `"conditional"`.
#' @param breaks (`numeric` or `NULL`) The number of bars, or their ends from one truncation to the
#'   other. Binned distances keep their own bins.
#' @param by (`character(1)` or `NULL`) A covariate of the model by which to colour the dots.
#' @param ... (`any`) Must be empty.
#' @return A ggplot.
#' @examples
#' detection <- fit_detection(porpoise$survey, truncation = 1.5, formula = ~beaufort)
#' plot(detection, by = "beaufort")
#' plot(detection, type = "qq")
#' @export
plot.detection_fit <- function(x, type = "curve", breaks = NULL, by = NULL, ...) {
  x <- check_detection(x)
  check_no_dots(...)
  check_choice(type, c("curve", "qq"))
  if (type == "qq") {
    return(plot_detection_quantiles(x))
  }
  bars <- detection_bars(x, histogram_breaks(x, breaks))
  detection_plot(x$model, bars, "Detection probability") +
    ggplot2::geom_line(data = average_curve(x), linewidth = 0.8) +
    sighting_dots(x, by) +
    ggplot2::labs(colour = by)
}

#' Bars by distance, on which to draw `g` against `distance`
#' @param bars (`data.frame`) `from`, `to` and their height `g`.
#' @param title (`character(1)`) That of the y axis.
#' @noRd
detection_plot <- function(model, bars, title) {
  ggplot2::ggplot(mapping = ggplot2::aes(.data$distance, .data$g)) +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$to, ymin = 0, ymax = .data$g), bars,
      inherit.aes = FALSE, fill = "grey88", colour = "grey60", linewidth = 0.3
    ) +
    ggplot2::scale_x_continuous(limits = c(0, NA)) +
    ggplot2::labs(
      x = if (model$transect == "line") "Perpendicular distance" else "Radial distance", y = title
    ) +
    theme_cetastat()
}

histogram_breaks <- function(detection, breaks) {
  breaks <- in_unit(breaks, fitted_metres(detection))
  model <- detection$model
  if (!is.null(model$cutpoints)) {
    check_argument(is.null(breaks), breaks, "NULL for binned distances")
    return(model$cutpoints)
  }
  breaks <- breaks %||% min(ceiling(sqrt(nrow(detection$sightings))), 30)
  if (length(breaks) == 1) {
    check_integer(breaks, max = 1e4)
    return(seq(model$left, model$right, length.out = breaks + 1))
  }
  check_number(breaks, scalar = FALSE)
  spans <- isTRUE(all.equal(range(breaks), c(model$left, model$right)))
  check_argument(
    spans && !is.unsorted(breaks, strictly = TRUE), breaks,
    sprintf("distances that rise from %s to %s", model$left, model$right)
  )
}

detection_bars <- function(detection, breaks) {
  from <- breaks[-length(breaks)]
  to <- breaks[-1]
  model <- detection$model
  share <- covered_per_effort(model, 1, from, to) / covered_per_effort(model)
  seen <- tabulate(bin_of(detection$sightings$distance, breaks), length(from))
  data.frame(from = from, to = to, g = seen / (share * sum(1 / detection$sightings$p)))
}

average_curve <- function(detection) {
  distance <- seq(detection$model$left, detection$model$right, length.out = 201)
  curves <- typical_curves(detection, 200)
  g <- detection_grid(detection, curves$curve, distance, integrate = FALSE) %*% curves$weight
  data.frame(distance = distance, g = drop(g))
}

sighting_dots <- function(detection, by) {
  dots <- data.frame(
    distance = detection$sightings$distance,
    g = predict.detection_fit(detection, type = "curve")$estimate
  )
  if (is.null(by)) {
    return(ggplot2::geom_point(data = dots, shape = 1, colour = plot_colours[["blue"]]))
  }
  covariates <- detection$scale$values
  check_argument(length(covariates) > 0, by, "NULL for a model without covariates")
  value <- covariates[[check_choice(by, names(covariates))]]
  discrete <- is.factor(value) || length(unique(value)) <= 6
  dots$value <- if (discrete) factor(value) else as.numeric(value)
  list(
    ggplot2::geom_point(ggplot2::aes(colour = .data$value), dots),
    if (discrete) scale_levels(nlevels(dots$value), "colour") else ggplot2::scale_colour_viridis_c()
  )
}

plot_detection_quantiles <- function(detection) {
  n <- nrow(detection$sightings)
  shares <- if (is.null(detection$model$cutpoints)) {
    data.frame(observed = (seq_len(n) - 0.5) / n, expected = fitted_quantiles(detection))
  } else {
    as.data.frame(lapply(bin_counts(detection), function(count) cumsum(count) / n))
  }
  ggplot2::ggplot(shares, ggplot2::aes(.data$observed, .data$expected)) +
    ggplot2::geom_abline(colour = "grey50") +
    ggplot2::geom_point(shape = 1, colour = plot_colours[["blue"]]) +
    ggplot2::coord_equal(xlim = c(0, 1), ylim = c(0, 1)) +
    ggplot2::labs(
      x = "Observed share of sightings within a distance", y = "Fitted share",
      caption = describe_gof(detection_gof(detection))
    ) +
    theme_cetastat()
}

#' @rdname abundance-methods
#' @export
plot.abundance_estimate <- function(x, what = "individuals", ...) {
  check_no_dots(...)
  check_choice(what, c("individuals", "groups"))
  table <- as.data.frame(x, what = what)
  quantity <- headline_quantity(table)
  columns <- paste0(if (quantity == "density") "density_", c("lcl", "ucl"))
  table[c("estimate", "lcl", "ucl")] <- table[c(quantity, columns)]
  title <- paste(quantity, "of", what)
  if (quantity == "density") title <- paste(title, "per unit of area")
  plot_survey_intervals(table, table$scope != "stratum") +
    ggplot2::labs(x = interval_axis_title(title, x$level), y = NULL)
}

#' @export
plot.g0_estimate <- function(x, ...) {
  check_no_dots(...)
  table <- as.data.frame(x)
  average <- seq_len(nrow(table)) == nrow(table)
  table$label[average] <- "Survey average"
  plot_survey_intervals(table, average) +
    ggplot2::labs(x = interval_axis_title("chance of detection on the line", x$level), y = x$by)
}

interval_axis_title <- function(what, level) {
  sprintf("Estimated %s, with %s interval", what, format_percent(level, 4))
}

#' @param table (`data.frame`) `label`, `estimate`, `lcl` and `ucl`, from top to bottom.
#' @param summed (`logical`) Which rows sum up others, and so stand out.
#' @noRd
plot_survey_intervals <- function(table, summed) {
  table$label <- factor(table$label, rev(unique(table$label)))
  table$colour <- unname(plot_colours[ifelse(summed, "black", "blue")])
  ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$label, colour = .data$colour)) +
    ggplot2::geom_pointrange(ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl), na.rm = TRUE) +
    ggplot2::scale_colour_identity() +
    ggplot2::scale_x_continuous(labels = format_number) +
    ggplot2::expand_limits(x = 0) +
    theme_cetastat()
}

#' @rdname bootstrap-methods
#' @export
plot.abundance_bootstrap <- function(x, ...) {
  check_no_dots(...)
  quantity <- headline_quantity(x$estimate)
  replicates <- as.data.frame(x)
  replicates <- replicates[is.na(replicates$failure), ]
  if (nrow(replicates) == 0) {
    stop_cetastat("Every replicate failed, so there is nothing to plot.", "empty")
  }
  intervals <- bootstrap_intervals(x)
  # Beyond a dozen panels none can be read, so the strata give way to their sums.
  if (nrow(intervals) > 12) intervals <- intervals[x$estimate$scope != "stratum", ]
  intervals$label <- factor(intervals$label, intervals$label)
  replicates$label <- factor(replicates$label, levels(intervals$label))
  mark <- function(column, linetype) {
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data[[column]]), intervals, linetype = linetype)
  }
  title <- paste0(quantity, " of individuals", if (quantity == "density") " per unit of area")
  ggplot2::ggplot(replicates[!is.na(replicates$label), ], ggplot2::aes(.data[[quantity]])) +
    ggplot2::geom_histogram(bins = 30, fill = plot_colours[["sky"]]) +
    list(mark(quantity, "solid"), mark("lcl", "dashed"), mark("ucl", "dashed")) +
    ggplot2::facet_wrap("label", scales = "free") +
    ggplot2::scale_x_continuous(labels = format_number, n.breaks = 4) +
    ggplot2::labs(x = interval_axis_title(title, x$level), y = "Replicates") +
    theme_cetastat()
}
