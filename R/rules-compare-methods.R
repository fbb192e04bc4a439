#' @rdname rules-methods
#' @export
as.data.frame.rule_comparison <- function(x, row.names = NULL, optional = FALSE, ...,
                                          what = "options") {
  x <- upgrade_result(x)
  if (check_choice(what, c("options", "cells")) == "options") {
    return(x$table)
  }
  rows <- rep(seq_along(x$cell), length(x$after))
  after <- function(name) unlist(lapply(x$after, `[[`, name), use.names = FALSE)
  data.frame(
    label = rep(names(x$after), each = length(x$cell)), take_table_rows(x$places, rows),
    lines_today = x$today$lines[rows], lines = after("lines"),
    risk_today = x$today$risk[rows], risk = after("risk")
  )
}

#' @export
summary.rule_comparison <- function(object, ...) {
  as.data.frame(object)
}

describe_goal <- function(needed) {
  if (needed$assessed) {
    return("the cut that the assessment needs")
  }
  paste("a cut of", format_percent(needed$cut, 3))
}

# Rounded down, so that a cut or a chance that falls short never reads as enough.
format_reached <- function(share) {
  format_points(share, floor)
}

describe_enough <- function(p, needed) {
  text <- ifelse(p > 0.99, "over 99%", ifelse(p < 0.01, "under 1%", format_reached(p)))
  if (length(needed$blocks) == 0) text else ifelse(p > 0.99, "unknown", paste("at most", format_cut(p)))
}

readable_comparison <- function(x) {
  table <- x$table
  columns <- list(Option = table$label, Cut = format_reached(table$cut))
  if (any(table$ucl - table$lcl > 1e-9)) {
    interval <- paste(format_percent(x$level, 4), "interval")
    columns[[interval]] <- paste(format_reached(table$lcl), "to", format_reached(table$ucl))
  }
  if (!is.null(x$needed)) columns[["Chance enough"]] <- describe_enough(table$p_enough, x$needed)
  amounts <- list(Moved = table$moved, Removed = table$removed, Cost = table$cost)
  list2DF(c(columns, lapply(amounts, format_number)))
}

describe_cheapest_enough <- function(x) {
  table <- x$table
  label <- format_values(table$label)
  standard <- 1 - x$needed$max_risk
  enough <- which(is_enough(table, x$needed, cautions_of(x)))
  if (length(x$needed$blocks) > 0) {
    return("No option can be called enough, as the assessment cannot say what cut would be.")
  }
  goal <- paste(describe_goal(x$needed), "with a chance of at least", format_percent(standard, 3))
  if (length(enough) == 0) {
    best <- order(-table$p_enough, -table$cut)[1]
    return(sprintf("No option is shown to reach %s. The nearest is %s.", goal, label[best]))
  }
  best <- enough[which.min(table$cost[enough])]
  sprintf(
    "The cheapest option that reaches %s is %s, at a cost of %s.",
    goal, label[best], format_cost(table$cost[best], x$cost_unit)
  )
}

describe_options <- function(x) {
  table <- x$table
  label <- format_values(table$label)
  c(
    sprintf(
      "The cut in the risk of entanglement, the lines moved and removed, and the cost: the %s %s",
      x$cost_unit, "of the gear that each option touches."
    ),
    if (!is.null(x$needed)) describe_cheapest_enough(x),
    sprintf(
      "Option %s would cut %s if closed gear vanished, but the gear moves, and it cuts %s.",
      label, format_reached(table$cut_if_removed), format_reached(table$cut)
    )[table$cut_if_removed - table$cut > 0.005 & table$cut >= 0],
    sprintf(
      "Option %s may make things worse: the chance that risk rises is %s.",
      label, format_percent(table$p_worse)
    )[table$p_worse >= 0.025 & table$cut >= -1e-9]
  )
}

#' @export
print.rule_comparison <- function(x, ...) {
  x <- upgrade_result(x)
  print_findings(x, describe_options(x), readable_comparison(x))
}

#' @export
report_section.rule_comparison <- function(x, ...) {
  x <- upgrade_result(x)
  costs <- x$table[c("cost_moved", "cost_removed", "cost_modified")]
  rules <- vapply(x$rules, paste, "", collapse = " ", USE.NAMES = FALSE)
  findings <- describe_options(x)
  best <- which.max(x$table$cut)
  findings[1] <- sprintf(
    "The greatest cut in risk is %s, by option %s.",
    format_reached(x$table$cut[best]), format_values(x$table$label[best])
  )
  new_section(x, "Rules on gear, compared", findings,
    figures = list(
      "Each option's cut in risk" = plot(x), "Where risk falls and where it rises" = plot(x, "map")
    ),
    tables = list(
      "What each option does, with the lines moved and removed" = readable_comparison(x),
      "The options" = data.frame(Option = x$table$label, Rules = sub("^$", "No change.", rules)),
      "The cost, by what happens to the gear" = data.frame(
        Option = x$table$label,
        rlang::set_names(lapply(costs, format_number), c("Moved", "Removed", "Modified"))
      )
    ),
    notes = c(movement_notes, sprintf("Cost is the %s of the gear that is touched.", x$cost_unit))
  )
}
