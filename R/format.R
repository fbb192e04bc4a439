#' Numbers for a sentence: `17,200`, `0.354`; `27%`; `3.1 (95% interval 2.2 to 4.5)`
#' @param x,estimate,lcl,ucl (`numeric`) The numbers. For `format_percent()`, shares of 1.
#' @param digits (`integer(1)`) Significant digits. The whole part is never rounded.
#' @param level (`numeric(1)`) The level of the interval.
#' @noRd
format_number <- function(x, digits = 3) {
  text <- vapply(x, format, "",
    digits = digits, big.mark = ",", decimal.mark = ".", scientific = 12, USE.NAMES = FALSE
  )
  # Nobody could count more than a dozen zeros, so a power of ten takes their place.
  sub("^(-?[0-9.]+)e([+]|(-))([0-9]+)$", "\\1\u00d710^\\3\\4", text)
}

# The labels of an axis or a legend, whose breaks may differ only in a late digit.
format_breaks <- function(x) {
  format_number(zapsmall(x, 12), 7)
}

format_percent <- function(x, digits = 2) {
  paste0(format_number(100 * x, digits), "%")
}

format_estimate <- function(estimate, lcl, ucl, level) {
  shown <- lapply(list(estimate, lcl, ucl), format_known, width = ucl - lcl)
  sprintf(
    "%s (%s interval %s to %s)", shown[[1]], format_percent(level, 4), shown[[2]], shown[[3]]
  )
}

#' Numbers rounded to what is known: `17,000` if the interval is 9,000 to 33,000
#'
#' The last digit shown is the second of half the interval's width, but two digits always stay.
#'
#' @param x (`numeric`) The numbers.
#' @param width (`numeric`) The width of the interval of each.
#' @noRd
format_known <- function(x, width) {
  digits <- pmin(pmax(floor(log10(abs(x))) - floor(log10(abs(width) / 2)) + 2, 2), 8)
  is_unsure <- is.finite(digits) & is.finite(width) & abs(width) > 1e-9 * abs(x)
  x <- rep_len(x, length(digits))
  vapply(seq_along(x), function(i) {
    if (is_unsure[i]) format_number(signif(x[i], digits[i]), digits[i]) else format_number(x[i])
  }, "")
}

#' Shares in whole points, but in tenths within a point of none or all
#' @param share (`numeric`) Shares of 1.
#' @param round_with (`function`) `ceiling` or `floor`: whichever errs on the side of the stock.
#' @noRd
format_points <- function(share, round_with) {
  steps <- ifelse(abs(share) < 0.01 | (share > 0.99 & share < 1), 1000, 100)
  format_percent(round_with(round(steps * share, 6)) / steps, 3)
}

#' A unit in which some densities are easy to read
#' @param density (`numeric`) Animals for each unit of area.
#' @param metres (`numeric(1)` or `NULL`) The side of that unit, if it is known.
#' @return What to multiply them by, `times`, and the unit in `words`, such as "per 1,000 km2".
#' @noRd
density_unit <- function(density, metres = NULL) {
  is_known <- isTRUE(metres > 0)
  to_km <- if (is_known) (1000 / metres)^2 else 1
  highest <- to_km * max(0, density[is.finite(density)])
  areas <- if (highest > 0 && highest < 1) 1000^ceiling(-log10(highest) / 3) else 1
  name <- if (is_known) "km\u00b2" else if (areas > 1) "units of area" else "unit of area"
  words <- paste(c("per", if (areas > 1) format_number(areas), name), collapse = " ")
  list(times = to_km * areas, words = words)
}

#' The probabilities of the two ends of an equal-tailed interval
#' @param level (`numeric(1)`) The level of the interval.
#' @noRd
interval_probs <- function(level) {
  c(1 - level, 1 + level) / 2
}

#' The first few of some labels, as a phrase
#' @param labels (`character`) The labels.
#' @param most (`integer(1)`) How many to name.
#' @noRd
name_first <- function(labels, most) {
  more <- length(labels) - most
  paste0(toString(utils::head(labels, most)), if (more > 0) paste(" and", more, "more"))
}

upper_first <- function(text) {
  sub("^(.)", "\\U\\1", text, perl = TRUE)
}
