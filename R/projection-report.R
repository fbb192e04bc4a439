#' @export
report_section.stock_projection <- function(x, ...) {
  part <- projection_part(x, utils::head(summary(x)$label, 6))
  new_section(x, "The stock's future", part$finding, part$figures, part$tables,
    notes = c(projection_heading(x), part$notes[-1]), chapter = "outlook", references = "wade"
  )
}

#' What a projection adds to a report
#' @inheritParams describe_projection
#' @noRd
projection_part <- function(x, options) {
  info <- result_info(x)
  stated <- function(statement) as_fact(statement, "outlook", info$outcome)
  figures <- list(plot(x), plot(x, "chances"))
  names(figures) <- c(
    "The stock under each option",
    if (is.null(info$ends)) "The chance of decline" else "The chances of decline and of recovery"
  )
  # With no recovery to show and no chance of a decline, that figure would be empty.
  if (is.null(info$ends) && all(plain_table(x)$p_decline < 0.01, na.rm = TRUE)) figures[[2]] <- NULL
  runs <- sprintf("The stock was projected %s times.", format_number(info$n_runs))
  new_part("outlook",
    c(
      stated(describe_projection(x, options, has_growth = FALSE)),
      if (!is.null(info$growth)) growth_fact(info$growth)
    ),
    figures = lapply(figures, stated), tables = lapply(projection_tables(x), stated),
    notes = c(paste(runs, describe_removals(info$model$removals)), describe_luck(info$sd_growth))
  )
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
    ),
    chapter = "outlook", references = "wade"
  )
}
