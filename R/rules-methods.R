#' Read a risk map, a comparison of rules or a closure
#'
#' `print()` gives the findings in words, and [write_report()] takes each of these results.
#'
#' @section Tables:
#' | Result | `what` | A row is | Columns |
#' |---|---|---|---|
#' | `risk_map` | | a cell, period and fishery | its whales and gear, `risk`, and `share` of it |
#' | `rule_comparison` | `"options"` | an option | see below |
#' | | `"cells"` | an option and a row of the map | `lines` and `risk`, and both `_today` |
#' | `cheapest_closure` | `"closed"` | what is closed | `cell`, `period` |
#' | | `"curve"` | a closure on the search's way | `cost`, `cut` (the best estimate), `bound` |
#'
#' | Column of an option | Meaning |
#' |---|---|
#' | `label`, `cut`, `lcl`, `ucl` | Its cut in risk, with the interval. |
#' | `p_enough`, `p_worse` | The chances that it reaches the cut needed, and that risk rises. |
#' | `moved`, `removed` | Lines set elsewhere, and taken out of the water, summed over periods. |
#' | `stranded` | The removed lines that would have moved, but had nowhere to go. |
#' | `cost` | The sum of `cost_moved`, `cost_removed` and `cost_modified`. |
#' | `cut_if_open`, `cut_if_removed` | The cut without its closures, and if closed gear vanished. |
#'
#' `summary()` of a map gives the lines and the share of risk by period and fishery. That of a
#' comparison is its table of options. That of a closure is one row like an option's, with the
#' `bound`, the number of units `closed` of all the `units`, and whether it is `proven` cheapest.
#'
#' @section Plots:
#' A map's plot is its risk. A comparison has `"cut"`, each option's cut with its interval;
#' `"cost"`, the cut against the cost; and `"map"`, where risk falls and where it rises. A closure
#' has `"map"`, which also marks the closed cells, and `"curve"`, the cost against the cut.
#'
#' @param x (`risk_map`, `rule_comparison` or `cheapest_closure`) The result.
#' @param what (`character(1)`) The table or the plot: see below.
#' @param period (`vector` or `NULL`) The periods to map, each in its own panel. By default they are
#'   added up.
#' @param row.names,optional,... (`any`) Not used.
#' @return A data frame, or for `plot()` a ggplot.
#' @family gear rules
#' @examples
#' map <- risk_map(simulated_grid, simulated_grid, range = 30)
#' options <- compare_rules(map, inshore = close_area(~ longitude < -69.5, when = 1:4), seed = 1)
#' as.data.frame(options)
#' head(as.data.frame(options, what = "cells"))
#' plot(options, "map", period = 1:2)
#' @name rules-methods
NULL

print_findings <- function(x, findings, table = NULL) {
  wrap <- function(text) writeLines(strwrap(text, getOption("width")))
  wrap(findings[1])
  if (!is.null(table)) {
    writeLines("")
    print(table, row.names = FALSE, right = FALSE)
  }
  if (length(findings) > 1) wrap(rbind("", findings[-1]))
  print_cautions(cautions_of(x))
  invisible(x)
}

format_cost <- function(cost, unit) {
  paste0(format_number(cost), if (unit == "lines") " lines")
}

# Maps ----

#' @rdname rules-methods
#' @export
as.data.frame.risk_map <- function(x, row.names = NULL, optional = FALSE, ...) {
  x <- upgrade_result(x)
  rows <- x$rows
  rows$risk <- row_risks(todays_gear(x), x)
  rows$share <- sum(part_shares(x)) * rows$risk / sum(rows$risk)
  rows
}

#' @export
summary.risk_map <- function(object, ...) {
  rows <- as.data.frame(object)
  layer <- object$index$layer
  by <- intersect(c("period", "fishery"), names(rows))
  sums <- rowsum(cbind(cells = 1, as.matrix(rows[c("lines", "risk", "share")])), layer)
  table <- data.frame(rows[!duplicated(layer), by, drop = FALSE], sums)
  table <- table[do.call(order, c(unname(table[c(by, "cells")]), method = "radix")), ]
  `rownames<-`(table, NULL)
}

describe_map <- function(x) {
  rows <- as.data.frame(x)
  count <- function(column) max(1, length(unique(rows[[column]])))
  risky <- order(-rows$risk / rows$lines)
  needed <- risky[seq_len(which.max(cumsum(rows$risk[risky]) >= sum(rows$risk) / 2))]
  counts <- x$share$counts
  paste(
    cli::pluralize(
      "A map of risk in {count('cell')} cell{?s}, {count('period')} period{?s} and ",
      "{count('fishery')} fisher{?y/ies}."
    ),
    sprintf(
      "Half of the risk comes from %s of the lines.",
      format_percent(sum(rows$lines[needed]) / max(sum(rows$lines), 1e-300))
    ),
    sprintf(
      "Endlines are taken to cause %s of entanglements, and groundlines %s%s.",
      format_percent(x$share$estimate[[1]]), format_percent(x$share$estimate[[2]]),
      if (is.null(counts)) "" else sprintf(", from %s cases", format_number(sum(counts)))
    )
  )
}

#' @export
print.risk_map <- function(x, ...) {
  print_findings(x, describe_map(upgrade_result(x)))
}

risk_notes <- paste(
  "Risk is whales times gear times threat, and entanglement is taken to be in proportion to it.",
  "The amount of gear is taken as known."
)

