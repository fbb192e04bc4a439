# What a fit of two observers shows beyond any other detection function.

#' @export
describe_detection.double_observer_fit <- function(detection) {
  shape <- detection[["distances"]]
  sprintf(
    "%s, with %s under %s independence, conditional %s",
    if (is.null(shape)) "logistic curve" else describe_detection(shape),
    if (detection$model$design == "trial") "trials by a second observer" else "two observers",
    if (is.null(shape)) "full" else "point", detection$conditional$formula
  )
}

history_table <- function(detection) {
  data.frame(
    seen_by = c("observer 1 only", "observer 2 only", "both"),
    groups = rev(tabulate(detection$conditional$groups$missed + 1, 3))
  )
}

#' The average chance of detection at distance 0. The last row is the one that corrects the count.
#' @param detection (`double_observer_fit`) The fit.
#' @noRd
trackline_table <- function(detection) {
  fit <- detection$conditional
  n <- nrow(fit$counted)
  teams <- list("observer 1" = 1, "observer 2" = 2, either = 1:2)
  if (detection$model$design == "trial") teams <- teams[1]
  averages <- lapply(teams, function(team) {
    chance <- average_chance(fit, fit, fit$counted[, team, drop = FALSE], point_nodes(numeric(n)))
    others <- length(detection$coefficients) - length(fit$estimate)
    chance$gradient <- cbind(chance$gradient, matrix(0, n, others))
    list2DF(average_over_groups(detection, chance))
  })
  table <- data.frame(seen_by = names(teams), stack_tables(averages))
  table$cv <- table$se / table$estimate
  table
}

describe_trackline <- function(detection) {
  average <- utils::tail(trackline_table(detection), 1)
  sprintf(
    "At distance 0, %s saw an estimated %s (SE %s) of the groups that could be seen.",
    if (detection$model$design == "trial") "observer 1" else "the two observers together",
    format_percent(average$estimate, 3), format_percent(average$se)
  )
}

#' @export
summary.double_observer_fit <- function(object, ...) {
  result <- summary.detection_fit(object)
  result$histories <- history_table(object)
  result$trackline <- trackline_table(object)
  result
}

#' @rdname plot.detection_fit
#' @export
plot.double_observer_fit <- function(x, type = "curve", breaks = NULL, by = NULL, ...) {
  x <- check_detection(x)
  if (check_choice(type, c("curve", "qq", "conditional")) != "conditional") {
    return(plot.detection_fit(x, type, breaks, by, ...))
  }
  check_no_dots(...)
  check_argument(is.null(by), by, "NULL for a plot of conditional detection")
  trials <- observer_trials(x$conditional)
  if (is.null(x$model$cutpoints)) breaks <- breaks %||% min(ceiling(sqrt(nrow(trials) / 4)), 12)
  breaks <- histogram_breaks(x, breaks)
  trials$bin <- bin_of(trials$distance, breaks)
  bars <- stats::aggregate(trials["seen"], trials[c("panel", "bin")], mean)
  bars <- data.frame(bars, from = breaks[bars$bin], to = breaks[bars$bin + 1], g = bars$seen)
  detection_plot(x$model, bars, "Share seen") +
    ggplot2::geom_point(data = trials, shape = 1, colour = plot_colours[["blue"]]) +
    ggplot2::expand_limits(y = 1) +
    ggplot2::facet_wrap("panel")
}

#' Each group that the other observer saw: whether it was `seen`, and the fitted chance `g`
#' @param fit (`list`) From `fit_conditional()`.
#' @noRd
observer_trials <- function(fit) {
  stack_tables(lapply(seq_len(ncol(fit$tried)), function(observer) {
    tried <- fit$tried[fit$groups$missed[fit$tried[, 1]] != 3 - observer, , drop = FALSE]
    distance <- fit$values$distance[tried[, 1]]
    data.frame(
      panel = sprintf("Observer %d, of the groups that observer %d saw", observer, 3 - observer),
      distance = distance, seen = fit$groups$missed[tried[, 1]] == 0,
      g = average_chance(fit, fit, tried[, observer, drop = FALSE], point_nodes(distance))$value
    )
  }))
}
