#' Tables and plot of a plan for monitoring
#'
#' @param x,object (`monitoring_plan`) From [observer_coverage()] or [survey_effort()].
#' @param row.names,optional,... (`any`) Not used.
#' @return `as.data.frame()` has a row for each stratum and the total, and `summary()` is that
#'   total. `plot()` returns a ggplot of what more or less monitoring would achieve, with the goal
#'   and the plan marked.
#' @examples
#' bycatch <- estimate_bycatch(porpoises ~ area, simulated_hauls, simulated_fleet, "net_km")
#' plan <- observer_coverage(bycatch, cv = 0.2)
#' as.data.frame(plan)
#' plot(plan)
#' @name plan-methods
NULL

#' Make a plan
#' @param amount (`list`) The monitoring that is needed in all, by the name that it has in `table`.
#' @param table (`data.frame`) From `with_total()`.
#' @param goals (`list`) Each has its `finding` in words, the name of its `measure`, the `target`,
#'   and a `curve` of the measure's `value` at each `amount` of monitoring.
#' @inheritParams new_result
#' @noRd
new_plan <- function(class, amount, table, goals, ...) {
  goals <- lapply(goals, `[`, c("finding", "measure", "target", "curve"))
  x <- new_result(c(amount, list(table = table, goals = goals)), c(class, "monitoring_plan"), ...)
  if (!is.na(amount[[1]])) {
    return(x)
  }
  why <- paste(plan_findings(x), collapse = " ")
  warn_cetastat("{why}", "reach")
  x
}

plan_findings <- function(x) {
  vapply(x$goals, `[[`, "", "finding")
}

#' Columns by stratum, with a last row of their sums
#' @param label (`character`) The strata.
#' @param columns (`list`) The columns.
#' @noRd
with_total <- function(label, columns) {
  strata <- if (length(label) > 1) seq_along(label)
  data.frame(label = c(label[strata], "Total"), lapply(columns, function(x) c(x[strata], sum(x))))
}

check_target_cv <- function(cv) {
  check_number(cv, above = 0, max = 1)
}

plan_wording <- function(x) {
  if (inherits(x, "observer_coverage")) {
    list(
      title = "Observer coverage", amount = "coverage",
      axis = "Share of the fishing that is watched", format = format_percent,
      note = "The fleet is taken to fish as in its last year, at the rates that observers saw."
    )
  } else {
    list(
      title = "Survey effort", amount = "effort", axis = "Effort", format = format_number,
      note = "The next survey is taken to meet animals as often, and as unevenly, as the last did."
    )
  }
}

#' @rdname plan-methods
#' @export
as.data.frame.monitoring_plan <- function(x, row.names = NULL, optional = FALSE, ...) {
  upgrade_result(x)$table
}

#' @rdname plan-methods
#' @export
summary.monitoring_plan <- function(object, ...) {
  table <- as.data.frame(object)
  data.frame(table[nrow(table), ], row.names = NULL)
}

#' @export
print.monitoring_plan <- function(x, digits = 3, ...) {
  x <- upgrade_result(x)
  print_headed_table(x$table, plan_wording(x)$title, plan_findings(x), digits)
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @rdname plan-methods
#' @export
plot.monitoring_plan <- function(x, ...) {
  x <- upgrade_result(x)
  check_no_dots(...)
  wording <- plan_wording(x)
  curves <- stack_tables(lapply(x$goals, function(goal) {
    data.frame(goal$curve, goal[c("measure", "target")])
  }))
  needed <- x[[wording$amount]]
  is_met <- !is.na(needed)
  ggplot2::ggplot(curves, ggplot2::aes(.data$amount, .data$value)) +
    ggplot2::geom_hline(ggplot2::aes(yintercept = .data$target), linetype = "dashed") +
    list(
      if (is_met) ggplot2::geom_vline(xintercept = needed, colour = plot_colours[["orange"]]),
      if (length(x$goals) > 1) ggplot2::facet_wrap("measure", scales = "free")
    ) +
    ggplot2::geom_line(colour = plot_colours[["blue"]], linewidth = 0.9) +
    ggplot2::scale_x_continuous(wording$axis, labels = wording$format) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(
      y = if (length(x$goals) == 1) curves$measure[1],
      caption = paste0("The dashed line is the goal", if (is_met) ", and orange the plan", ".")
    ) +
    theme_cetastat()
}
