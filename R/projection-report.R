#' @export
report_section.stock_projection <- function(x, ...) {
  part <- projection_part(x, utils::head(summary(x)$label, 6))
  new_section(x, "The stock's future", part$finding, part$figures, part$tables, notes = part$notes)
}

#' @export
report_section.recovery_tuning <- function(x, ...) {
  new_section(x, "The recovery factor that meets the goal",
    paste(result_info(x)$heading, collapse = " "),
    notes = sprintf(
      paste(
        "The stock grows by at most %s a year, and more slowly as it nears its capacity. It has no",
        "chance births and deaths, and no good or bad years."
      ),
      format_percent(x$r_max, 3)
    )
  )
}
