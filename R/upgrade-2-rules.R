# Format 2 kept a second copy of the cautions about the whales. It did not record whether a share of
# all in endlines was stated.
#' @export
upgrade_from_2.risk_map <- function(x) {
  x$whales$cautions <- NULL
  x$share$is_stated <- x$share$estimate[[1]] < 1 || !is.null(x$share$counts)
  x["covers"] <- list(NULL)
  if (is.null(x$whales$draws)) x$whales <- errors_from_2(x$whales, attr(x, "cetastat")$call)
  x$cost_unit <- cost_unit_from_2(x$cost_unit, x$rows[["period"]])
  x
}

# Format 2 had no `range` for independent cells. Its errors did not last unless the call said so.
errors_from_2 <- function(whales, call) {
  if (is.null(whales$range)) {
    whales$range <- 0
  } else if (whales$persistence == 0 && !any(grepl("persistence =", call, fixed = TRUE))) {
    whales$persistence <- 1
  }
  whales
}

# Format 2 called the unit "lines", although they were summed over periods.
cost_unit_from_2 <- function(unit, periods) {
  if (unit != "lines" || length(unique(periods)) <= 1) {
    return(unit)
  }
  if (setequal(periods, 1:12)) "line-months" else "line-periods"
}

#' @export
upgrade_from_2.gear_rule <- function(x) {
  if (x$kind == "modify") x$prevents <- "deaths"
  x["price"] <- list(NULL)
  x
}

#' @export
upgrade_from_2.rule_comparison <- function(x) {
  options_from_2(x, logical(length(x$cell)))
}

#' @export
upgrade_from_2.cheapest_closure <- function(x) {
  x$tried <- options_from_2(x$tried, x$is_closed)
  # Format 2 did not measure the optimism of a search on uncertain whales.
  x$searched <- list(optimism = if (x$outcome$ucl > x$outcome$lcl) NA_real_ else 0)
  x$outcome[c("optimism", "enough")] <- list(x$searched$optimism, NA)
  upgrade_from_2.gear_rule(x)
}

#' Options whose cuts are in mapped risk, since format 2 did not say what a map covers
#' @param x (`list`) A comparison, or what a closure `tried`.
#' @param closed (`logical`) The rows that are known to be closed.
#' @noRd
options_from_2 <- function(x, closed) {
  x$after <- lapply(x$after, c, list(closed = closed, polygons = list()))
  table <- x$table
  x$cost_unit <- cost_unit_from_2(x$cost_unit, x$places[["period"]])
  x$effects <- lapply(stats::setNames(seq_len(nrow(table)), table$label), function(i) {
    list(list(
      draws = x$cuts[, i], estimate = table$cut[i], entanglements = 0, sources = NULL,
      is_mapped = TRUE, covered = 1
    ))
  })
  x$credit <- list(share = list(estimate = c(NA, NA), is_stated = FALSE), covers = NULL)
  x["wider"] <- list(NULL)
  added <- list(
    cut_entanglements = NA_real_, touched = if (x$cost_unit == "value") NA_real_ else table$cost,
    uniform = FALSE, mapped_cut = table$cut, priced = FALSE, kind = "mixed", credited = FALSE,
    cut_other = 0, enough = NA, recommended = FALSE
  )
  x$table[names(added)] <- added
  if (!is.null(x$needed)) {
    x$needed <- list(
      cut = x$needed$cut, max_risk = x$needed$max_risk, blocks = list(), accepted = character(),
      assessed = length(x$needed$draws) > 1
    )
    if (x$needed$assessed) {
      x$needed$blocks <- stored_caution(
        "block", "The options were judged by a version that could ask for too small a cut."
      )
    }
  }
  x
}