#' @export
report_section.risk_map <- function(x, ...) {
  table <- summary(x)
  table <- data.frame(
    table[intersect(c("period", "fishery"), names(table))],
    Lines = format_number(table$lines), "Share of risk" = format_percent(table$share),
    check.names = FALSE
  )
  new_section(x, "Where whales meet gear", describe_map(upgrade_result(x)),
    figures = list("Each cell's share of the risk" = plot(x)),
    tables = list("Gear and risk" = rlang::set_names(table, tools::toTitleCase)), notes = risk_notes
  )
}

# Comparisons ----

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
  if (length(needed$draws) > 1) {
    return("the cut that the assessment needs")
  }
  paste("a cut of", format_percent(needed$cut, 3))
}

# Rounded down, so that a cut or a chance that falls short never reads as enough.
format_reached <- function(share) {
  format_percent(floor(round(1000 * share, 6)) / 1000, 3)
}

describe_enough <- function(p, needed) {
  text <- ifelse(p > 0.99, "over 99%", ifelse(p < 0.01, "under 1%", format_reached(p)))
  if (!needed$minimum) text else ifelse(p > 0.99, "unknown", paste("at most", format_cut(p)))
}

readable_comparison <- function(x) {
  table <- x$table
  columns <- list(Option = table$label, Cut = format_reached(table$cut))
  if (any(table$ucl - table$lcl > 1e-9)) {
    interval <- paste(format_percent(x$level, 4), "interval")
    columns[[interval]] <- paste(format_reached(table$lcl), "to", format_reached(table$ucl))
  }
  if (!is.null(x$needed)) columns[["Chance enough"]] <- describe_enough(table$p_enough, x$needed)
  amounts <- table[c("moved", "removed", "cost")]
  list2DF(c(columns, rlang::set_names(lapply(amounts, format_number), c("Moved", "Removed", "Cost"))))
}

describe_cheapest_enough <- function(x) {
  table <- x$table
  label <- format_values(table$label)
  standard <- 1 - x$needed$max_risk
  enough <- which(table$p_enough >= standard - 1e-12)
  if (!is.null(x$needed$doubt)) {
    return("No option can be called enough, as the assessment cannot say what cut would be.")
  }
  goal <- sprintf("%s with a chance of at least %s", describe_goal(x$needed), format_percent(standard, 3))
  if (length(enough) == 0) {
    best <- order(-table$p_enough, -table$cut)[1]
    return(sprintf("No option reaches %s. The nearest is %s.", goal, label[best]))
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

movement_notes <- c(risk_notes, paste(
  "Closed gear moves to open cells of the same period and fishery, in proportion to the gear that",
  "is there and less with distance. Whales do not respond. Lines are summed over periods."
))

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

# Closures ----

#' @rdname rules-methods
#' @export
as.data.frame.cheapest_closure <- function(x, row.names = NULL, optional = FALSE, ...,
                                           what = "closed") {
  x <- upgrade_result(x)
  switch(check_choice(what, c("closed", "curve")), closed = x$where, curve = x$curve)
}

#' @export
summary.cheapest_closure <- function(object, ...) {
  upgrade_result(object)$outcome
}

describe_closure <- function(x) {
  one <- x$outcome
  needed <- x$tried$needed
  cost <- function(amount) format_cost(amount, x$tried$cost_unit)
  is_uncertain <- one$ucl - one$lcl > 1e-9
  cut <- if (is_uncertain) {
    sprintf(
      "%s (%s interval %s to %s)", format_reached(one$cut), format_percent(x$tried$level, 4),
      format_reached(one$lcl), format_reached(one$ucl)
    )
  } else {
    format_reached(one$cut)
  }
  c(
    paste(collapse = " ", c(
      if (!is.null(needed$doubt)) "No closure can be called enough: this is the least that is needed.",
      sprintf(
        "For %s with a chance of %s, close %s of the %s units, at a cost of %s.",
        describe_goal(needed), format_percent(x$probability, 3), format_number(one$closed),
        format_number(one$units), cost(one$cost)
      ),
      sprintf(
        "That cuts risk by %s, with %s lines moved and %s removed.",
        cut, format_number(one$moved), format_number(one$removed)
      ),
      if (is_uncertain || length(needed$draws) > 1) {
        sprintf(
          "On draws that did not choose it, the chance that it is enough is %s.",
          describe_enough(one$p_enough, needed)
        )
      }
    )),
    paste(
      if (one$proven) "Every cheaper closure was ruled out." else "It is the cheapest that was found.",
      sprintf(
        "The bound on the cost of such a cut, if gear vanished and part of a unit could close, is %s.",
        cost(one$bound)
      )
    )
  )
}

#' @export
print.cheapest_closure <- function(x, ...) {
  print_findings(x, describe_closure(upgrade_result(x)))
}

#' @export
report_section.cheapest_closure <- function(x, ...) {
  x <- upgrade_result(x)
  periods <- x$where[["period"]] %||% rep("All", nrow(x$where))
  cells <- split(x$where$cell, as_levels(periods, "period"))
  new_section(x, "The cheapest closure", describe_closure(x),
    figures = list(
      "The closed cells, and where risk falls and rises" = plot(x),
      "The cost of each cut" = plot(x, "curve")
    ),
    tables = list("What is closed" = data.frame(
      Period = as.character(names(cells)),
      Cells = vapply(unname(cells), function(x) name_first(unique(x), 30), "")
    )),
    notes = c(describe_rule(x), movement_notes)
  )
}
