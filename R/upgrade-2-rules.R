# Format 2 kept a second copy of the cautions about the whales. It did not record whether a share of
# all in endlines was stated.
#' @export
upgrade_from_2.risk_map <- function(x) {
  x$whales$cautions <- NULL
  x$share$is_stated <- x$share$estimate[[1]] < 1 || !is.null(x$share$counts)
  x["covers"] <- list(NULL)
  x$cost_unit <- cost_unit_from_2(x$cost_unit, x$rows[["period"]])
  x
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
