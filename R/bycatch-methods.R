#' Tables and plot of a bycatch estimate
#'
#' @param x,object (`bycatch_estimate`) From [estimate_bycatch()].
#' @param what (`character(1)`) `"years"`, or `"strata"` for each stratum in each year.
#' @param years (`numeric` or `NULL`) The calendar years to average, or a number of the latest. By
#'   default, the last five.
#' @param row.names,optional,... (`any`) Not used.
#' @return `as.data.frame()` has a row for each `year`:
#'   - `observed`: the animals that observers saw taken.
#'   - `coverage`: the share of the fleet's `effort` that they watched.
#'   - `estimate`, `cv`, `lcl` and `ucl`: all the animals taken. An estimate of 0 has no CV.
#'   - `cv_rate`: the CV of the rate of takes, which does not fall to 0 when every trip is observed.
#'   - `cv_shared`: the part of `cv` that may go the same way in all years, through the
#'     fleet's effort, borrowed rates or a model.
#'   - `unobserved`: the share of effort in strata with no observer or, for a model, in years with
#'     none.
#'   - `minimum`: whether some effort is left out.
#'
#'   [assess_stock()] takes that table as it does any yearly estimates, with the checks that failed.
#'   The estimate itself is the better source, since its limits come from the trips.
#'
#'   By stratum it has each one's `label`, `effort`, `coverage`, observed `trips` and takes. The
#'   ratio estimator adds its `estimate`, and what it was `pooled_with`.
#'
#'   `summary()` is one row like a year's, for the yearly mean from `first` to `last`. Its
#'   `observed` and `effort` are totals. `plot()` returns a ggplot of the estimates by year.
#' @family bycatch
#' @examples
#' bycatch <- estimate_bycatch(porpoises ~ area, simulated_hauls, simulated_fleet, "net_km")
#' summary(bycatch, years = 2022:2024)
#' tail(as.data.frame(bycatch, what = "strata"))
#' @name bycatch-methods
NULL

#' @rdname bycatch-methods
#' @export
as.data.frame.bycatch_estimate <- function(x, row.names = NULL, optional = FALSE, ...,
                                           what = "years") {
  x <- upgrade_result(x)
  if (check_choice(what, c("years", "strata")) == "years") {
    # The blocks go with the table into an assessment. Its own column says what is a minimum.
    blocks <- blocks_among(cautions_of(x))
    blocks <- blocks[names(blocks) != "minimum"]
    return(if (length(blocks) > 0) set_cautions(x$table, blocks) else x$table)
  }
  cells <- x$cells
  cells$label <- fleet_labels(x)[cells$stratum]
  cells$coverage <- ratio_or_na(cells$watched, cells$effort)
  own <- if (is.null(x$model)) c("estimate", "pooled_with")
  cells[c("year", "label", "effort", "coverage", "trips", "observed", own)]
}

fleet_labels <- function(x) {
  if (ncol(x$strata) == 0) "Total" else group_labels(x$strata)
}

#' @rdname bycatch-methods
#' @export
summary.bycatch_estimate <- function(object, years = NULL, ...) {
  object <- upgrade_result(object)
  check_no_dots(...)
  years <- bycatch_years(object, years, "object")
  data.frame(first = min(years), last = max(years), bycatch_table(object, list(years))[-1])
}

#' @export
print.bycatch_estimate <- function(x, digits = 3, ...) {
  x <- upgrade_result(x)
  heading <- sprintf("Bycatch %s, with %s intervals", bycatch_method(x), format_percent(x$level, 4))
  shown <- x$table[c("year", "observed", "coverage", "estimate", "cv", "lcl", "ucl")]
  print_headed_table(shown, heading, paste(describe_bycatch(x), collapse = " "), digits)
  print_cautions(cautions_of(x))
  invisible(x)
}

bycatch_method <- function(x) {
  if (!is.null(x$model)) {
    return(paste("from the model", x$model$formula))
  }
  strata <- paste(names(x$strata), collapse = " and ")
  paste0("by the ratio estimator", if (nzchar(strata)) paste(" in each", strata))
}

describe_bycatch <- function(x) {
  mean <- summary(x)
  years <- c(mean$first, mean$last)
  seen <- sprintf(
    "Observers watched %s of the fishing%s, and saw %s taken.",
    format_percent(max(mean$coverage, 0, na.rm = TRUE)), in_years(years),
    if (mean$observed == 1) "1 animal" else paste(format_number(mean$observed), "animals")
  )
  each_year <- if (anyNA(years)) "" else " a year"
  c(seen, if (is.na(mean$estimate)) {
    "The whole fleet's bycatch is unknown."
  } else if (mean$minimum) {
    sprintf("The fleet took at least about %s%s.", format_number(mean$estimate), each_year)
  } else {
    sprintf(
      "The whole fleet's estimated bycatch%s is %s.", each_year,
      format_estimate(mean$estimate, mean$lcl, mean$ucl, x$level)
    )
  })
}

#' @rdname bycatch-methods
#' @export
plot.bycatch_estimate <- function(x, ...) {
  x <- upgrade_result(x)
  check_no_dots(...)
  table <- x$table
  bases <- c("All observed", "Some with no observer", "A minimum")
  table$basis <- factor(bases[pmax(1 + (table$unobserved > 0), 3 * table$minimum)], bases)
  is_dated <- !anyNA(table$year)
  if (!is_dated) table$year <- 1
  ggplot2::ggplot(table, ggplot2::aes(.data$year)) +
    ggplot2::geom_col(ggplot2::aes(y = .data$observed), fill = "grey70", width = 0.6) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$lcl, ymax = .data$ucl, colour = .data$basis)
    ) +
    ggplot2::geom_point(ggplot2::aes(y = .data$estimate, colour = .data$basis), na.rm = TRUE) +
    ggplot2::scale_colour_manual("Strata",
      values = rlang::set_names(plot_colours[c("blue", "orange", "red")], bases), limits = force,
      guide = if (any(table$basis != bases[1])) "legend" else "none"
    ) +
    ggplot2::scale_x_continuous(if (is_dated) "Year", breaks = if (is_dated) whole_breaks) +
    ggplot2::labs(y = "Animals taken", caption = sprintf(
      "Estimates with %s intervals. Grey bars are the animals that observers saw.",
      format_percent(x$level, 4)
    )) +
    theme_cetastat() +
    ggplot2::theme(legend.position = "bottom")
}
