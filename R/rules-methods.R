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
#' | `label`, `cut`, `lcl`, `ucl` | Its cut in deaths in gear, with the interval. |
#' | `cut_other` | Its cut in all other deaths, which only [reduce_deaths()] can make. |
#' | `credited` | If `FALSE`, that is only a cut in mapped risk, or in the sources that it names. |
#' | `mapped_cut` | The cut in mapped risk, before it is multiplied by what the map `covers`. |
#' | `enough`, `recommended` | See [compare_rules()]. `enough` is `NA` if it can't be judged. |
#' | `kind`, `uniform` | The kind of its rules, and whether they act alike everywhere. |
#' | `p_enough`, `p_worse` | The chances that it reaches the cut needed, and that risk rises. |
#' | `moved`, `removed` | Lines set elsewhere, and taken out of the water, summed over periods. |
#' | `stranded` | The removed lines that would have moved, but had nowhere to go. |
#' | `touched` | The lines that any rule touches if all obey, each counted once in each period. |
#' | `cost` | The sum of `cost_moved`, `cost_removed` and `cost_modified`: see [gear-rules]. |
#' | `priced` | Whether every rule has a `price`. If not, `cost` is `touched`, or its `value`. |
#' | `cut_entanglements` | The cut in how many are entangled, without threat or weak rope. |
#' | `cut_if_open`, `cut_if_removed` | `mapped_cut` with no closure, and if closed gear vanished. |
#'
#' `summary()` of a map gives the lines and the share of risk by period and fishery. That of a
#' comparison is its table of options. That of a closure is one row like an option's, with the
#' `bound`, the number of units `closed` of all the `units`, whether it is `proven` cheapest, the
#' `optimism` that was taken off its cut, and whether it is `enough`.
#'
#' @section Plots:
#' A map's plot is its risk. A comparison has `"cut"`, each option's cut with its interval;
#' `"cost"`, the cut against the cost; and `"map"`, where risk falls and where it rises, with the
#' closures outlined. A closure has that `"map"`, and `"curve"`, the cost against the cut.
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
  paste0(format_number(cost), if (startsWith(unit, "line")) paste0(" ", unit))
}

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
  keys <- table[c(by, "cells")]
  keys$period <- period_ranks(keys[["period"]])
  table <- table[do.call(order, c(unname(keys), method = "radix")), ]
  `rownames<-`(table, NULL)
}

describe_map <- function(x) {
  rows <- as.data.frame(x)
  count <- function(column) max(1, length(unique(rows[[column]])))
  risky <- order(-rows$risk / rows$lines)
  needed <- risky[seq_len(which.max(cumsum(rows$risk[risky]) >= sum(rows$risk) / 2))]
  paste(
    cli::pluralize(
      "A map of risk in {count('cell')} cell{?s}, {count('period')} period{?s} and ",
      "{count('fishery')} fisher{?y/ies}."
    ),
    sprintf(
      "Half of the risk comes from %s of the lines.",
      format_percent(sum(rows$lines[needed]) / max(sum(rows$lines), 1e-300))
    )
  )
}

#' @export
print.risk_map <- function(x, ...) {
  map <- upgrade_result(x)
  print_findings(x, paste(describe_map(map), describe_credit(credit_of(map))))
}

risk_notes <- paste(
  "Risk is whales times gear times threat, and entanglement is taken to be in proportion to it.",
  "The amount of gear is taken as known."
)

movement_notes <- c(risk_notes, paste(
  "Closed gear moves to open cells of the same period and fishery, in proportion to the gear that",
  "is there and less with distance. Whales do not respond. Lines are summed over periods."
))
